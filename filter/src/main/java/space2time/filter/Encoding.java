package space2time.filter;

/**
 * How a query becomes a network's input, and its output o becomes V.
 *
 * <p>The input is [clock, state, parameters], each as (x - center) / scale. The clock is tau, as in
 * DeepReach, or with {@code slackClock} the wind still to come, tau times the rate, which has the
 * same range at every rate. A network that calls negative safe has a negative {@code outputScale}
 * and {@code outputOffset}.
 *
 * @param reachAvoid whether the boundary is min(target, constraint), or the constraint alone
 * @param parameterMin the least rate or bound that the network covers
 * @param parameterMax the greatest; equal to the least if the network has no parameter input
 */
public record Encoding(
    Form form,
    boolean reachAvoid,
    boolean slackClock,
    double[] center,
    double[] scale,
    double outputScale,
    double outputOffset,
    double parameterMin,
    double parameterMax) {

  /** DeepReach's output forms, with s the output's scale. */
  public enum Form {
    /** boundary + tau s o. */
    EXACT,
    /** boundary + s o. */
    DIFF,
    /** offset + s o. */
    VANILLA
  }

  /** The step of the difference that gives the boundary's slope in a query. */
  public static final double SLOPE_STEP = 1e-6;

  /** Checks that the numbers are usable. */
  public Encoding {
    boolean usable =
        form != null && center != null && scale != null && center.length == scale.length;
    for (int i = 0; usable && i < center.length; i++) {
      usable = Double.isFinite(center[i] + scale[i]) && scale[i] > 0;
    }
    if (!usable
        || !Double.isFinite(outputScale + outputOffset + parameterMax)
        || !(0 <= parameterMin && parameterMin <= parameterMax)) {
      throw new IllegalArgumentException(
          "each input needs a finite centre and a scale above 0, and the parameters a range");
    }
  }

  /** Writes the network's input. */
  public void encode(double[] state, double[] parameters, double tauS, float[] input) {
    for (int i = 0; i < center.length; i++) {
      double raw =
          i == 0
              ? tauS * clockRate(parameters)
              : i <= state.length ? state[i - 1] : parameters[i - 1 - state.length];
      input[i] = (float) ((raw - center[i]) / scale[i]);
    }
  }

  /** d(clock) / d(tau). */
  public double clockRate(double[] parameters) {
    return slackClock ? parameters[0] : 1;
  }

  /** dV / do. */
  public double gain(double tauS) {
    return form == Form.EXACT ? tauS * outputScale : outputScale;
  }

  /** V where the network's output is 0. */
  double base(Problem problem, double[] state) {
    return form == Form.VANILLA ? outputOffset : boundary(problem, state);
  }

  /** Turns the output and its gradient by the input into V and its derivatives. */
  public void decode(
      Problem problem,
      double[] state,
      double[] parameters,
      double tauS,
      float output,
      float[] inputGradient,
      ValueSample out) {
    double gain = gain(tauS);
    out.value = gain * output + base(problem, state);
    out.perTau =
        gain * inputGradient[0] * clockRate(parameters) / scale[0]
            + (form == Form.EXACT ? outputScale * output : 0);
    for (int i = 0; i < state.length; i++) {
      out.gradient[i] =
          gain * inputGradient[i + 1] / scale[i + 1]
              + (form == Form.VANILLA ? 0 : boundarySlope(problem, state, i, SLOPE_STEP));
    }
  }

  private double boundary(Problem problem, double[] state) {
    double constraint = problem.constraint(state);
    return reachAvoid ? Math.min(constraint, problem.target(state)) : constraint;
  }

  /** A central difference, which at a kink gives the mean of both sides. Restores the state. */
  public double boundarySlope(Problem problem, double[] state, int i, double step) {
    double x = state[i];
    state[i] = x + step;
    double above = boundary(problem, state);
    state[i] = x - step;
    double below = boundary(problem, state);
    state[i] = x;
    return (above - below) / (2 * step);
  }
}
