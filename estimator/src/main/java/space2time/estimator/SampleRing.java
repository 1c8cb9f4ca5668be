package space2time.estimator;

/** The latest samples of a signal with several channels, each held until the next. */
final class SampleRing {
  /** A little over a second at 1 kHz. */
  private static final int CAPACITY = 1024;

  private final int channels;
  private final double[] timesS = new double[CAPACITY];
  private final double[] values;
  private int newest;
  private int size;

  SampleRing(int channels) {
    this.channels = channels;
    values = new double[CAPACITY * channels];
  }

  void clear() {
    size = 0;
  }

  /** Returns the time of the newest sample, or minus infinity if there is none. */
  double newestTimeS() {
    return size == 0 ? Double.NEGATIVE_INFINITY : timesS[newest];
  }

  /** Appends a sample. One at the newest's time replaces it, and an older one is dropped. */
  void add(double timeS, double[] sample) {
    if (timeS > newestTimeS()) {
      newest = (newest + 1) & (CAPACITY - 1);
      size = Math.min(size + 1, CAPACITY);
    } else if (timeS < newestTimeS()) {
      return;
    }
    timesS[newest] = timeS;
    for (int c = 0; c < channels; c++) {
      values[newest * channels + c] = sample[c];
    }
  }

  /**
   * Writes the mean from {@code fromS} to a later {@code toS}; the oldest sample stands for all
   * time before it.
   *
   * @return the time of the newest sample that counted; minus infinity, and zeros, if empty
   */
  double mean(double fromS, double toS, double[] mean) {
    for (int c = 0; c < channels; c++) {
      mean[c] = 0;
    }
    double newestUsedS = Double.NEGATIVE_INFINITY;
    double perSpan = 1 / (toS - fromS);
    double endS = toS;
    for (int age = 0; age < size && endS > fromS; age++) {
      int slot = (newest - age) & (CAPACITY - 1);
      double startS = age == size - 1 || timesS[slot] < fromS ? fromS : timesS[slot];
      if (startS < endS) {
        double weight = (endS - startS) * perSpan;
        for (int c = 0; c < channels; c++) {
          mean[c] += weight * values[slot * channels + c];
        }
        newestUsedS = endS == toS ? timesS[slot] : newestUsedS;
        endS = startS;
      }
    }
    return newestUsedS;
  }
}
