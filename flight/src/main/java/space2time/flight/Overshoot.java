package space2time.flight;

import java.util.Arrays;

/**
 * Measures by how much a drone's quick changes of tilt exceed those that its setpoints should give.
 * A keen attitude loop on slow motors saturates and swings, and full setpoints would then rock it
 * until it falls.
 */
final class Overshoot {
  /** What is slower than this is the on-board filter's error, and no swing. */
  private static final double SLOW_S = 0.11;

  private static final double MEMORY_S = 1;

  /** Changes that are smaller than this say nothing. */
  private static final double NOISE_RAD = 0.03;

  private static final double TOLERATED = 1.1;
  private static final double LEAST_SHARE = 0.3;

  /** Each is the slow part of a tilt, and the mean square of the rest. */
  private final double[] actual = new double[2];

  private final double[] expected = new double[2];

  void reset() {
    Arrays.fill(actual, 0);
    Arrays.fill(expected, 0);
  }

  void observe(double actualRad, double expectedRad, double stepS) {
    follow(actual, actualRad, stepS);
    follow(expected, expectedRad, stepS);
  }

  /** The share of a setpoint to send: 1 for a drone that answers as expected, or more weakly. */
  double share() {
    double noise = NOISE_RAD * NOISE_RAD;
    double share = TOLERATED * Math.sqrt((expected[1] + noise) / (actual[1] + noise));
    return Math.max(LEAST_SHARE, Math.min(1, share));
  }

  private static void follow(double[] tilt, double tiltRad, double stepS) {
    tilt[0] += stepS / (SLOW_S + stepS) * (tiltRad - tilt[0]);
    tilt[1] += stepS / MEMORY_S * ((tiltRad - tilt[0]) * (tiltRad - tilt[0]) - tilt[1]);
  }
}
