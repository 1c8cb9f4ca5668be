package space2time.drivers.link;

import space2time.drivers.io.RemoteClock;

/**
 * Unwraps the firmware's 24-bit millisecond stamps, which wrap after 4 h 40 min, maps them onto the
 * local clock, and tells from them whether the drone has restarted. A restart locks the thrust, so
 * no single stamp is believed: neither for that, nor for the offset between the clocks.
 */
final class FirmwareClock {
  private static final long NS_PER_MS = 1_000_000;
  private static final int WRAP_SHIFT = Long.SIZE - 24;

  /** A restart takes longer than this, and a packet through an empty queue far less. */
  private static final long RESTART_TOLERANCE_MS = 700;

  /** How long a packet may have waited for a host that stood still. */
  private static final long MAX_WAIT_MS = 3_000;

  private static final long MAX_EARLY_MS = 60;
  private static final long MAX_BACKWARD_MS = 20;

  private final RemoteClock clock = new RemoteClock();
  private long latestMs;
  private long latestArrivalNs;
  private long lastDifferenceNs;
  private int candidate;
  private boolean hasCandidate;
  private boolean unsettled;
  private boolean provisional;

  /** Whether a stamp, which may be on any time line, closely follows the last one offered here. */
  boolean confirms(int stamp) {
    long aheadMs = signed((long) stamp - candidate);
    boolean confirmed = hasCandidate && aheadMs >= 0 && aheadMs <= MAX_EARLY_MS;
    candidate = stamp;
    hasCandidate = !confirmed;
    return confirmed;
  }

  /** Whether a confirmed stamp continues the time line seen so far. */
  boolean continues(int stamp, long nowNs) {
    long silenceMs = (nowNs - latestArrivalNs) / NS_PER_MS;
    long toleranceMs = RESTART_TOLERANCE_MS + silenceMs / 5_000;
    long lateMs = expectedMs(nowNs) - unwrap(stamp, nowNs);
    // A drone that has restarted cannot have been up for longer than it was silent.
    boolean waited = lateMs > 0 && lateMs <= Math.min(MAX_WAIT_MS, silenceMs) && stamp > silenceMs;
    return clock.isKnown() && (Math.abs(lateMs) <= toleranceMs || waited);
  }

  /** Takes a confirmed stamp as the truth; on a new time line if the drone has restarted. */
  void anchor(int stamp, long nowNs, boolean restarted) {
    latestMs = restarted ? stamp : unwrap(stamp, nowNs);
    latestArrivalNs = nowNs;
    clock.reset();
    clock.observe(latestMs * NS_PER_MS, nowNs);
    provisional = true;
    unsettled = true;
  }

  /** Moves on to a stamp, unless it is from the future or out of order. */
  boolean advance(int stamp, long nowNs) {
    long stampMs = unwrap(stamp, nowNs);
    if (stampMs - Math.max(latestMs, expectedMs(nowNs)) > MAX_EARLY_MS
        || latestMs - stampMs > MAX_BACKWARD_MS) {
      return false;
    }
    latestMs = stampMs;
    latestArrivalNs = nowNs;
    unsettled = true;
    return true;
  }

  /**
   * Learns that the latest stamp had arrived by now. The time of the cycle that brought it will not
   * do: it was read before the transfer, and the thread may have been held up in between.
   */
  void settle(long nowNs) {
    if (!unsettled) {
      return;
    }
    long differenceNs = nowNs - latestMs * NS_PER_MS;
    if (provisional) {
      clock.reset();
      lastDifferenceNs = differenceNs;
    }
    long slowerNs = differenceNs - lastDifferenceNs > 0 ? differenceNs : lastDifferenceNs;
    clock.observe(nowNs - slowerNs, nowNs);
    lastDifferenceNs = differenceNs;
    provisional = false;
    unsettled = false;
  }

  long latestMs() {
    return latestMs;
  }

  /** When the latest stamp was taken, on the local clock; never after it arrived. */
  long latestLocalNs() {
    long localNs = clock.toLocalNs(latestMs * NS_PER_MS);
    return localNs - latestArrivalNs > 0 ? latestArrivalNs : localNs;
  }

  private long expectedMs(long nowNs) {
    return (nowNs - clock.toLocalNs(0)) / NS_PER_MS;
  }

  private long unwrap(int stamp, long nowNs) {
    long expectedMs = expectedMs(nowNs);
    return expectedMs + signed(stamp - expectedMs);
  }

  /** A difference of stamps, as the shorter way round. */
  private static long signed(long differenceMs) {
    return (differenceMs << WRAP_SHIFT) >> WRAP_SHIFT;
  }
}
