package space2time.filter.room;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import space2time.filter.ValueFiles;
import space2time.filter.config.BadInputException;
import space2time.filter.network.Safetensors;

/** What a room's network and grid files share. Both are safetensors with a checksum. */
final class RoomFiles {
  static final int MAX_BYTES = 256 << 20;
  private static final String VERSION = "1";

  private RoomFiles() {}

  static Map<String, String> describe(String format, RoomProblem problem) {
    return new TreeMap<>(Map.of("format", format, "version", VERSION, "problem", problem.toToml()));
  }

  static RoomProblem problem(Safetensors file) {
    return RoomProblem.parse(ValueFiles.entry(file.metadata(), "problem"), "its problem");
  }

  /** Checks the format, unless that is null, and names {@code source} in any error. */
  static <T> T decode(
      byte[] bytes, String source, @Nullable String format, Function<Safetensors, T> reader) {
    try {
      Safetensors file = Safetensors.parse(bytes);
      String found = file.metadata().get("format");
      if (format != null && !format.equals(found)) {
        throw new BadInputException(
            "space2time-network".equals(found)
                ? "it was made for a planar site, and this is a room"
                : "its metadata does not say format = " + format);
      }
      if (!VERSION.equals(file.metadata().get("version"))) {
        throw new BadInputException(
            "it has a format version that this release does not know; upgrade space2time");
      }
      return reader.apply(file);
    } catch (BadInputException | IllegalArgumentException e) {
      throw ValueFiles.unusable(source, e);
    }
  }
}
