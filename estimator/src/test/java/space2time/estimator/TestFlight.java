package space2time.estimator;

import java.util.ArrayDeque;
import java.util.Random;

/**
 * A drone that weaves in the x-z plane, integrated in 1 ms steps, with late and noisy sensors that
 * feed an estimator: poses and IMU at 100 Hz, commands and updates at 50 Hz.
 */
final class TestFlight {
  static final int DELAY_MS = 30;
  private static final double G = 9.81;
  private static final double DT = 0.001;

  final StateEstimator estimator;

  /** The true [px, vx, theta, omega, pz, vz]. */
  final double[] state = {0, 0, 0, 0, 1, 0};

  double windX;
  double windZ;
  double thrustScale = 1;
  double motorLagS = 0.04;
  double climbM;
  double poseNoiseM = 0.0003;
  double poseOffsetM;
  double mocapPitchErrorRad;
  double imuError;
  boolean mocap = true;
  boolean imu = true;
  boolean weave = true;
  int poseLatencyMs = 10;
  int burstMs = 1;
  PoseVerdict lastVerdict;

  private final Random random;
  private final ArrayDeque<double[]> poses = new ArrayDeque<>();
  private final ArrayDeque<double[]> commands = new ArrayDeque<>();
  private double[] applied = {0, 0, G / 0.83};
  private double thrust = G / 0.83;
  private int ms;

  TestFlight(long seed, StateEstimator estimator) {
    random = new Random(seed);
    this.estimator = estimator;
  }

  TestFlight(long seed) {
    this(seed, newEstimator());
  }

  static StateEstimator newEstimator() {
    return new StateEstimator(EstimatorSettings.DEFAULTS, VehicleModel.PAPER, Calibration.DEFAULTS);
  }

  /** Calibrates for two seconds, then flies for one. */
  TestFlight takeOff() {
    fly(0.4);
    estimator.setRegime(Regime.CALIBRATING);
    fly(2);
    estimator.setRegime(Regime.FLYING);
    fly(1);
    return this;
  }

  void fly(double seconds) {
    for (long i = Math.round(seconds / DT); i > 0; i--) {
      step();
    }
  }

  double wind(int axis) {
    double[] wind = new double[2];
    estimator.wind(wind);
    return wind[axis];
  }

  /** The RMS error of the velocity in the plane, over the ticks of a stretch of flight. */
  double velocityError(double seconds) {
    double squares = 0;
    long ticks = Math.round(seconds / 0.02);
    for (int i = 0; i < ticks; i++) {
      fly(0.02);
      squares += Math.pow(estimator.velocity(0) - state[1], 2);
      squares += Math.pow(estimator.velocity(2) - state[5], 2);
    }
    return Math.sqrt(squares / (2 * ticks));
  }

  private void step() {
    while (!commands.isEmpty() && commands.peek()[0] + DELAY_MS <= ms) {
      applied = commands.poll();
    }
    thrust += (applied[2] - thrust) * DT / motorLagS;
    double lift = thrustScale * 0.83 * thrust;
    double forceX = lift * Math.sin(state[2]) - 0.3 * state[1] + windX;
    double forceZ = lift * Math.cos(state[2]) - 0.15 * state[5] + windZ;
    double pitchRate = state[3] - 4.5 * state[2];
    state[3] += DT * (18 * applied[1] - 20 * state[2]);
    state[2] += DT * pitchRate;
    state[0] += DT * (state[1] + forceX * DT / 2);
    state[1] += DT * forceX;
    state[4] += DT * (state[5] + (forceZ - G) * DT / 2);
    state[5] += DT * (forceZ - G);
    ms++;
    if (ms % 10 == 0) {
      sense(forceX, forceZ, pitchRate);
    }
    while (ms % burstMs == 0 && !poses.isEmpty() && poses.peek()[0] + poseLatencyMs <= ms) {
      double[] p = poses.poll();
      lastVerdict =
          estimator.addPose(
              p[0] * DT, p[1], p[2], p[3], 0, Math.sin(p[4] / 2), 0, Math.cos(p[4] / 2));
    }
    if (ms % 20 == 0) {
      tick();
    }
  }

  private void sense(double forceX, double forceZ, double pitchRate) {
    double cos = Math.cos(state[2]);
    double sin = Math.sin(state[2]);
    if (mocap) {
      poses.add(
          new double[] {
            ms,
            state[0] + poseOffsetM + noise(poseNoiseM),
            noise(poseNoiseM),
            state[4] + noise(poseNoiseM),
            state[2] + mocapPitchErrorRad + noise(0.002)
          });
    }
    if (imu) {
      estimator.addImu(
          ms * DT,
          cos * forceX - sin * forceZ + imuError + noise(0.05),
          noise(0.05),
          sin * forceX + cos * forceZ + 0.05 + noise(0.05),
          noise(0.01),
          pitchRate + noise(0.01),
          noise(0.01));
    }
  }

  private void tick() {
    double goalX = weave ? Math.sin(1.3 * ms * DT) : 0;
    double goalZ = weave ? 1 + 0.4 * Math.sin(2 * ms * DT) : 1;
    double pitch = Math.max(-0.2, Math.min(0.2, 0.2 * (goalX - state[0] - state[1])));
    double demand = G / 0.83 + 10 * (goalZ + climbM - state[4] - state[5]);
    demand = Math.max(4, Math.min(16, demand));
    estimator.update(ms * DT, DELAY_MS * DT);
    estimator.addCommand(ms * DT, pitch, demand);
    commands.add(new double[] {ms, pitch, demand});
  }

  private double noise(double deviation) {
    return random.nextGaussian() * deviation;
  }
}
