package space2time.drivers.link;

/** Decides that the drone's Kalman filter has settled: its variances hold still for a second. */
final class KalmanWatch {
  static final int VARIANCES = 4;

  private static final int STEADY_SAMPLES = 20;
  private static final double MAX_SPAN = 0.001;

  private final double[] lowest = new double[VARIANCES];
  private final double[] highest = new double[VARIANCES];
  private int steadySamples;

  void reset() {
    steadySamples = 0;
  }

  void add(double[] variances) {
    boolean steady = true;
    for (int i = 0; i < VARIANCES; i++) {
      lowest[i] = steadySamples == 0 ? variances[i] : Math.min(lowest[i], variances[i]);
      highest[i] = steadySamples == 0 ? variances[i] : Math.max(highest[i], variances[i]);
      steady &= highest[i] - lowest[i] < MAX_SPAN;
    }
    steadySamples = steady ? Math.min(steadySamples + 1, STEADY_SAMPLES) : 0;
  }

  boolean isSettled() {
    return steadySamples == STEADY_SAMPLES;
  }
}
