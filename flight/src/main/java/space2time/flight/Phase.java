package space2time.flight;

/** Where a flight stands. Only a take-off request leaves {@link #IDLE} for a flight. */
public enum Phase {
  /** On the ground with zero thrust. The checks run, for display. */
  IDLE(false),
  /** A flight was asked for: the estimator converges and the checks decide. */
  PREFLIGHT(false),
  /** Climbing a clear column to the safe set, and learning the hover thrust. */
  TAKEOFF(true),
  /** Following goals or an external controller, under the filter. */
  FLYING(true),
  /** Flying to a point above a clear spot, under the filter. */
  APPROACH(true),
  /** Sinking down the clear column onto the spot. */
  LANDING(true),
  /** Coming down without a usable pose. */
  DESCENDING(true),
  /** Down, and sending zero thrust until the firmware no longer counts the drone as flying. */
  LANDED(false),
  /** The motors were cut, by the emergency stop or a failsafe. */
  STOPPED(false);

  private final boolean powered;

  Phase(boolean powered) {
    this.powered = powered;
  }

  /** Whether the motors may run. */
  public boolean powered() {
    return powered;
  }
}
