package space2time.drivers.emulator;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * What the firmware believes of its state, from the IMU and the poses that it is sent. A parameter
 * chooses the {@link KalmanFilter}, or the complementary filter that runs after a boot. That one
 * knows only attitude; its position and velocity here are the true ones, as if from a perfect deck.
 */
final class OnboardFilter {
  private static final int KALMAN = 2;
  private static final int COMPLEMENTARY_PERIOD_MS = 4;
  private static final double COMPLEMENTARY_GAIN_PER_S = 0.4;
  private static final double DECK_NOISE_M = 0.002;
  private static final double DECK_DEVIATION_M = 0.01;
  private static final double DECK_DEVIATION_RAD = 0.1;
  private static final double MAX_VARIANCE = 100;
  private static final double UNSETTLED_STEP_RAD = 0.02;
  private static final double UNSETTLED_VARIANCE = 0.04;

  final Attitude attitude = new Attitude();

  private final Quadrotor body;
  private final Imu imu;
  private final Parameters parameters;
  private final Faults faults;
  private final Noise noise;
  private final boolean fusesInWrongFrame;
  private final KalmanFilter kalman = new KalmanFilter(attitude);
  private final Attitude seen = new Attitude();
  private final double[] accMps2 = new double[3];
  private final double[] rateRadS = new double[3];
  private final double[] anglesDeg = new double[3];
  private boolean anglesStale;
  private boolean isKalman;
  private int samples;
  private double extraVariance;

  OnboardFilter(
      Firmware firmware,
      Quadrotor body,
      Imu imu,
      Parameters parameters,
      Faults faults,
      Noise noise) {
    this.body = body;
    this.imu = imu;
    this.parameters = parameters;
    this.faults = faults;
    this.noise = noise;
    fusesInWrongFrame = firmware.isBefore(Firmware.V2025_12_1);
  }

  void boot() {
    isKalman = false;
    reset();
  }

  /** Runs every millisecond. */
  void step(boolean flying) {
    boolean wantsKalman = parameters.get(Parameter.ESTIMATOR) == KALMAN;
    if (wantsKalman != isKalman || (isKalman && parameters.get(Parameter.RESET_ESTIMATION) != 0)) {
      isKalman = wantsKalman;
      parameters.set(Parameter.RESET_ESTIMATION, 0);
      reset();
    }
    int period = isKalman ? KalmanFilter.PERIOD_MS : COMPLEMENTARY_PERIOD_MS;
    double share = 1.0 / period;
    for (int i = 0; i < 3; i++) {
      accMps2[i] += share * Quadrotor.GRAVITY * imu.accG(i);
      rateRadS[i] += share * Math.toRadians(imu.gyroDegS(i));
    }
    if (++samples < period) {
      return;
    }
    if (isKalman) {
      kalman.predict(accMps2, rateRadS, flying);
      readPositioningDeck();
      unsettle();
      resetIfLost();
    } else {
      leanTowardAccelerometer();
    }
    beginPeriod();
  }

  /** The drone has been put elsewhere in no time, and the filter has followed without error. */
  void shift(double xM, double yM, double zM, double yawRad) {
    kalman.state[0] += xM;
    kalman.state[1] += yM;
    kalman.state[2] += zM;
    attitude.yawBy(yawRad);
    anglesStale = true;
  }

  /**
   * Fuses x, y and z and, from a full pose, qx, qy, qz and qw. The complementary filter ignores
   * them silently.
   */
  void onPose(ByteBuffer packet, int at, boolean full) {
    if (!isKalman) {
      return;
    }
    for (int i = 0; i < 3; i++) {
      kalman.measurePosition(
          i, packet.getFloat(at + 4 * i), parameters.get(Parameter.POSITION_DEVIATION));
    }
    if (full) {
      seen.set(
          packet.getFloat(at + 24),
          packet.getFloat(at + 12),
          packet.getFloat(at + 16),
          packet.getFloat(at + 20));
      kalman.measureAttitude(
          seen, parameters.get(Parameter.QUATERNION_DEVIATION), fusesInWrongFrame);
    }
    kalman.correctAttitude();
    resetIfLost();
    anglesStale = true;
  }

