package space2time.drivers.link;

import space2time.drivers.io.RemoteClock;

/**
 * Unwraps the firmware's 24-bit millisecond stamps, which wrap after 4 h 40 min, maps them onto the
 * local clock, and tells from them whether the drone has restarted.
 */
final class FirmwareClock {
  private static final long NS_PER_MS = 1_000_000;
  private static final int WRAP_SHIFT = Long.SIZE - 24;

  /** A restart takes longer than this, and a packet through an empty queue far less. */
  private static final long RESTART_TOLERANCE_MS = 700;

  private static final long MAX_EARLY_MS = 50;
  private static final long MAX_BACKWARD_MS = 20;

  private final RemoteClock clock = new RemoteClock();
  private long latestMs;
  private long latestArrivalNs;

  /** Whether a stamp that has not waited in a queue continues the time line seen so far. */
  boolean continues(int stamp, long nowNs) {
    long driftMs = (nowNs - latestArrivalNs) / NS_PER_MS / 5_000;
    return clock.isKnown()
        && Math.abs(unwrap(stamp, nowNs) - expectedMs(nowNs)) <= RESTART_TOLERANCE_MS + driftMs;
  }

  /** Takes a fresh stamp as the truth; on a new time line if the drone has restarted. */
  void anchor(int stamp, long nowNs, boolean restarted) {
    latestMs = restarted ? stamp : unwrap(stamp, nowNs);
    latestArrivalNs = nowNs;
    clock.reset();
    clock.observe(latestMs * NS_PER_MS, nowNs);
  }

  /** Moves on to a stamp, unless it is from the future or out of order. */
  boolean advance(int stamp, long nowNs) {
    long stampMs = unwrap(stamp, nowNs);
    if (stampMs - expectedMs(nowNs) > MAX_EARLY_MS || latestMs - stampMs > MAX_BACKWARD_MS) {
      return false;
    }
    latestMs = stampMs;
    latestArrivalNs = nowNs;
    clock.observe(stampMs * NS_PER_MS, nowNs);
    return true;
  }

  long latestMs() {
    return latestMs;
  }

  long latestLocalNs() {
    return clock.toLocalNs(latestMs * NS_PER_MS);
  }

  private long expectedMs(long nowNs) {
    return latestMs + (nowNs - latestLocalNs()) / NS_PER_MS;
  }

  private long unwrap(int stamp, long nowNs) {
    long expectedMs = expectedMs(nowNs);
    return expectedMs + (((stamp - expectedMs) << WRAP_SHIFT) >> WRAP_SHIFT);
  }
}
