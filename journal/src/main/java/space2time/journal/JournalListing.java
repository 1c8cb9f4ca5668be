package space2time.journal;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import space2time.filter.config.BadInputException;
import space2time.flight.TickField;

/** The flights in some directories of journals, oldest first, with how each ended. */
public final class JournalListing {
  private final ObjectNode json = JsonNodeFactory.instance.objectNode();
  private final ArrayNode entries = json.putArray("journals");
  private final StringBuilder text = new StringBuilder();

  public JournalListing(List<Path> roots) {
    for (Path root : roots) {
      List<Path> journals = new JournalDirectory(root).journals();
      text.append(journals.isEmpty() ? "" : root + "\n");
      for (Path journal : journals) {
        String line = describe(journal, entries.addObject().put("path", journal.toString()));
        String row = String.format(Locale.ROOT, "  %-35s %s", journal.getFileName(), line);
        text.append(row.replaceAll("\\p{Cc}", "?").stripTrailing()).append('\n');
      }
    }
  }

  public ObjectNode toJson() {
    return json;
  }

  public String toText() {
    return entries.isEmpty() ? "No journals. `space2time demo` makes one." : text.toString();
  }

  private static String describe(Path path, ObjectNode entry) {
    try {
      JournalReader journal = JournalReader.open(path);
      JournalHeader header = journal.header();
      JournalSummary summary = JournalSummary.of(journal);
      String outcome = TickField.label(summary.outcome());
      List<String> failsafes = summary.failsafes().stream().map(TickField::label).toList();
      entry.put("outcome", outcome).put("started_at", header.startedAt().toString());
      entry.put("duration_s", summary.durationS()).put("ticks", summary.ticks());
      entry.put("site", header.site()).put("method", header.method().label());
      entry.put("build", header.build()).put("format", header.format());
      entry.put("logic_version", header.logicVersion());
      if (!header.drones().isEmpty()) {
        header.drones().forEach(entry.putArray("drones")::add);
      }
      failsafes.forEach(entry.putArray("failsafes")::add);
      return String.format(
          Locale.ROOT,
          "%-10s %7.1f s  %s, %s  %s",
          outcome,
          summary.durationS(),
          header.site(),
          header.method().label(),
          String.join(" ", failsafes));
    } catch (BadInputException e) {
      entry.put("outcome", "unreadable").put("error", e.getMessage());
      return "unreadable " + e.getMessage();
    }
  }
}
