package space2time.drivers.link;

/**
 * Judges the drone's Kalman filter by its variances, of which the first is the position's. It has
 * settled once they hold still for a second.
 */
final class KalmanWatch {
  static final int VARIANCES = 4;

  private static final int STEADY_SAMPLES = 20;
  private static final double MAX_SPAN = 0.001;

  /** A deviation of 0.1 m is never good enough, and one of 0.02 m always is. */
  private static final double MOST_POSITION_M2 = 0.01;

  private static final double SOUND_POSITION_M2 = 0.0004;

  /** Between the two, this growth shows that positions have stopped coming. */
  private static final double MOST_GROWTH = 4;

  /** The usual variance follows a rise by this factor a sample: it doubles in 7 s. */
  private static final double CREEP = 1.005;

  private final double[] lowest = new double[VARIANCES];
  private final double[] highest = new double[VARIANCES];
  private int steadySamples;
  private double positionM2 = Double.NaN;
  private double usualM2 = MOST_POSITION_M2;

  void reset() {
    steadySamples = 0;
  }

  void add(double[] variances) {
    positionM2 = variances[0];
    if (positionM2 > 0) {
      usualM2 = Math.min(positionM2, Math.min(MOST_POSITION_M2, CREEP * usualM2));
    }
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

  /** Whether something, such as a Lighthouse or Loco deck, is telling the filter where it is. */
  boolean knowsPosition() {
    return positionM2
        < Math.min(MOST_POSITION_M2, Math.max(SOUND_POSITION_M2, MOST_GROWTH * usualM2));
  }
}
