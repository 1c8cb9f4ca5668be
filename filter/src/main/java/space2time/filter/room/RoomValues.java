package space2time.filter.room;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import space2time.filter.SafetyValues;
import space2time.filter.config.BadInputException;
import space2time.filter.config.TextFiles;

/**
 * The solved games of a {@link RoomProblem}, as a network or a grid. They serve any room, any rate
 * of the wind's growth and every method. An instance belongs to one thread.
 */
public interface RoomValues extends SafetyValues {
  /** The most queries in one call: enough for a tick of 16 drones. */
  int MAX_QUERIES = SwarmFilter.MAX_DRONES * RoomFilter.MAX_QUERIES;

  RoomProblem problem();

  /** Answers each query, and allocates nothing. */
  void answer(Queries queries);

  /** The file that holds these values, as a journal stores it; empty for {@link #none}. */
  byte[] toBytes();

  @Override
  RoomValues fork();

  /** For {@code Method.NONE}, which asks nothing: a drone that stops at once. */
  static RoomValues none(RoomProblem problem) {
    return new RoomValues() {
      @Override
      public RoomProblem problem() {
        return problem;
      }

      @Override
      public void answer(Queries queries) {
        for (int query = 0; query < queries.size(); query++) {
          queries.setAnswer(query, 0);
        }
      }

      @Override
      public byte[] toBytes() {
        return new byte[0];
      }

      @Override
      public RoomValues fork() {
        return this;
      }
    };
  }

  /** Whether a file says that it holds a room's values. It may still be damaged. */
  static boolean areIn(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(1 << 16), StandardCharsets.ISO_8859_1)
          .contains("\"space2time-room-");
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    }
  }

  /** Reads a network's or a grid's file of at most 256 MiB, for the CPU. */
  static RoomValues read(Path file) {
    return parse(TextFiles.readBytes(file, RoomFiles.MAX_BYTES), file.toString());
  }

  /** Decodes a network's or a grid's file, for the CPU; errors call it {@code source}. */
  static RoomValues parse(byte[] bytes, String source) {
    return RoomFiles.decode(
            bytes, source, null, file -> RoomGrid.FORMAT.equals(file.metadata().get("format")))
        ? RoomGrid.parse(bytes, source)
        : RoomNetwork.parse(bytes, source).open();
  }
}
