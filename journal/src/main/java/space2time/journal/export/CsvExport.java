package space2time.journal.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.journal.JournalReader;
import space2time.journal.TickText;

/**
 * A row for each tick of each drone. A swarm's rows begin with the drone's name, of which only
 * letters, digits and plain separators are kept, so no cell needs quoting.
 */
final class CsvExport implements JournalReader.Visitor {
  private final Set<TickField> fields;
  private final List<String> drones;
  private final OutputStream out;

  private CsvExport(Set<TickField> fields, List<String> drones, OutputStream out) {
    this.drones =
        drones.stream()
            .map(name -> name.replaceAll("^[^\\p{L}\\p{N}]|[^\\p{L}\\p{M}\\p{N} _.-]", "_"))
            .toList();
    this.fields = fields;
    this.out = out;
  }

  static JournalReader.Ending write(JournalReader journal, OutputStream out) {
    CsvExport export = new CsvExport(journal.fields(), journal.header().drones(), out);
    export.row("drone", TickText::name);
    return journal.read(export);
  }

  @Override
  public void tick(TickRecord record) {
    row(
        drones.isEmpty() ? "" : drones.get(record.drone()),
        field -> cell(TickText.json(field, record)));
  }

  private static String cell(JsonNode value) {
    if (value.isArray()) {
      return value.valueStream().map(JsonNode::asText).collect(Collectors.joining("|"));
    }
    return value.isNull() ? "" : value.asText();
  }

  private void row(String drone, Function<TickField, String> cells) {
    try {
      out.write(
          fields.stream()
              .map(cells)
              .collect(Collectors.joining(",", drones.isEmpty() ? "" : drone + ",", "\n"))
              .getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
