package space2time.filter.room;

import java.util.Arrays;
import space2time.filter.Method;

/** Each axis's own outlook on the wind: how far its bound lies below d_max, and for how long. */
final class AxisWinds {
  private final RoomProblem problem;
  private final Method method;
  private final double[] slackAtSample = new double[3];
  private final double[] rates = new double[3];
  private final double[] slack = new double[3];
  private final double[] tauS = new double[3];
  private double sampleTimeS;

  AxisWinds(RoomProblem problem, Method method) {
    this.problem = problem;
    this.method = method;
  }

  void reset() {
    Arrays.fill(slackAtSample, 0);
    Arrays.fill(slack, 0);
    Arrays.fill(tauS, 0);
  }

  void observe(double timeS, double[] magnitude, double[] peak, double[] rate) {
    sampleTimeS = timeS;
    for (int axis = 0; axis < 3; axis++) {
      double wind = Math.abs(method == Method.NAIVE ? peak[axis] : magnitude[axis]);
      boolean usable = method != Method.WORST_CASE && Double.isFinite(timeS + wind + rate[axis]);
      slackAtSample[axis] = usable ? Math.max(0, problem.windMax(axis) - wind) : 0;
      rates[axis] = usable && method != Method.NAIVE ? Math.max(0, rate[axis]) : 0;
    }
  }

  /** Moves to the present: the wind may have grown since it was sampled. */
  void advanceTo(double timeS) {
    double ageS = timeS > sampleTimeS ? timeS - sampleTimeS : 0;
    for (int axis = 0; axis < 3; axis++) {
      double left = slackAtSample[axis] - rates[axis] * ageS;
      slack[axis] = left > 0 ? left : 0;
      tauS[axis] = left > 0 ? left / rates[axis] : 0;
    }
  }

  double slack(int axis) {
    return slack[axis];
  }

  /** Infinite for the naive method, whose wind never grows. */
  double tauS(int axis) {
    return tauS[axis];
  }
}
