package space2time.filter;

/**
 * Turns the latest wind sample into a query: the value function's parameters, the time to return
 * and the bound on each wind component. With no sample it assumes the worst case. One thread.
 */
public final class WindOutlook {
  private final Problem problem;
  private final Method method;
  private final ValueFunction values;
  private final double[] parameters;
  private double sampleTimeS;
  private double tauAtSampleS;
  private double tauS;

  public WindOutlook(Method method, ValueFunction values) {
    this.problem = values.problem();
    this.method = method;
    this.values = values;
    this.parameters = new double[values.parameterCount()];
    reset();
  }

  /** Forgets the wind. */
  public void reset() {
    for (int i = 0; i < parameters.length; i++) {
      parameters[i] = values.roundUp(Double.POSITIVE_INFINITY);
    }
    sampleTimeS = 0;
    tauAtSampleS = 0;
    tauS = 0;
  }

  /** See {@link SafetyFilter#observeWind}. */
  public void observe(double timeS, double[] magnitude, double[] peak, double[] rate) {
    reset();
    if (method == Method.WORST_CASE
        || !Double.isFinite(timeS + largest(magnitude) + largest(peak) + largest(rate))) {
      return;
    }
    double[] measured = method == Method.NAIVE ? peak : rate;
    for (int i = 0; i < parameters.length; i++) {
      parameters[i] = values.roundUp(parameters.length == 1 ? largest(measured) : measured[i]);
    }
    if (method != Method.NAIVE) {
      // From the rounded rate, or the bound in the query would fall below the measured wind.
      sampleTimeS = timeS;
      tauAtSampleS = problem.horizonS();
      for (int i = 0; i < magnitude.length; i++) {
        tauAtSampleS = Math.min(tauAtSampleS, (problem.windMax() - magnitude[i]) / parameter(i));
      }
    }
  }

  /** Moves to the present: the wind may have grown since it was sampled. */
  public void advanceTo(double timeS) {
    tauS = Math.max(0, tauAtSampleS - Math.max(0, timeS - sampleTimeS));
  }

  /** The time until the wind may reach d_max. Always 0 for the naive and worst-case methods. */
  public double timeToReturnS() {
    return tauS;
  }

  /** The bound that the query assumes for one wind component. */
  public double bound(int component) {
    return method == Method.NAIVE
        ? parameter(component)
        : problem.windBound(parameter(component), tauS);
  }

  /** Queries the value function under this outlook. A naive game is read at its full horizon. */
  public void evaluate(double[] state, ValueSample out) {
    values.evaluate(state, parameters, queryTauS(), out);
    if (tauS == 0 && method != Method.PAPER) {
      out.perTau = 0;
    }
  }

  /** Adds the same query, of V alone, to a batch on this outlook's value function. */
  public void enqueue(double[] state, ValueBatch batch) {
    batch.add(state, parameters, queryTauS());
  }

  private double queryTauS() {
    return method == Method.NAIVE ? problem.horizonS() : tauS;
  }

  private double parameter(int component) {
    return parameters[parameters.length == 1 ? 0 : component];
  }

  private static double largest(double[] numbers) {
    double largest = 0;
    for (double number : numbers) {
      largest = Math.max(largest, number);
    }
    return largest;
  }
}
