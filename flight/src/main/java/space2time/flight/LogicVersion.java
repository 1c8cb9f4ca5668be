package space2time.flight;

/** Numbers the flight logic, so that a replay knows whether it should match its journal. */
public final class LogicVersion {
  /**
   * Raise this with each release in which the same events and config can give another tick. That
   * includes changes to the estimator and the filter.
   */
  public static final int CURRENT = 2;

  private LogicVersion() {}
}
