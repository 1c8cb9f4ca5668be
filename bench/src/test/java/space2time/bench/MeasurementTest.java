package space2time.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;
import space2time.flight.Phase;
import space2time.flight.TickRecord;

/** That the benchmarks measure what they say. */
class MeasurementTest {
  private static final long MS = 1_000_000;

  @Test
  void theTimedTicksAreThoseOfTheFlightAgainAndAgain() {
    TickBenchmark benchmark = new TickBenchmark();
    for (int i = 0; i < 2500; i++) {
      benchmark.stayAirborne();
      benchmark.tick(new Pace());
      TickRecord[] outcomes = benchmark.lastOutcomes();
      assertThat(outcomes[0].values()).isEqualTo(outcomes[1].values());
      assertThat(outcomes[0].phase()).isEqualTo(Phase.FLYING);
    }
  }

  @Test
  void aLateTickAlsoCountsForTheDeadlinesThatItMissed() {
    Latencies latencies = new Latencies(1000);
    latencies.recordLateness(10 * MS);
    Histogram histogram = latencies.take();
    assertThat(histogram.getTotalCount()).isEqualTo(10);
    assertThat(histogram.getMean()).isCloseTo(5.5 * MS, withinPercentage(1));
  }

  @Test
  void aStallShowsEvenIfThePoseAfterItIsFresh() {
    Latencies latencies = new Latencies(1000);
    for (long nowMs : new long[] {1, 2, 3, 13, 14}) {
      latencies.recordAge(nowMs * MS, MS / 2);
    }
    Histogram histogram = latencies.take();
    assertThat(histogram.getTotalCount()).isEqualTo(14);
    assertThat(histogram.getMaxValue()).isCloseTo(19 * MS / 2, withinPercentage(1));
  }
}
