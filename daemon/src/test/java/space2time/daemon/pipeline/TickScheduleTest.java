package space2time.daemon.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Ten minutes of 50 Hz against mocap whose clock is 100 ppm fast and whose frames jitter. */
class TickScheduleTest {
  private static final long PERIOD_NS = 20_000_000;
  private static final long DURATION_NS = 600_000_000_000L;
  private static final int SETTLING_TICKS = 200;

  private record Tick(long atNs, boolean onPose) {}

  private static List<Tick> run(double mocapHz, double loss, long phaseNs) {
    SplittableRandom random = new SplittableRandom(1);
    TickSchedule schedule = new TickSchedule(PERIOD_NS, 0);
    List<Tick> ticks = new ArrayList<>();
    long nowNs = 0;
    for (long frame = 0; nowNs < DURATION_NS; frame++) {
      long poseNs = phaseNs + Math.round(frame * 0.9999e9 / mocapHz) + random.nextLong(300_000);
      while (schedule.deadlineNs() < poseNs) {
        nowNs = Math.max(nowNs, schedule.deadlineNs());
        assertThat(schedule.onClock(nowNs)).isNotEqualTo(TickSchedule.NO_TICK);
        ticks.add(new Tick(nowNs, false));
      }
      nowNs = poseNs;
      if (random.nextDouble() >= loss && schedule.onPoses(poseNs) != TickSchedule.NO_TICK) {
        ticks.add(new Tick(poseNs, true));
      }
    }
    return ticks;
  }

  private static LongSummaryStatistics gapsNs(List<Tick> ticks) {
    return IntStream.range(SETTLING_TICKS, ticks.size())
        .mapToLong(i -> ticks.get(i).atNs() - ticks.get(i - 1).atNs())
        .summaryStatistics();
  }

  @Test
  void aMultipleOfTheControlRateBringsOnEveryTickEvenly() {
    for (double mocapHz : new double[] {50, 100, 200}) {
      for (long phaseNs = 0; phaseNs < PERIOD_NS; phaseNs += 3_100_000) {
        List<Tick> ticks = run(mocapHz, 0, phaseNs);
        assertThat(ticks.stream().skip(SETTLING_TICKS).allMatch(Tick::onPose)).isTrue();
        assertThat(gapsNs(ticks).getMin()).isGreaterThan(19_600_000);
        assertThat(gapsNs(ticks).getMax()).isLessThan(20_400_000);
      }
    }
  }

  @Test
  void anyOtherFastRateBringsOnEveryTickToo() {
    for (double mocapHz : new double[] {120, 180, 240, 360}) {
      List<Tick> ticks = run(mocapHz, 0, 0);
      assertThat(ticks.stream().skip(SETTLING_TICKS).allMatch(Tick::onPose)).isTrue();
      assertThat(gapsNs(ticks).getMax()).isLessThan(25_400_000);
    }
  }

  @Test
  void theRateAndTheDeadlineHoldWhateverThePosesDo() {
    for (double mocapHz : new double[] {7, 30, 60, 100, 120, 1000}) {
      for (double loss : new double[] {0, 0.3, 1}) {
        LongSummaryStatistics gaps = gapsNs(run(mocapHz, loss, 0));
        assertThat(gaps.getAverage()).isBetween(0.998 * PERIOD_NS, 1.002 * PERIOD_NS);
        assertThat(gaps.getMax()).isLessThan(31_100_000);
        assertThat(gaps.getMin()).isGreaterThan(8_900_000);
      }
    }
  }

  @Test
  void aStallCostsOneLateTickAndNoBurst() {
    TickSchedule schedule = new TickSchedule(PERIOD_NS, 0);
    long nowNs = 10 * PERIOD_NS + 1;
    assertThat(schedule.onPoses(nowNs)).as("late since").isZero();
    assertThat(schedule.onClock(nowNs)).isEqualTo(TickSchedule.NO_TICK);
    assertThat(schedule.deadlineNs() - nowNs).isBetween(PERIOD_NS / 2, 3 * PERIOD_NS / 2);
  }
}
