package space2time.synthesis;

/** Exact confidence bounds on a probability. */
public final class Binomial {
  private Binomial() {}

  /** The Clopper-Pearson bound: the p at which this few events have probability {@code tail}. */
  public static double upperBound(int events, int trials, double tail) {
    double low = (double) events / trials;
    double high = 1;
    for (int i = 0; i < 50 && events < trials; i++) {
      double middle = (low + high) / 2;
      if (atMost(events, trials, middle) > tail) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  private static double atMost(int events, int trials, double p) {
    double logTerm = trials * Math.log1p(-p);
    double sum = Math.exp(logTerm);
    for (int k = 1; k <= events; k++) {
      logTerm += Math.log((trials - k + 1) * p / (k * (1 - p)));
      sum += Math.exp(logTerm);
    }
    return sum;
  }
}
