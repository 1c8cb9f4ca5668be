package space2time.filter.room;

import space2time.filter.SafetyValues;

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

  /** Decodes a network's or a grid's file, for the CPU; errors call it {@code source}. */
  static RoomValues parse(byte[] bytes, String source) {
    return RoomFiles.decode(
            bytes, source, null, file -> RoomGrid.FORMAT.equals(file.metadata().get("format")))
        ? RoomGrid.parse(bytes, source)
        : RoomNetwork.parse(bytes, source).open();
  }
}
