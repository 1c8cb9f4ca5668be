package space2time.filter;

/** The answer to one query, filled in place so that a tick allocates nothing. */
public final class ValueSample {
  /** V. Positive is safe. */
  public double value;

  /** dV/dtau, where tau is the time to go. */
  public double perTau;

  /** dV/dx, in the model's state order. */
  public final double[] gradient;

  public ValueSample(Dynamics dynamics) {
    gradient = new double[dynamics.size()];
  }
}
