package space2time.synthesis.analysis;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import space2time.filter.config.BadInputException;

/**
 * What the user says about a recording. Whatever is null is taken from the file.
 *
 * @param body the rigid body's name
 * @param up the axis that points up, {@code y} or {@code z}
 * @param unit the unit of length, for a file that names none
 * @param columns the file's column for each of ours that it names otherwise
 */
public record ReadOptions(
    @Nullable String body,
    @Nullable String up,
    @Nullable String unit,
    Map<String, String> columns) {
  /** Everything is taken from the file. */
  public static final ReadOptions NONE = new ReadOptions(null, null, null, Map.of());

  /** Refuses a unit that is none of length. */
  public ReadOptions {
    if (unit != null && Dimension.LENGTH.scale(unit).isEmpty()) {
      throw new BadInputException("--unit " + CsvReader.printable(unit) + ": give m, cm or mm");
    }
  }

  /** The index of the wanted body, or of the only one. */
  int chooseBody(List<String> bodies, Table table) {
    if (body == null ? bodies.size() == 1 : bodies.contains(body)) {
      return body == null ? 0 : bodies.indexOf(body);
    }
    throw table.reject(
        "choose a rigid body with --body: the export holds " + CsvReader.quoted(bodies));
  }
}
