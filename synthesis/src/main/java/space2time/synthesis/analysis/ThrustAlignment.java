package space2time.synthesis.analysis;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import space2time.estimator.Attitude;

/**
 * How well poses obey the one law that any multirotor does: apart from drag and wind, it
 * accelerates along an axis that is fixed in its body. Poses that were misread do not.
 */
final class ThrustAlignment {
  private static final double GRAVITY = 9.81;
  private static final double USUAL_DRAG_PER_S = 0.3;
  private static final double HALF_S = 0.25;
  private static final double GAP_S = 0.11;

  /** A jump or an impact counts for no more than this, in m/s². */
  private static final double MOST_MPS2 = 5;

  private static final int LEAST_WINDOWS = 8;

  /** The body's mean up direction, in its own axes; z if the poses are too few to show it. */
  final double[] thrustAxis = {0, 0, 1};

  /** The mean acceleration across the thrust axis; NaN if the poses are too few. */
  final double misfitMps2;

  /** The same for a body that never tilts. */
  private final double levelMisfitMps2;

  ThrustAlignment(Signal poses) {
    Attitude attitude = new Attitude();
    double[] vector = new double[3];
    double[] sum = new double[3];
    for (int i = 0; i < poses.size(); i++) {
      attitude.set(-poses.value(i, 3), -poses.value(i, 4), -poses.value(i, 5), poses.value(i, 6));
      attitude.toWorld(0, 0, 1, vector);
      Arrays.setAll(sum, axis -> sum[axis] + vector[axis]);
    }
    if (poses.size() > 2 * LEAST_WINDOWS && length(sum) > 0.8 * poses.size()) {
      Arrays.setAll(thrustAxis, axis -> sum[axis] / length(sum));
    }
    Signal thrust = new Signal(3);
    for (int i = 0; i < poses.size(); i++) {
      attitude.set(poses.value(i, 3), poses.value(i, 4), poses.value(i, 5), poses.value(i, 6));
      attitude.toWorld(thrustAxis[0], thrustAxis[1], thrustAxis[2], vector);
      thrust.add(poses.timeS(i), vector);
    }
    DoubleSummaryStatistics tilted = new DoubleSummaryStatistics();
    DoubleSummaryStatistics level = new DoubleSummaryStatistics();
    double dueS = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < poses.size(); i++) {
      double timeS = poses.timeS(i);
      if (timeS >= dueS) {
        dueS = timeS + HALF_S;
        double[] force = specificForce(poses, timeS);
        Arrays.setAll(
            vector, axis -> Motion.mean(timeS, t -> thrust.interpolatedAt(t, axis, GAP_S)));
        double along =
            (force[0] * vector[0] + force[1] * vector[1] + force[2] * vector[2]) / length(vector);
        double across = Math.sqrt(Math.max(0, length(force) * length(force) - along * along));
        if (Double.isFinite(across)) {
          tilted.accept(along < 0 ? MOST_MPS2 : Math.min(MOST_MPS2, across));
          level.accept(Math.min(MOST_MPS2, StrictMath.hypot(force[0], force[1])));
        }
      }
    }
    misfitMps2 = tilted.getCount() < LEAST_WINDOWS ? Double.NaN : tilted.getAverage();
    levelMisfitMps2 = level.getAverage();
  }

  /** Whether the tilt accounts for much of the acceleration. In a hover it cannot. */
  boolean explainsTheMotion() {
    return levelMisfitMps2 > 0.05 && misfitMps2 < 0.6 * levelMisfitMps2;
  }

  /** Whether the body accelerates a good deal, and its tilt accounts for none of that. */
  boolean contradictsTheMotion() {
    return levelMisfitMps2 > 0.2 && misfitMps2 > 0.95 * levelMisfitMps2;
  }

  private static double[] specificForce(Signal poses, double timeS) {
    double[] force = {0, 0, GRAVITY};
    for (int axis = 0; axis < 3; axis++) {
      double before = poses.interpolatedAt(timeS - HALF_S, axis, GAP_S);
      double after = poses.interpolatedAt(timeS + HALF_S, axis, GAP_S);
      force[axis] +=
          (before + after - 2 * poses.interpolatedAt(timeS, axis, GAP_S)) / (HALF_S * HALF_S)
              + USUAL_DRAG_PER_S * (after - before) / (2 * HALF_S);
    }
    return force;
  }

  private static double length(double[] v) {
    return Math.sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
  }
}
