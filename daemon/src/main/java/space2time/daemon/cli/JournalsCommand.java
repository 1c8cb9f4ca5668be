package space2time.daemon.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import space2time.daemon.flight.TickField;
import space2time.daemon.journal.JournalDirectory;
import space2time.daemon.journal.JournalHeader;
import space2time.daemon.journal.JournalReader;
import space2time.daemon.journal.JournalSummary;
import space2time.daemon.service.DefaultPaths;
import space2time.filter.config.BadInputException;

/** {@code space2time journals}. */
@Command(
    name = "journals",
    description = "Lists the recorded flights, oldest first.",
    footer = {"", "Example:", "  space2time journals"})
final class JournalsCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "DIR",
      arity = "0..1",
      description = "A directory of journals. By default yours and the system service's.")
  @Nullable Path directory;

  @Mixin Output output;

  @Override
  public Integer call() {
    List<Path> roots =
        directory != null
            ? List.of(directory)
            : DefaultPaths.ofThisProcess().journalsToList().stream()
                .filter(Files::isReadable)
                .toList();
    ObjectNode json = Output.object();
    ArrayNode entries = json.putArray("journals");
    StringBuilder text = new StringBuilder();
    for (Path root : roots) {
      List<Path> journals = new JournalDirectory(root).journals();
      text.append(journals.isEmpty() ? "" : root + "\n");
      for (Path journal : journals) {
        String line = describe(journal, entries.addObject().put("path", journal.toString()));
        String row = String.format(Locale.ROOT, "  %-35s %s", journal.getFileName(), line);
        text.append(row.replaceAll("\\p{Cc}", "?").stripTrailing()).append('\n');
      }
    }
    output.print(
        json, entries.isEmpty() ? "No journals. `space2time demo` makes one." : text.toString());
    return 0;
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
