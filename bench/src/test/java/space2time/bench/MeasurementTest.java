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
    benchmark.scene = "room";
    benchmark.recordFlight();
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

  @Test
  void eachPoseWaitsForTheNextSetpointAfterIt() {
    Wiretap.Stopwatch watch = new Wiretap.Stopwatch();
    watch.start(0);
    watch.start(20 * MS);
    watch.start(40 * MS);
    watch.stop(21 * MS);
    watch.stop(22 * MS);
    Histogram histogram = watch.take();
    assertThat(histogram.getTotalCount()).isEqualTo(2);
    assertThat(histogram.getMean()).isCloseTo(11.0 * MS, withinPercentage(1));
  }
}
