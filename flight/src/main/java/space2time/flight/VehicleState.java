package space2time.flight;

import space2time.estimator.StateEstimator;

/**
 * What is known of one drone at a tick. {@link StateTracker} writes it, and the other parts read
 * it. Times are seconds since the flight was asked for, and vectors are in the site's frame.
 */
final class VehicleState {
  static final int X = 0;
  static final int Y = 1;
  static final int Z = 2;
  static final int VELOCITY = 3;
  static final int TILT = 6;
  static final int TILT_RATE = 8;
  static final int LIFT = 10;
  static final double NEVER = Double.NEGATIVE_INFINITY;

  /** Samples that are older than this say nothing of the present. */
  private static final double FRESH_S = 0.15;

  /** Position, velocity, tilts, their rates and lift, for when this tick's command will act. */
  final double[] motion = new double[StateEstimator.SPATIAL_SIZE];

  /**
   * The tilts and their rates as estimated. In a room, those of {@link #motion} are then smoothed.
   */
  final double[] attitude = new double[4];

  final double[] windMps2 = new double[3];

  double nowS;
  double stepS;
  double latenessS;
  double linkQuality;
  int conditions;

  double yawRad;
  double tiltCosine;
  double windTimeS;

  /** The thrust delivered per unit expected, as take-off has learnt it. */
  double thrustScale;

  /** Of the newest pose that passed the gates; infinite before the first. */
  double poseAgeS;

  double meanPoseAgeS;

  /** Of the newest position that was used, even if its attitude was refused. */
  double positionAgeS;

  /** Since a pose that passed the gates arrived, and since any tracked one did. */
  double poseGapS;

  double trackedGapS;

  /** Whether the newest pose was refused as a jump, and about how many were in the last second. */
  boolean jumped;

  double recentJumps;

  /** Whether mocap and the IMU disagree about which way the drone tilts or moves. */
  boolean wrongHeading;

  /** How far off the positions may be, where they are the drone's own estimate; else 0. */
  double positionErrorM;

  /** Recent changes of roll and pitch, by the gyro and by mocap. */
  final double[] feltTiltRad = new double[2];

  final double[] seenTiltRad = new double[2];

  /** Whether its mocap body has lately been seen on another drone. */
  boolean bodySwapped;

  /** Whether it was found in this flight to have been given another drone's body from the start. */
  boolean wrongBody;

  /** Then, the faster climb of the two bodies in question. */
  double wrongBodyClimbMps;

  /** Whether poses are refused, though they continue the believed ones without a break. */
  boolean trailed;

  /** The height in the newest pose that was used or trailed, unfiltered. */
  double seenHeightM;

  /** The cosine of the angle between the accelerometer's up and mocap's. */
  double upCosine;

  /** The specific force along the rotors' axis, lightly smoothed. */
  double upwardForceMps2;

  /** When the IMU last felt a jolt from below. */
  double bumpS;

  double imuAgeS;
  double telemetryAgeS;
  double batteryV;
  int firmwareBits;

  /** The yaw that the drone's own filter believes; NaN if it does not say. */
  double onboardYawRad;

  double position(int axis) {
    return motion[axis];
  }

  double velocity(int axis) {
    return motion[VELOCITY + axis];
  }

  /** The largest speed along an axis. */
  double speedMps() {
    return Math.max(Math.abs(velocity(X)), Math.max(Math.abs(velocity(Y)), Math.abs(velocity(Z))));
  }

  boolean isSeen() {
    return positionAgeS < FRESH_S;
  }

  boolean isFelt() {
    return imuAgeS < FRESH_S;
  }

  /** How far the on-board yaw is from ours; 0 if the firmware does not say. */
  double yawErrorRad() {
    return Double.isNaN(onboardYawRad) ? 0 : Math.abs(Envelope.wrap(onboardYawRad - yawRad));
  }

  boolean holds(Condition condition) {
    return condition.in(conditions);
  }

  /** Whether the firmware reports any of these {@link FirmwareStatus} bits. */
  boolean reports(int bits) {
    return (firmwareBits & bits) != 0;
  }

  boolean isFinite() {
    double sum = yawRad + windMps2[X] + windMps2[Y] + windMps2[Z];
    for (double number : motion) {
      sum += number;
    }
    return Double.isFinite(sum);
  }

  /** The distance between two positions, over their first axes. */
  static double distanceM(double[] fromM, double[] toM, int axes) {
    double squares = 0;
    for (int axis = 0; axis < axes; axis++) {
      squares += (toM[axis] - fromM[axis]) * (toM[axis] - fromM[axis]);
    }
    return Math.sqrt(squares);
  }
}
