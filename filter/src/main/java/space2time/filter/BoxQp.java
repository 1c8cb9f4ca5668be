package space2time.filter;

/**
 * The filter's QP, solved exactly: minimise {@code sum w_i (u_i - nominal_i)^2} subject to {@code
 * a.u >= b} and {@code min <= u <= max}.
 *
 * <p>The KKT conditions give {@code u(lambda) = clip(nominal + lambda a / w)}. Then {@code
 * a.u(lambda)} is piecewise linear and never falls, so the answer lies between two of its four
 * corners.
 */
final class BoxQp {
  final double[] min = new double[2];
  final double[] max = new double[2];
  private final double[] weights;

  BoxQp(double[] weights) {
    this.weights = weights.clone();
  }

  /** Writes the answer to {@code u}; if there is none, the least violation, and returns false. */
  boolean solve(double[] nominal, double[] a, double b, double[] u) {
    double low = 0;
    double atLow = move(nominal, a, 0, u);
    if (atLow >= b) {
      return true;
    }
    double high = Double.POSITIVE_INFINITY;
    double atHigh = 0;
    for (int corner = 0; corner < 4; corner++) {
      int i = corner >> 1;
      double lambda = (((corner & 1) == 0 ? min[i] : max[i]) - nominal[i]) * weights[i] / a[i];
      if (lambda > low && lambda < high) {
        double at = move(nominal, a, lambda, u);
        if (at < b) {
          low = lambda;
          atLow = at;
        } else {
          high = lambda;
          atHigh = at;
        }
      }
    }
    boolean feasible = high < Double.POSITIVE_INFINITY;
    move(nominal, a, feasible ? low + (high - low) * (b - atLow) / (atHigh - atLow) : low, u);
    return feasible;
  }

  /** Writes u(lambda) and returns a.u. */
  private double move(double[] nominal, double[] a, double lambda, double[] u) {
    for (int i = 0; i < 2; i++) {
      u[i] = Math.max(min[i], Math.min(max[i], nominal[i] + lambda * a[i] / weights[i]));
    }
    return a[0] * u[0] + a[1] * u[1];
  }
}
