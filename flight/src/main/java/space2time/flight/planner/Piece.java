package space2time.flight.planner;

import java.util.Arrays;

/** A polynomial of degree 7 for each axis, in the share of the duration that has passed. */
final class Piece {
  static final int DEGREE = 7;

  final double[][] coefficients = new double[Reference.AXES][DEGREE + 1];

  /** Where the caller of {@link #setBezier} puts the control points. */
  final double[] points = new double[DEGREE + 1];

  double durationS;

  /** Joins two states with no jerk at either end. Without a duration it is at the second. */
  void join(Reference from, Reference to, double newDurationS) {
    durationS = newDurationS;
    for (int axis = 0; axis < Reference.AXES; axis++) {
      setEnd(from, axis, 0, 1);
      setEnd(to, axis, DEGREE, -1);
      setBezier(axis, DEGREE);
    }
  }

  /**
   * Takes {@link #points}, and spoils them: coefficient j is C(n, j) times their j-th difference.
   */
  void setBezier(int axis, int degree) {
    Arrays.fill(coefficients[axis], 0);
    double binomial = 1;
    for (int j = 0; j <= degree; j++) {
      coefficients[axis][j] = binomial * points[0];
      binomial = binomial * (degree - j) / (j + 1);
      for (int i = 0; i < degree - j; i++) {
        points[i] = points[i + 1] - points[i];
      }
    }
  }

  /** From the end of the duration on, it rests at the end. */
  void evaluate(double timeS, Reference out) {
    boolean over = !(timeS <= durationS && durationS > 0);
    double share = over ? 1 : Math.max(0, timeS / durationS);
    for (int axis = 0; axis < Reference.AXES; axis++) {
      double value = 0;
      double slope = 0;
      double curvature = 0;
      for (int j = DEGREE; j >= 0; j--) {
        curvature = curvature * share + 2 * slope;
        slope = slope * share + value;
        value = value * share + coefficients[axis][j];
      }
      out.position[axis] = value;
      out.velocity[axis] = over ? 0 : slope / durationS;
      out.acceleration[axis] = over ? 0 : curvature / (durationS * durationS);
    }
  }

  /** The four control points at one end, whose differences are its derivatives. */
  private void setEnd(Reference end, int axis, int first, int step) {
    double slope = step * end.velocity[axis] * durationS / DEGREE;
    double curvature = end.acceleration[axis] * durationS * durationS / (DEGREE * (DEGREE - 1));
    for (int i = 0; i < 4; i++) {
      points[first + step * i] = end.position[axis] + i * slope + i * (i - 1) / 2.0 * curvature;
    }
  }
}
