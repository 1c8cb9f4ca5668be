package space2time.bench;

import org.HdrHistogram.Histogram;
import org.HdrHistogram.SingleWriterRecorder;

/**
 * The latencies of something that should happen once a period. A stall skips periods, and so hides
 * the samples that would have shown it; these are put back. One thread records, without allocating,
 * and any may take the result.
 */
final class Latencies {
  private static final long LONGEST_NS = 60_000_000_000L;

  private final SingleWriterRecorder recorder = new SingleWriterRecorder(LONGEST_NS, 3);
  private final long periodNs;
  private long lastNs;
  private boolean started;

  Latencies(double hz) {
    periodNs = Math.round(1e9 / hz);
  }

  /** Records how long after its deadline something ran, and each later deadline that it missed. */
  void recordLateness(long latenessNs) {
    recorder.recordValueWithExpectedInterval(Math.min(LONGEST_NS, latenessNs), periodNs);
  }

  /**
   * Records the age of the newest input of an output. After a gap that input is fresh all the same,
   * so each period with no output adds its own input, which had to wait until now.
   */
  void recordAge(long nowNs, long ageNs) {
    long skipped = started ? Math.max(0, (nowNs - lastNs + periodNs / 2) / periodNs - 1) : 0;
    for (long k = 0; k <= skipped; k++) {
      recorder.recordValue(Math.min(LONGEST_NS, Math.max(0, ageNs) + k * periodNs));
    }
    lastNs = nowNs;
    started = true;
  }

  /** What was recorded since the last call. */
  Histogram take() {
    return recorder.getIntervalHistogram();
  }
}
