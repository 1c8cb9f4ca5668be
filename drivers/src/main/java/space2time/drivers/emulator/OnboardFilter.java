package space2time.drivers.emulator;

/**
 * Stands in for the firmware's state estimator. Its state is the truth, but for an error in tilt.
 * That error and the Kalman variances behave as a ground station sees them: they settle after a
 * reset while poses arrive, and diverge on old firmware that is sent full poses past 90° of yaw.
 */
final class OnboardFilter {
  private static final int KALMAN = 2;
  private static final double RESET_VARIANCE = 100;
  private static final double VARIANCE_GROWTH_PER_S = 0.004;
  private static final double RESET_ERROR_RAD = 0.1;
  private static final double SETTLING_S = 0.25;
  private static final double MAX_ERROR_RAD = 1.5;
  private static final double DIVERGENCE_PER_POSE = 1.2;
  private static final double MOUNTING_ERROR_RAD = 0.003;

  private final Parameters parameters;
  private final Faults faults;
  private final Noise noise;
  private final boolean divergesPast90;
  private final double[] mountingRad = new double[2];
  private double variance = RESET_VARIANCE;
  private double transientRad;

  OnboardFilter(Firmware firmware, Parameters parameters, Faults faults, Noise noise) {
    this.parameters = parameters;
    this.faults = faults;
    this.noise = noise;
    divergesPast90 = firmware.isBefore(Firmware.V2025_12_1);
    mountingRad[0] = noise.uniform(-MOUNTING_ERROR_RAD, MOUNTING_ERROR_RAD);
    mountingRad[1] = noise.uniform(-MOUNTING_ERROR_RAD, MOUNTING_ERROR_RAD);
  }

  void boot() {
    variance = RESET_VARIANCE;
    transientRad = 0;
  }

  void step(double durationS) {
    if (!isKalman()) {
      transientRad = 0;
      return;
    }
    if (parameters.get(Parameter.RESET_ESTIMATION) != 0) {
      parameters.set(Parameter.RESET_ESTIMATION, 0);
      variance = RESET_VARIANCE;
      transientRad = RESET_ERROR_RAD;
    }
    variance += VARIANCE_GROWTH_PER_S * durationS;
    transientRad *= transientRad < 1e-6 ? 0 : 1 - durationS / SETTLING_S;
    if (faults.onboardFilterUnsettled) {
      transientRad = noise.uniform(0, 2 * RESET_ERROR_RAD);
    }
  }

  /** The default, complementary estimator ignores positions and poses silently. */
  void onPosition() {
    if (isKalman()) {
      double deviation = parameters.get(Parameter.POSITION_DEVIATION);
      variance = 1 / (1 / variance + 1 / (deviation * deviation));
    }
  }

  void onPose(double qy, double qz) {
    onPosition();
    boolean facesBackward = qy * qy + qz * qz > 0.5;
    if (divergesPast90 && facesBackward && isKalman()) {
      transientRad = Math.min(MAX_ERROR_RAD, DIVERGENCE_PER_POSE * transientRad + 0.001);
    }
  }

  /** How much more roll (axis 0) or pitch (axis 1) the firmware believes in than there is. */
  double tiltErrorRad(int axis) {
    return mountingRad[axis] + transientRad;
  }

  double positionVariance() {
    return variance;
  }

  double velocityVariance() {
    return Math.min(variance, 1) + transientRad * transientRad;
  }

  private boolean isKalman() {
    return parameters.get(Parameter.ESTIMATOR) == KALMAN;
  }
}
