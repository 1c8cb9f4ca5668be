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

  @Override
  public boolean next(ByteBuffer packet, long nowNs) {
    if (protocol == 0 || expiry.hasPassed(nowNs) || !nextSlot.hasPassed(nowNs)) {
      return false;
    }
    if (hasAttitude && protocol >= FIRST_PROTOCOL_WITH_SOUND_POSE_FUSION) {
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
