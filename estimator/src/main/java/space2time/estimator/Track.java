package space2time.estimator;

import java.util.Arrays;

/**
 * The drone's motion at one instant, in world axes, and how it carries on without a pose.
 *
 * <pre>
 * p' = v,   v' = sensed + unsensed
 * </pre>
 *
 * <p>{@code sensed} is the IMU's acceleration, or zero without one. {@code unsensed} is the rest: a
 * slow bias with the IMU, and the whole acceleration without.
 */
final class Track {
  /** Without an IMU, acceleration and rotation are not expected to last much longer than this. */
  private static final double MANOEUVRE_S = 0.5;

  final double[] position = new double[3];
  final double[] velocity = new double[3];
  final double[] sensed = new double[3];
  final double[] unsensed = new double[3];
  final double[] bodyRate = new double[3];
  final Attitude attitude = new Attitude();
  double timeS;
  boolean onImu;

  private final double gravity;

  Track(double gravity) {
    this.gravity = gravity;
  }

  void reset() {
    Arrays.fill(position, 0);
    Arrays.fill(velocity, 0);
    Arrays.fill(sensed, 0);
    Arrays.fill(unsensed, 0);
    Arrays.fill(bodyRate, 0);
    attitude.set(0, 0, 0, 1);
    timeS = Double.NEGATIVE_INFINITY;
    onImu = false;
  }

  void copy(Track other) {
    for (int i = 0; i < 3; i++) {
      position[i] = other.position[i];
      velocity[i] = other.velocity[i];
      sensed[i] = other.sensed[i];
      unsensed[i] = other.unsensed[i];
      bodyRate[i] = other.bodyRate[i];
    }
    attitude.copy(other.attitude);
    timeS = other.timeS;
    onImu = other.onImu;
  }

  /** Moves on to {@code toS} under a mean IMU reading: specific force, then angular rate. */
  void advance(double toS, double[] imu) {
    double stepS = toS - timeS;
    attitude.toWorld(imu[0], imu[1], imu[2], sensed);
    sensed[2] -= gravity;
    for (int i = 0; i < 3; i++) {
      bodyRate[i] = imu[3 + i];
      unsensed[i] = onImu ? unsensed[i] : 0;
    }
    onImu = true;
    move(toS, stepS);
  }

  /** Moves on to {@code toS} with no IMU. */
  void coast(double toS) {
    double stepS = toS - timeS;
    double fade = MANOEUVRE_S / (MANOEUVRE_S + stepS);
    for (int i = 0; i < 3; i++) {
      unsensed[i] = (unsensed[i] + sensed[i]) * fade;
      sensed[i] = 0;
      bodyRate[i] *= fade * fade * fade;
    }
    onImu = false;
    move(toS, stepS);
  }

  double speed() {
    return Math.sqrt(
        velocity[0] * velocity[0] + velocity[1] * velocity[1] + velocity[2] * velocity[2]);
  }

  /** Returns tan(theta): how far the thrust axis leans toward +x or +y, whatever the yaw. */
  double lean(int axis) {
    return attitude.up(axis) / tiltCosine();
  }

  /** Returns the cosine of the tilt, kept away from zero so that it can divide. */
  double tiltCosine() {
    return Math.max(0.2, attitude.upZ());
  }

  private void move(double toS, double stepS) {
    for (int i = 0; i < 3; i++) {
      double gained = (sensed[i] + unsensed[i]) * stepS;
      position[i] += (velocity[i] + gained / 2) * stepS;
      velocity[i] += gained;
    }
    attitude.turn(bodyRate[0] * stepS, bodyRate[1] * stepS, bodyRate[2] * stepS);
    timeS = toS;
  }
}
