package space2time.drivers.link;

import java.nio.ByteBuffer;
import space2time.drivers.io.Deadline;

/** Forwards the newest mocap pose to the drone's Kalman filter, at a capped rate. */
final class PoseSender implements Sender {
  /** Full poses upset the filter past 90° of yaw until 2025.09.1, midway through protocol 10. */
  private static final int FIRST_PROTOCOL_WITH_SOUND_POSE_FUSION = 11;

  /** The firmware fuses a pose as if it were taken on arrival. */
  private static final long MAX_AGE_NS = 30_000_000;

  private static final long STREAM_GAP_NS = 500_000_000;

  private final Mailbox mailbox = new Mailbox(7);
  private final double[] pose = new double[7];
  private final long periodNs;
  private final LinkStatistics statistics;
  private final Deadline expiry = new Deadline();
  private final Deadline nextSlot = new Deadline();
  private final Deadline streamEnd = new Deadline();
  private final double[] lastAttitude = new double[4];
  private int protocol;
  private boolean hasAttitude;
  private boolean packed;

  PoseSender(double rateHz, LinkStatistics statistics) {
    this.periodNs = Math.round(1e9 / rateHz);
    this.statistics = statistics;
  }

  /** Called by the one thread that forwards poses. The firmware does not check for NaN. */
  void offer(double x, double y, double z, double qx, double qy, double qz, double qw) {
    if (!Float.isFinite((float) x + (float) y + (float) z + (float) (qx + qy + qz + qw))) {
      return;
    }
    double[] slot = mailbox.claim();
    slot[0] = x;
    slot[1] = y;
    slot[2] = z;
    slot[3] = qx;
    slot[4] = qy;
    slot[5] = qz;
    slot[6] = qw;
    mailbox.publish(0);
  }

  /** Takes the newest pose. Nothing is sent while the protocol is 0. */
  void update(long nowNs, int protocolVersion) {
    protocol = protocolVersion;
    if (mailbox.take(pose)) {
      expiry.set(nowNs, MAX_AGE_NS);
      streamEnd.set(nowNs, STREAM_GAP_NS);
      // Mocap that tracks one marker repeats one quaternion, which would pin the drone's own tilt.
      hasAttitude = false;
      for (int i = 0; i < lastAttitude.length; i++) {
        hasAttitude |= Math.abs(pose[3 + i]) != lastAttitude[i];
        lastAttitude[i] = Math.abs(pose[3 + i]);
      }
    }
  }

  /** How long the rate cap still holds back a pose that waits; without one, for ever. */
  long restNs(long nowNs) {
    return protocol == 0 || expiry.hasPassed(nowNs) ? Long.MAX_VALUE : nextSlot.remainingNs(nowNs);
  }

  boolean isStreaming(long nowNs) {
    return !streamEnd.hasPassed(nowNs);
  }

  double position(int axis) {
    return pose[axis];
  }

  double yawRad() {
    return StrictMath.atan2(
        2 * (pose[6] * pose[5] + pose[3] * pose[4]),
        1 - 2 * (pose[4] * pose[4] + pose[5] * pose[5]));
  }

  /** Leaves poses to {@link #pack} from now on, or no longer. */
  void setPacked(boolean broadcasts) {
    packed = broadcasts;
  }

  /** Whether a fresh pose waits for a broadcast. */
  boolean isPackable(long nowNs) {
    return goesPacked() && protocol != 0 && !expiry.hasPassed(nowNs);
  }

  /** Whether the drone gets the attitude too, and not only the position. */
  boolean isFull() {
    return hasAttitude && protocol >= FIRST_PROTOCOL_WITH_SOUND_POSE_FUSION;
  }

  /** Appends the pose to a broadcast, and counts it as delivered. */
  void pack(ByteBuffer packet, int id, long nowNs) {
    Crtp.appendPacked(packet, id, pose, isFull());
    onDelivered(nowNs);
  }

  private boolean goesPacked() {
    return packed
        && Math.max(Math.abs(pose[0]), Math.max(Math.abs(pose[1]), Math.abs(pose[2])))
            < Crtp.PACKED_RANGE_M;
  }

  @Override
  public boolean next(ByteBuffer packet, long nowNs) {
    if (protocol == 0 || goesPacked() || expiry.hasPassed(nowNs) || !nextSlot.hasPassed(nowNs)) {
      return false;
    }
    if (isFull()) {
      Crtp.pose(packet, pose);
    } else {
      Crtp.position(packet, pose);
    }
    return true;
  }

  @Override
  public void onDelivered(long nowNs) {
    expiry.expire();
    nextSlot.set(nowNs, periodNs);
    statistics.countPose();
  }
}
