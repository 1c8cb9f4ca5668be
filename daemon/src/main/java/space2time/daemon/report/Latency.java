package space2time.daemon.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramIterationValue;

/** The distribution of one delay over a flight. */
final class Latency {
  private static final int BINS = 40;
  private static final double LONGEST_S = 3600;

  private final String title;
  private final Histogram micros = new Histogram(3);

  Latency(String title) {
    this.title = title;
  }

  /** Takes a delay, unless it is unknown. */
  void add(double seconds) {
    if (Double.isFinite(seconds)) {
      micros.recordValue(Math.round(1e6 * Math.max(0, Math.min(LONGEST_S, seconds))));
    }
  }

  /** Appends bins of one round width from zero to the largest, unless there were no delays. */
  void writeTo(ArrayNode list) {
    if (micros.getTotalCount() == 0) {
      return;
    }
    long binUs = 10;
    for (int step = 0; binUs * BINS <= micros.getMaxValue(); step++) {
      binUs = step % 3 == 1 ? binUs * 5 / 2 : binUs * 2;
    }
    long[] counts = new long[BINS];
    for (HistogramIterationValue value : micros.recordedValues()) {
      counts[(int) (value.getValueIteratedTo() / binUs)] += value.getCountAtValueIteratedTo();
    }
    ObjectNode node = list.addObject().put("title", title).put("binMs", binUs / 1e3);
    Arrays.stream(counts).forEach(node.putArray("counts")::add);
    node.putObject("percentilesMs")
        .put("p50", micros.getValueAtPercentile(50) / 1e3)
        .put("p99", micros.getValueAtPercentile(99) / 1e3)
        .put("max", micros.getMaxValue() / 1e3);
  }
}
