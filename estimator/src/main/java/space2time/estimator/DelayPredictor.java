package space2time.estimator;

/** Runs the 6D model over the commands that have been sent but have yet to reach the drone. */
final class DelayPredictor {
  private static final double STEP_S = 0.02;

  private final VehicleModel model;
  private final double dragZ;
  private final SampleRing commands;
  private final MotorLag motors;
  private final double[] command = new double[2];
  private final double[] upRate = new double[3];

  DelayPredictor(VehicleModel model, Calibration calibration, SampleRing commands) {
    this.model = model;
    this.commands = commands;
    dragZ = calibration.dragZ();
    motors = new MotorLag(calibration.thrustLagS());
  }

  /** Writes a track as [px, vx, theta, omega, pz, vz]. The model's omega is theta' + d1 theta. */
  void project(Track track, double[] state) {
    double upX = track.attitude.upX();
    double upZ = track.tiltCosine();
    track.attitude.toWorld(track.bodyRate[1], -track.bodyRate[0], 0, upRate);
    double thetaRate = (upRate[0] * upZ - upX * upRate[2]) / (upX * upX + upZ * upZ);
    state[0] = track.position[0];
    state[1] = track.velocity[0];
    state[2] = StrictMath.atan(upX / upZ);
    state[3] = thetaRate + model.d1() * state[2];
    state[4] = track.position[2];
    state[5] = track.velocity[2];
  }

  /** Takes the motors as they were at {@code fromS} on to {@code toS}, both times of sending. */
  void spinUp(MotorLag known, double fromS, double toS) {
    motors.copy(known);
    int steps = steps(toS - fromS);
    for (int i = 0; i < steps; i++) {
      double dt = (toS - fromS) / steps;
      commands.mean(fromS + i * dt, fromS + (i + 1) * dt, command);
      motors.follow(command[1], dt);
    }
  }

  /** Advances {@code state} by the midpoint rule under the commands sent from {@code fromS} on. */
  void advance(double[] state, double fromS, double delayS, double tiltCosine, WindObserver wind) {
    double liftPerThrust = wind.thrustScale() * model.thrustGain() * tiltCosine;
    int steps = steps(delayS);
    for (int i = 0; i < steps; i++) {
      double dt = delayS / steps;
      commands.mean(fromS + i * dt, fromS + (i + 1) * dt, command);
      double drive = model.n0() * command[0];
      double theta = state[2] + dt / 2 * (state[3] - model.d1() * state[2]);
      double omega = state[3] + dt / 2 * (drive - model.d0() * state[2]);
      double pushX = model.gravity() * tan(theta) + wind.windX();
      double pushZ = liftPerThrust * motors.follow(command[1], dt) - model.gravity() + wind.windZ();
      translate(state, 0, pushX, model.dragX(), dt);
      translate(state, 4, pushZ, dragZ, dt);
      state[2] += dt * (omega - model.d1() * theta);
      state[3] += dt * (drive - model.d0() * theta);
    }
  }

  private static void translate(double[] state, int index, double push, double drag, double dt) {
    double velocity = state[index + 1] + dt / 2 * (push - drag * state[index + 1]);
    state[index] += dt * velocity;
    state[index + 1] += dt * (push - drag * velocity);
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