  /** Roll, pitch or yaw in the firmware's terms, in which pitch is positive with the nose up. */
  double angleDeg(int axis) {
    if (anglesStale) {
      anglesStale = false;
      anglesDeg[0] = Math.toDegrees(attitude.rollRad());
      anglesDeg[1] = -Math.toDegrees(attitude.pitchRad());
      anglesDeg[2] = Math.toDegrees(attitude.yawRad());
    }
    return anglesDeg[axis];
  }

  double positionM(int axis) {
    return isKalman ? kalman.state[KalmanFilter.POSITION + axis] : body.position[axis];
  }

  double velocityMps(int axis) {
    return isKalman ? kalman.state[KalmanFilter.VELOCITY + axis] : body.velocity[axis];
  }

  double bodyVelocityMps(int axis) {
    double[] r = attitude.matrix;
    return r[axis] * velocityMps(0) + r[3 + axis] * velocityMps(1) + r[6 + axis] * velocityMps(2);
  }

  /** In the world's frame, without gravity. */
  double accelerationG(int axis) {
    return attitude.toWorld(axis, imu.accG(0), imu.accG(1), imu.accG(2)) - (axis == 2 ? 1 : 0);
  }

  double positionVariance(int axis) {
    return Math.min(MAX_VARIANCE, kalman.variance(KalmanFilter.POSITION + axis));
  }

  double velocityVariance(int axis) {
    return Math.min(MAX_VARIANCE, kalman.variance(KalmanFilter.VELOCITY + axis) + extraVariance);
  }

  /** A Lighthouse deck measures several sensors, so it gives the attitude too, though roughly. */
  private void readPositioningDeck() {
    parameters.set(Parameter.LIGHTHOUSE_DECK, faults.positioningDeck ? 1 : 0);
    if (!faults.positioningDeck || faults.positioningLost) {
      return;
    }
    for (int i = 0; i < 3; i++) {
      kalman.measurePosition(i, body.position[i] + noise.normal(DECK_NOISE_M), DECK_DEVIATION_M);
    }
    kalman.measureAttitude(body.attitude, DECK_DEVIATION_RAD, false);
    kalman.correctAttitude();
  }

  private void leanTowardAccelerometer() {
    double[] a = accMps2;
    double[] r = attitude.matrix;
    double gain = COMPLEMENTARY_GAIN_PER_S / Math.sqrt(a[0] * a[0] + a[1] * a[1] + a[2] * a[2]);
    double periodS = COMPLEMENTARY_PERIOD_MS * Quadrotor.STEP_S;
    attitude.turn(
        periodS * (rateRadS[0] + gain * (a[1] * r[8] - a[2] * r[7])),
        periodS * (rateRadS[1] + gain * (a[2] * r[6] - a[0] * r[8])),
        periodS * (rateRadS[2] + gain * (a[0] * r[7] - a[1] * r[6])));
  }

  private void unsettle() {
    extraVariance = 0;
    if (faults.onboardFilterUnsettled) {
      extraVariance = noise.uniform(0, UNSETTLED_VARIANCE);
      attitude.turn(noise.normal(UNSETTLED_STEP_RAD), noise.normal(UNSETTLED_STEP_RAD), 0);
    }
  }

  private void resetIfLost() {
    if (!kalman.isWithinBounds()) {
      reset();
    }
  }

  private void reset() {
    kalman.reset(
        parameters.get(Parameter.INITIAL_X),
        parameters.get(Parameter.INITIAL_Y),
        parameters.get(Parameter.INITIAL_Z),
        isKalman ? parameters.get(Parameter.INITIAL_YAW) : 0);
    beginPeriod();
  }

  private void beginPeriod() {
    samples = 0;
    anglesStale = true;
    Arrays.fill(accMps2, 0);
    Arrays.fill(rateRadS, 0);
  }
}
