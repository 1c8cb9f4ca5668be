package space2time.synthesis.analysis;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Finds the unit of a file's times, and mends times that were taken on arrival. */
final class Timestamps {
  /** Intervals are averaged over this many rows, which is longer than a bunch. */
  private static final int SPAN = 48;

  private static final int LEAST_ROWS = 10;
  private static final List<String> UNITS = List.of("milliseconds", "microseconds", "nanoseconds");

  private Timestamps() {}

  /** How many of the file's units make a second, given that poses come at 10 to 500 Hz. */
  static double perSecond(double[] times, List<String> notes) {
    double interval = usualInterval(times);
    double perSecond = 1000;
    for (String unit : UNITS) {
      double intervalS = interval / perSecond;
      // Steps of 1 may be frame numbers. Finer units leave no such doubt.
      if (intervalS > (perSecond == 1000 ? 0.0015 : 0.0005) && intervalS < 0.11) {
        notes.add(
            String.format(
                Locale.ROOT,
                "Times are read as %s, which makes %.0f rows a second.",
                unit,
                1 / intervalS));
        return perSecond;
      }
      perSecond *= 1000;
    }
    return 1;
  }

  /**
   * Frames are taken evenly, but a network may deliver several at once. A frame was taken no later
   * than it arrived, and a period before the next, so times are moved back to meet both.
   */
  static void spreadBunches(double[] timesS, List<String> notes) {
    double periodS = usualInterval(timesS);
    long bunched =
        IntStream.range(1, timesS.length)
            .filter(i -> timesS[i] - timesS[i - 1] < 0.3 * periodS)
            .count();
    if (bunched < 0.1 * timesS.length || bunched == 0) {
      return;
    }
    for (int i = timesS.length - 2; i >= 0; i--) {
      // A period that is a little short keeps its error from adding up.
      timesS[i] = Math.min(timesS[i], timesS[i + 1] - 0.99 * periodS);
    }
    notes.add(
        String.format(
            Locale.ROOT,
            "%.0f%% of the time stamps come in bunches, as arrival times do, and were spread to %.0f Hz. Log the mocap system's own stamps if you can.",
            100.0 * bunched / timesS.length,
            1 / periodS));
  }

  /** The median of the mean intervals over runs of rows; NaN if there are too few. */
  private static double usualInterval(double[] times) {
    if (times.length < LEAST_ROWS) {
      return Double.NaN;
    }
    int span = Math.min(SPAN, times.length - 1);
    double[] means =
        IntStream.range(span, times.length)
            .mapToDouble(i -> (times[i] - times[i - span]) / span)
            .sorted()
            .toArray();
    return means[means.length / 2];
  }
}
