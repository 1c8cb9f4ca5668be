package space2time.drivers.emulator;

import java.util.Arrays;

/**
 * An error-state Kalman filter of position, velocity and attitude, with the firmware's assumptions
 * and noise figures. Its errors are taken in the world's frame. Two of those assumptions matter to
 * a ground station:
 *
 * <ul>
 *   <li>In flight, all force but gravity is thought to lie along the rotors' axis. Wind and drag
 *       are therefore taken for tilt.
 *   <li>On the ground, the attitude is drawn back to the one of the last reset.
 * </ul>
 */
final class KalmanFilter {
  static final int PERIOD_MS = 10;
  static final int POSITION = 0;
  static final int VELOCITY = 3;

  private static final int ANGLE = 6;
  private static final int SIZE = 9;
  private static final double PERIOD_S = PERIOD_MS * Quadrotor.STEP_S;
  private static final double[] FIRST_VARIANCE = {100, 100, 1, 1e-4, 1e-4, 1e-4, 1e-4, 1e-4, 1e-4};

  /**
   * The deviation of each state's rate of change, drawn anew every millisecond. The firmware has
   * 0.5 for sideways acceleration; 0.7 fits the tilt errors of its recorded steps.
   */
  private static final double[] PROCESS_NOISE = {0, 0, 0, 0.7, 0.7, 1, 0.1, 0.1, 0.1};

  private static final double REVERSION_PER_PERIOD = 0.001;
  private static final double MAX_POSITION_M = 100;
  private static final double MAX_SPEED_MPS = 10;

  /** Position, velocity, and the correction that is yet to be moved into the attitude. */
  final double[] state = new double[SIZE];

  private final Attitude attitude;
  private final Attitude atReset = new Attitude();
  private final double[] covariance = new double[SIZE * SIZE];
  private final double[] row = new double[SIZE];
  private final double[] force = new double[3];

  KalmanFilter(Attitude attitude) {
    this.attitude = attitude;
  }

  void reset(double xM, double yM, double zM, double yawRad) {
    Arrays.fill(state, 0);
    Arrays.fill(covariance, 0);
    state[0] = xM;
    state[1] = yM;
    state[2] = zM;
    for (int i = 0; i < SIZE; i++) {
      covariance[i * SIZE + i] = FIRST_VARIANCE[i];
    }
    atReset.level(yawRad);
    attitude.level(yawRad);
  }

  /** The firmware resets a filter that leaves its bounds. */
  boolean isWithinBounds() {
    boolean within = Double.isFinite(attitude.w);
    for (int i = 0; i < 3; i++) {
      within &=
          Math.abs(state[i]) <= MAX_POSITION_M && Math.abs(state[VELOCITY + i]) <= MAX_SPEED_MPS;
    }
    return within;
  }

  double variance(int index) {
    return covariance[index * SIZE + index];
  }

  /** Takes the means of a period's samples. */
  void predict(double[] accMps2, double[] rateRadS, boolean flying) {
    for (int i = 0; i < 3; i++) {
      force[i] = attitude.toWorld(i, flying ? 0 : accMps2[0], flying ? 0 : accMps2[1], accMps2[2]);
      double gainMps = PERIOD_S * (force[i] - (i == 2 ? Quadrotor.GRAVITY : 0));
      state[i] += PERIOD_S * (state[VELOCITY + i] + gainMps / 2);
      state[VELOCITY + i] += gainMps;
    }
    for (int i = 0; i < SIZE; i++) {
      propagate(i, SIZE);
    }
    for (int i = 0; i < SIZE; i++) {
      propagate(i * SIZE, 1);
      covariance[i * SIZE + i] += PROCESS_NOISE[i] * PROCESS_NOISE[i] * Quadrotor.STEP_S * PERIOD_S;
    }
    attitude.turn(PERIOD_S * rateRadS[0], PERIOD_S * rateRadS[1], PERIOD_S * rateRadS[2]);
    if (!flying) {
      double pull = REVERSION_PER_PERIOD / (1 - REVERSION_PER_PERIOD);
      attitude.set(
          attitude.w + pull * atReset.w, attitude.x, attitude.y, attitude.z + pull * atReset.z);
    }
  }

  /** Call {@link #correctAttitude} after the last measurement of a packet. */
  void measurePosition(int axis, double valueM, double deviationM) {
    measure(POSITION + axis, valueM, deviationM);
  }

  /**
   * Call {@link #correctAttitude} afterwards.
   *
   * @param wrongFrame whether a residual about the world's axes is applied about the body's
   */
  void measureAttitude(Attitude seen, double deviationRad, boolean wrongFrame) {
    Attitude own = attitude;
    double scale = 2 / (seen.w * own.w + seen.x * own.x + seen.y * own.y + seen.z * own.z);
    double x = scale * (seen.x * own.w - seen.w * own.x - seen.y * own.z + seen.z * own.y);
    double y = scale * (seen.y * own.w - seen.w * own.y - seen.z * own.x + seen.x * own.z);
    double z = scale * (seen.z * own.w - seen.w * own.z - seen.x * own.y + seen.y * own.x);
    measure(ANGLE, wrongFrame ? own.toWorld(0, x, y, z) : x, deviationRad);
    measure(ANGLE + 1, wrongFrame ? own.toWorld(1, x, y, z) : y, deviationRad);
    measure(ANGLE + 2, wrongFrame ? own.toWorld(2, x, y, z) : z, deviationRad);
  }

  void correctAttitude() {
    double x = state[ANGLE];
    double y = state[ANGLE + 1];
    double z = state[ANGLE + 2];
    attitude.turn(
        attitude.toBody(0, x, y, z), attitude.toBody(1, x, y, z), attitude.toBody(2, x, y, z));
    Arrays.fill(state, ANGLE, SIZE, 0);
  }

  /** Carries one row or column of the covariance through a period. */
  private void propagate(int first, int stride) {
    double[] p = covariance;
    for (int i = 0; i < 3; i++) {
      int j = (i + 1) % 3;
      int k = (i + 2) % 3;
      int velocity = first + (VELOCITY + i) * stride;
      p[first + i * stride] += PERIOD_S * p[velocity];
      p[velocity] +=
          PERIOD_S
              * (p[first + (ANGLE + j) * stride] * force[k]
                  - p[first + (ANGLE + k) * stride] * force[j]);
    }
  }

  private void measure(int index, double value, double deviation) {
    System.arraycopy(covariance, index * SIZE, row, 0, SIZE);
    double weight = 1 / (row[index] + deviation * deviation);
    double innovation = value - state[index];
    for (int i = 0; i < SIZE; i++) {
      double gain = row[i] * weight;
      state[i] += gain * innovation;
      for (int j = i; j < SIZE; j++) {
        double reduced = covariance[i * SIZE + j] - gain * row[j];
        covariance[i * SIZE + j] = reduced;
        covariance[j * SIZE + i] = reduced;
      }
    }
  }
}
