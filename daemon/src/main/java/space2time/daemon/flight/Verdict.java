package space2time.daemon.flight;

/** What the safety filter made of a tick's nominal command. */
public enum Verdict {
  /** The filter was not in charge, as on the ground and in the take-off and landing columns. */
  OFF,
  PASSED,
  FILTERED,
  INFEASIBLE,
  OUTSIDE,
  INVALID
}
