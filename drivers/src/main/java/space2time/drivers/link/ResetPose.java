package space2time.drivers.link;

/**
 * The pose at which the drone's Kalman filter was last reset. On the ground the firmware pulls its
 * attitude back to that of the reset, within some ten seconds, and a drone that takes off with a
 * wrong yaw flies away. So one that has been turned or carried needs another reset.
 */
final class ResetPose {
  private static final double MOST_TURN_RAD = 0.15;
  private static final double MOST_CARRY_M = 0.15;

  private final double[] positionM = new double[3];
  private double yawRad;

  void set(PoseSender pose) {
    for (int axis = 0; axis < 3; axis++) {
      positionM[axis] = pose.position(axis);
    }
    yawRad = pose.yawRad();
  }

  /** Whether the drone stands as it did, and its filter's yaw, unless NaN, agrees with mocap. */
  boolean stillHolds(PoseSender pose, double onboardYawRad) {
    for (int axis = 0; axis < 3; axis++) {
      if (Math.abs(pose.position(axis) - positionM[axis]) > MOST_CARRY_M) {
        return false;
      }
    }
    return !differ(pose.yawRad(), yawRad) && !differ(pose.yawRad(), onboardYawRad);
  }

  private static boolean differ(double firstRad, double secondRad) {
    return Math.abs(Math.IEEEremainder(firstRad - secondRad, 2 * Math.PI)) > MOST_TURN_RAD;
  }
}
