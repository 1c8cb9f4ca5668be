package space2time.estimator;

import java.util.Arrays;

/**
 * The wind, as the mean over a short window of the acceleration that the model does not explain.
 *
 * <pre>
 * dx = fx - fz tan(theta) + dragX vx
 * dz = vz' + g + dragZ vz - scale kT T cos(tilt)
 * </pre>
 *
 * <p>dy is like dx. f is the specific force in world axes, and T the command after delay and motor
 * lag. Thrust cancels out of dx, which therefore needs no commands. When f comes from the
 * accelerometer, errors in the mocap attitude cancel too, and on real flights dx is a quarter as
 * noisy as from poses.
 */
final class WindObserver {
  /** The thrust scale is the ratio of two means that forget at this pace, ground effect and all. */
  private static final double SCALE_MEMORY_S = 0.7;

  /** The weight of a scale of 1, in m/s: 50 ms of hover. */
  private static final double SCALE_PRIOR = 0.5;

  private static final double LEAST_SCALE = 0.4;
  private static final double LARGEST_SCALE = 2.5;

  private final EstimatorSettings settings;
  private final VehicleModel model;
  private final double dragZ;
  private final WindowMean[] horizontal = {new WindowMean(), new WindowMean()};
  private final double[] wind = new double[3];
  private final ThrustResidual vertical;
  private Regime regime = Regime.GROUND;
  private double deliveredImpulse;
  private double commandedImpulse;
  private double thrustScale;
  private double windowS;

  WindObserver(EstimatorSettings settings, VehicleModel model, Calibration calibration) {
    this.settings = settings;
    this.model = model;
    dragZ = calibration.dragZ();
    vertical = new ThrustResidual(calibration.thrustLagS());
  }

  void reset() {
    regime = Regime.GROUND;
    deliveredImpulse = SCALE_PRIOR;
    commandedImpulse = SCALE_PRIOR;
    thrustScale = 1;
    vertical.reset();
    calm();
  }

  Regime regime() {
    return regime;
  }

  void setRegime(Regime next) {
    if (next != regime && next != Regime.FLYING) {
      calm();
    }
    regime = next;
  }

  double wind(int axis) {
    return wind[axis];
  }

  double windowS() {
    return windowS;
  }

  double thrustScale() {
    return thrustScale;
  }

  /** Returns the motors as they were at the last pose. */
  MotorLag motors() {
    return vertical.motors;
  }

  /** Takes the mean thrust command that acted before a pose. */
  void follow(double command, double durationS) {
    vertical.follow(command, durationS);
  }

  /** Takes the interval between two poses, after {@link #follow} has taken its command. */
  void observe(PoseInterval interval, boolean commanded) {
    if (regime == Regime.GROUND) {
      return;
    }
    double dt = interval.durationS;
    double forceZ = interval.velocityGained[2] / dt + model.gravity();
    windowS = interval.onImu ? settings.windWindowS() : settings.windWindowNoImuS();
    for (int axis = 0; axis < 2; axis++) {
      double sideways =
          interval.onImu
              ? interval.sensedSideways[axis]
              : interval.velocityGained[axis] / dt - forceZ * interval.lean[axis];
      horizontal[axis].add(sideways + model.dragX() * interval.velocity[axis], dt);
      wind[axis] = horizontal[axis].mean(windowS);
    }

    double delivered = forceZ + dragZ * interval.velocity[2];
    double liftPerThrust = model.thrustGain() * interval.tiltCosine;
    if (commanded && regime == Regime.CALIBRATING) {
      double expected = liftPerThrust * vertical.thrust();
      learnScale(delivered * dt, expected * dt, SCALE_MEMORY_S / (SCALE_MEMORY_S + dt));
    } else if (commanded) {
      vertical.add(delivered, thrustScale * liftPerThrust, dt);
    }
    wind[2] = vertical.mean(windowS);
  }

  private void learnScale(double delivered, double commanded, double kept) {
    deliveredImpulse = deliveredImpulse * kept + delivered;
    commandedImpulse = commandedImpulse * kept + commanded;
    if (commandedImpulse >= SCALE_PRIOR) {
      thrustScale =
          Math.max(LEAST_SCALE, Math.min(LARGEST_SCALE, deliveredImpulse / commandedImpulse));
    }
  }

  private void calm() {
    horizontal[0].reset();
    horizontal[1].reset();
    vertical.calm();
    Arrays.fill(wind, 0);
    windowS = settings.windWindowS();
  }
}
