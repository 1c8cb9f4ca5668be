package space2time.drivers.io;

/**
 * Maps another machine's time stamps onto the local clock. Delay only ever adds to the difference
 * between arrival and stamp, so the smallest difference seen is the best estimate of the offset.
 * The estimate creeps upward to follow a drifting crystal. Owned by one thread.
 */
public final class RemoteClock {
  /** 200 ppm: twice what two ordinary crystals drift apart. */
  private static final long DRIFT_DIVISOR = 5_000;

  private boolean known;
  private long offsetNs;
  private long observedNs;

  /** Learns that the remote clock read {@code remoteNs} at or before {@code localNs}. */
  public void observe(long remoteNs, long localNs) {
    long differenceNs = localNs - remoteNs;
    long creptNs = offsetNs + (localNs - observedNs) / DRIFT_DIVISOR;
    offsetNs = known && creptNs - differenceNs < 0 ? creptNs : differenceNs;
    observedNs = localNs;
    known = true;
  }

  /** The local time of a remote stamp; late by the shortest delay of the path. */
  public long toLocalNs(long remoteNs) {
    return remoteNs + offsetNs;
  }

  public boolean isKnown() {
    return known;
  }

  /** Forgets the offset, after the remote clock was restarted. */
  public void reset() {
    known = false;
  }
}
