package space2time.estimator;

import java.util.Arrays;

/** Sets the IMU aside while its acceleration disagrees with the motion that mocap sees. */
final class ImuMonitor {
  private static final double MEMORY_S = 0.3;

  /** In m/s^2. A mocap body defined 3 degrees askew accounts for half of this. */
  private static final double HORIZONTAL_LIMIT = 1;

  /** In m/s^2. Wider, because thrust steps magnify any offset between the two clocks. */
  private static final double VERTICAL_LIMIT = 2;

  private static final double PROBATION_S = 1;

  /** More than this many g is an impact, which a sampled accelerometer does not measure. */
  private static final double IMPACT_G = 3;

  private static final double RINGING_S = 0.3;

  private final double gravity;
  private double impactS;
  private final double[] disagreement = new double[3];
  private double probationLeftS;

  ImuMonitor(double gravity) {
    this.gravity = gravity;
  }

  void reset() {
    Arrays.fill(disagreement, 0);
    probationLeftS = 0;
    impactS = Double.NEGATIVE_INFINITY;
  }

  /** Looks for an impact in a sample of specific force. */
  void feel(double sampleS, double ax, double ay, double az) {
    if (ax * ax + ay * ay + az * az > IMPACT_G * IMPACT_G * gravity * gravity) {
      impactS = sampleS;
    }
  }

  /** Whether the drone has hit something lately, or will have by the time that poses catch up. */
  boolean ringing(double timeS) {
    return Math.abs(timeS - impactS) < RINGING_S;
  }

  boolean trusted() {
    return probationLeftS <= 0;
  }

  /** Compares the velocity gained over an interval with the mean specific force, in world axes. */
  void compare(double[] velocityGained, double[] specificForce, double intervalS) {
    double weight = 1 / (MEMORY_S + intervalS);
    for (int i = 0; i < 3; i++) {
      double sensed = specificForce[i] - (i == 2 ? gravity : 0);
      disagreement[i] += weight * (velocityGained[i] - (sensed + disagreement[i]) * intervalS);
    }
    boolean agrees =
        Math.abs(disagreement[0]) < HORIZONTAL_LIMIT
            && Math.abs(disagreement[1]) < HORIZONTAL_LIMIT
            && Math.abs(disagreement[2]) < VERTICAL_LIMIT;
    probationLeftS = agrees ? Math.max(0, probationLeftS - intervalS) : PROBATION_S;
  }
}
