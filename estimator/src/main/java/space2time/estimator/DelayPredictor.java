package space2time.estimator;

/**
 * Runs the model over the commands that have been sent but have yet to reach the drone. Its state
 * is that of {@link StateEstimator#predictSpatial}, and its commands are [tilt x, tilt y, thrust].
 */
final class DelayPredictor {
  static final int VELOCITY = 3;
  static final int TILT = 6;
  static final int TILT_RATE = 8;
  static final int LIFT = 10;
  static final int THRUST_COMMAND = 2;

  private static final double STEP_S = 0.02;

  private final VehicleModel model;
  private final double dragZ;
  private final SampleRing commands;
  private final MotorLag motors;
  private final double[] command = new double[3];
  private final double[] upRate = new double[3];

  DelayPredictor(VehicleModel model, Calibration calibration, SampleRing commands) {
    this.model = model;
    this.commands = commands;
    dragZ = calibration.dragZ();
    motors = new MotorLag(calibration.thrustLagS());
  }

  /** Writes a track as a state, with {@code leanBias} added to the tangent of each tilt. */
  void project(Track track, double[] leanBias, double[] state) {
    double upZ = track.tiltCosine();
    track.attitude.toWorld(track.bodyRate[1], -track.bodyRate[0], 0, upRate);
    System.arraycopy(track.position, 0, state, 0, 3);
    System.arraycopy(track.velocity, 0, state, VELOCITY, 3);
    for (int axis = 0; axis < 2; axis++) {
      double up = track.attitude.up(axis);
      state[TILT + axis] = StrictMath.atan(up / upZ + leanBias[axis]);
      state[TILT_RATE + axis] = (upRate[axis] * upZ - up * upRate[2]) / (up * up + upZ * upZ);
    }
    state[LIFT] = 0;
  }

  /** Takes the motors as they were at {@code fromS} on to {@code toS}, both times of sending. */
  void spinUp(MotorLag known, double fromS, double toS) {
    motors.copy(known);
    int steps = steps(toS - fromS);
    for (int i = 0; i < steps; i++) {
      double dt = (toS - fromS) / steps;
      commands.mean(fromS + i * dt, fromS + (i + 1) * dt, command);
      motors.follow(command[THRUST_COMMAND], dt);
    }
  }

  /** Advances {@code state} by the midpoint rule under the commands sent from {@code fromS} on. */
  void advance(double[] state, double fromS, double delayS, double tiltCosine, WindObserver wind) {
    double liftPerThrust = wind.thrustScale() * model.thrustGain() * tiltCosine;
    int steps = steps(delayS);
    for (int i = 0; i < steps; i++) {
      double dt = delayS / steps;
      commands.mean(fromS + i * dt, fromS + (i + 1) * dt, command);
      for (int axis = 0; axis < 2; axis++) {
        double pushMps2 = model.gravity() * tan(turn(state, axis, dt)) + wind.wind(axis);
        translate(state, axis, pushMps2, model.dragX(), dt);
      }
      double liftMps2 = liftPerThrust * motors.follow(command[THRUST_COMMAND], dt);
      translate(state, 2, liftMps2 - model.gravity() + wind.wind(2), dragZ, dt);
    }
    double liftMps2 = liftPerThrust * motors.thrust() - model.gravity();
    state[LIFT] = Double.isNaN(liftMps2) ? 0 : liftMps2;
  }

  /** Advances one tilt and its rate, and returns the tilt halfway. */
  private double turn(double[] state, int axis, double dt) {
    double drive = model.n0() * command[axis];
    double tilt = state[TILT + axis];
    double rate = state[TILT_RATE + axis];
    double midTilt = tilt + dt / 2 * rate;
    double midRate = rate + dt / 2 * (drive - model.d0() * tilt - model.d1() * rate);
    state[TILT + axis] += dt * midRate;
    state[TILT_RATE + axis] += dt * (drive - model.d0() * midTilt - model.d1() * midRate);
    return midTilt;
  }

  private static void translate(double[] state, int axis, double push, double drag, double dt) {
    double velocity = state[VELOCITY + axis] + dt / 2 * (push - drag * state[VELOCITY + axis]);
    state[axis] += dt * velocity;
    state[VELOCITY + axis] += dt * (push - drag * velocity);
  }

  /** Spans of under a microsecond take no step: their ends may be the same double. */
  private static int steps(double spanS) {
    return (int) Math.ceil((spanS - 1e-6) / STEP_S);
  }

  /** The series to fifth order: within 0.1% up to 0.5 rad, and finite everywhere. */
  private static double tan(double angleRad) {
    double square = angleRad * angleRad;
    return angleRad * (1 + square * (1.0 / 3 + square * (2.0 / 15)));
  }
}
