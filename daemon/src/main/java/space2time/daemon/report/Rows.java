package space2time.daemon.report;

/** Which of a journal's first {@code ticks} the page holds: all, or an even selection. */
record Rows(long ticks, int drones) {
  /** For all drones together. One has a little over an hour at 50 Hz. */
  private static final int MOST = 200_000;

  /** Ticks to a row. */
  long stride() {
    return (ticks * drones + MOST - 1) / MOST;
  }

  int count() {
    return of(ticks - 1) + 1;
  }

  /** Whether a tick, counted from 0, is the one that its row shows. */
  boolean keeps(long tick) {
    return tick < ticks && tick % stride() == 0;
  }

  /** The row of a tick, or the last before it. */
  int of(long tick) {
    return (int) (tick / stride());
  }
}
