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

  private final double gravity;
  private final double[] disagreement = new double[3];
  private double probationLeftS;

  ImuMonitor(double gravity) {
    this.gravity = gravity;
  }

  void reset() {
    Arrays.fill(disagreement, 0);
    probationLeftS = 0;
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
