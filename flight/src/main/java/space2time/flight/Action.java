package space2time.flight;

/** What a {@link Failsafe} does, mildest first. The most severe of the active ones wins. */
public enum Action {
  /** Hold the present position, under the filter. */
  HOVER,
  /** Fly to a clear spot under the filter, and land there. */
  LAND,
  /**
   * Come down at once, on the inertial estimate; if the trigger clears on the way, {@link #LAND}.
   */
  DESCEND,
  /** Zero thrust. */
  CUT
}
