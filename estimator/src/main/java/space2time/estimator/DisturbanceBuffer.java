package space2time.estimator;

import java.util.Arrays;

/**
 * Turns disturbance samples into the magnitude and rate that the safety filter assumes (line 2 of
 * the paper's algorithm, as detailed in its last appendix).
 *
 * <pre>
 * rise(k)  = max(0, (|d(k)| - |d(k-1)|) / (t(k) - t(k-1)))
 * rate     = min(maxRate, max(rateFloor, rise(k), ..., rise(k-H+1)))
 * </pre>
 *
 * <p>One thread owns an instance. The arrays it returns are its own: they change with the next
 * sample and must not be written to.
 */
public final class DisturbanceBuffer {
  /** Rounding must not count a wind that sits exactly on its limit as a violation. */
  private static final double SLACK = 1e-9;

  private final int horizon;
  private final double maxMagnitude;
  private final double maxRate;
  private final double rateFloor;
  private final double[][] magnitudeHistory;
  private final double[][] riseHistory;
  private final double[] magnitudes;
  private final double[] peaks;
  private final double[] rates;
  private int newest;
  private double lastSampleTimeS;
  private long boundViolations;
  private long rateViolations;

  /**
   * Makes an empty buffer.
   *
   * @param dimensions how many states are disturbed
   * @param horizon H, the number of samples over which the largest rate is kept
   * @param maxMagnitude d_max
   * @param maxRate the largest rate that the value function covers
   * @param rateFloor the least rate to assume, however steady the samples are
   */
  public DisturbanceBuffer(
      int dimensions, int horizon, double maxMagnitude, double maxRate, double rateFloor) {
    if (dimensions < 1 || horizon < 1) {
      throw new IllegalArgumentException(
          "dimensions and horizon must be at least 1, not " + dimensions + " and " + horizon);
    }
    this.horizon = horizon;
    this.maxMagnitude = Require.nonNegative("maxMagnitude", maxMagnitude);
    this.maxRate = Require.nonNegative("maxRate", maxRate);
    this.rateFloor = Require.nonNegative("rateFloor", rateFloor);
    magnitudeHistory = new double[dimensions][horizon];
    riseHistory = new double[dimensions][horizon];
    magnitudes = new double[dimensions];
    peaks = new double[dimensions];
    rates = new double[dimensions];
    reset();
  }

  /** Forgets every sample and both counts. */
  public void reset() {
    for (int i = 0; i < magnitudes.length; i++) {
      Arrays.fill(magnitudeHistory[i], 0);
      Arrays.fill(riseHistory[i], 0);
    }
    Arrays.fill(magnitudes, 0);
    Arrays.fill(peaks, 0);
    Arrays.fill(rates, Math.min(rateFloor, maxRate));
    newest = 0;
    lastSampleTimeS = Double.NaN;
    boundViolations = 0;
    rateViolations = 0;
  }

  /**
   * Takes one signed sample. The first sample, and one no later than the last, has no rise. A
   * component that is not finite counts as d_max, and as a violation of the bound.
   */
  public void add(double timeS, double[] disturbance) {
    double intervalS = timeS - lastSampleTimeS;
    int previous = newest;
    newest = (newest + 1) % horizon;
    boolean aboveBound = false;
    boolean aboveRate = false;
    for (int i = 0; i < magnitudes.length; i++) {
      boolean known = Double.isFinite(disturbance[i]);
      double magnitude = known ? Math.abs(disturbance[i]) : maxMagnitude;
      double growth = magnitude - magnitudeHistory[i][previous];
      double rise = intervalS > 0 ? Math.max(0, growth / intervalS) : 0;
      aboveBound |= !known || magnitude > maxMagnitude + SLACK;
      aboveRate |= rise > rates[i] + SLACK;
      magnitudeHistory[i][newest] = magnitude;
      riseHistory[i][newest] = rise;
      magnitudes[i] = Math.min(magnitude, maxMagnitude);
      peaks[i] = Math.min(largest(magnitudeHistory[i]), maxMagnitude);
      rates[i] = Math.min(Math.max(largest(riseHistory[i]), rateFloor), maxRate);
    }
    boundViolations += aboveBound ? 1 : 0;
    rateViolations += aboveRate ? 1 : 0;
    lastSampleTimeS = timeS;
  }

  /** Returns the latest |d| per dimension, clipped to d_max. */
  public double[] magnitudes() {
    return magnitudes;
  }

  /** Returns the largest |d| of the last H samples, clipped to d_max: the naive method's bound. */
  public double[] peaks() {
    return peaks;
  }

  /** Returns the largest rise of the last H samples, raised to the floor and clipped. */
  public double[] rates() {
    return rates;
  }

  /** Returns the time of the latest sample, or NaN before the first. */
  public double lastSampleTimeS() {
    return lastSampleTimeS;
  }

  /** Returns how many samples exceeded d_max in some dimension. */
  public long boundViolations() {
    return boundViolations;
  }

  /** Returns how many samples rose faster than the rate that was assumed until they came. */
  public long rateViolations() {
    return rateViolations;
  }

  private static double largest(double[] values) {
    double largest = 0;
    for (double value : values) {
      largest = Math.max(largest, value);
    }
    return largest;
  }
}
