package space2time.synthesis.analysis;

import java.util.Arrays;

/** A recorded signal with several channels, whose times increase. */
public final class Signal {
  private final int channels;
  private double[] timesS = new double[1024];
  private double[] values;
  private int size;

  Signal(int channels) {
    this.channels = channels;
    values = new double[timesS.length * channels];
  }

  /** Appends a sample, unless part of it is unknown or it is no later than the last. */
  public void add(double timeS, double... sample) {
    if (!Double.isFinite(timeS + Arrays.stream(sample).sum())
        || (size > 0 && timeS <= timesS[size - 1])) {
      return;
    }
    if (size == timesS.length) {
      timesS = Arrays.copyOf(timesS, 2 * size);
      values = Arrays.copyOf(values, 2 * size * channels);
    }
    timesS[size] = timeS;
    System.arraycopy(sample, 0, values, size++ * channels, channels);
  }

  int size() {
    return size;
  }

  double timeS(int index) {
    return timesS[index];
  }

  double value(int index, int channel) {
    return values[index * channels + channel];
  }

  double[] sample(int index) {
    return Arrays.copyOfRange(values, index * channels, (index + 1) * channels);
  }

  /** The index of the last sample at or before a time, or -1. */
  int indexAt(double timeS) {
    int found = Arrays.binarySearch(timesS, 0, size, timeS);
    return found >= 0 ? found : -found - 2;
  }

  /** The value of the last sample at or before a time, or NaN. */
  double heldAt(double timeS, int channel) {
    int index = indexAt(timeS);
    return index < 0 ? Double.NaN : value(index, channel);
  }

  /** The value between two samples; NaN outside the signal, or in a gap above {@code gapS}. */
  double interpolatedAt(double timeS, int channel, double gapS) {
    int index = indexAt(timeS);
    if (index < 0 || index + 1 == size || timesS[index + 1] - timesS[index] > gapS) {
      return Double.NaN;
    }
    double share = (timeS - timesS[index]) / (timesS[index + 1] - timesS[index]);
    return value(index, channel) + share * (value(index + 1, channel) - value(index, channel));
  }
}
