package space2time.drivers.link;

/** Counts since the link was made. The link's thread writes them; any thread may read. */
@SuppressWarnings("NonAtomicVolatileUpdate") // There is one writer.
public final class LinkStatistics {
  private static final double QUALITY_WEIGHT = 0.01;

  private volatile long exchanges;
  private volatile long unacked;
  private volatile double quality;
  private volatile long reconnects;
  private volatile long reboots;
  private volatile long badPackets;
  private volatile long setpointsSent;
  private volatile long posesSent;

  LinkStatistics() {}

  /** Packets sent, polls included. */
  public long exchanges() {
    return exchanges;
  }

  /** Packets that the drone did not acknowledge, even after the dongle's retries. */
  public long unacked() {
    return unacked;
  }

  /** The share of about the last 100 packets that got through, less a quarter for each retry. */
  public double quality() {
    return quality;
  }

  /** How often the session was rebuilt after telemetry had flowed. */
  public long reconnects() {
    return reconnects;
  }

  public long reboots() {
    return reboots;
  }

  /** Packets from the drone that were malformed or implausible, and dropped. */
  public long badPackets() {
    return badPackets;
  }

  public long setpointsSent() {
    return setpointsSent;
  }

  public long posesSent() {
    return posesSent;
  }

  void countExchange(boolean acked, int retries) {
    double score = acked ? Math.max(0, 1 - 0.25 * retries) : 0;
    quality += Math.max(QUALITY_WEIGHT, 1.0 / ++exchanges) * (score - quality);
    if (!acked) {
      unacked++;
    }
  }

  void countReconnect() {
    reconnects++;
  }

  void countReboot() {
    reboots++;
  }

  void countBadPacket() {
    badPackets++;
  }

  void countSetpoint() {
    setpointsSent++;
  }

  void countPose() {
    posesSent++;
  }
}
