package space2time.flight;

import java.util.Arrays;

/**
 * Follows a body from pose to pose, past what the estimator believes. A crash stops a drone faster
 * than any model allows, but unlike a swap of bodies it leaves no break in the trail.
 */
final class PoseTrail {
  private static final double NOISE_M = 0.03;

  /** The speed after a fall of 3 m. */
  private static final double FASTEST_MPS = 8;

  private static final double LONGEST_GAP_S = 0.1;

  private final double[] lastM = new double[3];
  private double lastS;

  void reset() {
    lastS = VehicleState.NEVER;
    Arrays.fill(lastM, 0);
  }

  /** Takes a pose in order of time. One that only repeats the last may be frozen. */
  void add(double exposureS, FlightEvent pose, boolean believed) {
    double gapS = exposureS - lastS;
    double stepM = 0;
    for (int axis = 0; axis < 3; axis++) {
      stepM = Math.max(stepM, Math.abs(pose.value(1 + axis) - lastM[axis]));
    }
    if (believed || (gapS <= LONGEST_GAP_S && stepM > 0 && stepM <= NOISE_M + FASTEST_MPS * gapS)) {
      lastS = exposureS;
      for (int axis = 0; axis < 3; axis++) {
        lastM[axis] = pose.value(1 + axis);
      }
    }
  }

  boolean isUnbroken(double nowS) {
    return nowS - lastS <= LONGEST_GAP_S;
  }

  double heightM() {
    return lastM[VehicleState.Z];
  }
}
