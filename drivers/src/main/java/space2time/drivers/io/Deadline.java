package space2time.drivers.io;

/**
 * A point on the caller's clock, whose origin is arbitrary. It has passed until it is first set.
 * Owned by one thread.
 */
public final class Deadline {
  private boolean set;
  private long atNs;

  public void set(long nowNs, long delayNs) {
    set = true;
    atNs = nowNs + delayNs;
  }

  /** Makes the deadline count as passed. */
  public void expire() {
    set = false;
  }

  public boolean hasPassed(long nowNs) {
    return !set || nowNs - atNs >= 0;
  }

  /** The time until the deadline, or 0 once it has passed. */
  public long remainingNs(long nowNs) {
    return hasPassed(nowNs) ? 0 : atNs - nowNs;
  }

  /** Returns true, and starts over, at most once per period. */
  public boolean tick(long nowNs, long periodNs) {
    if (!hasPassed(nowNs)) {
      return false;
    }
    set(nowNs, periodNs);
    return true;
  }
}
