package space2time.daemon.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import space2time.filter.ConstraintValue;
import space2time.filter.Method;
import space2time.filter.site.Config;
import space2time.flight.EventType;
import space2time.flight.Recorder;
import space2time.journal.MadeUpFlight;
import space2time.sim.EmulatedLab;

class EventRingTest {
  @Test
  void aRequestThatIsHalfWrittenHoldsUpNoTickAndKeepsItsPlace() {
    Config config = MadeUpFlight.config();
    SteppedPipeline pipeline =
        new SteppedPipeline(
            config,
            Method.NONE,
            new ConstraintValue(config.site().problem()),
            new EmulatedLab(config, 1),
            Recorder.NONE,
            PipelineHooks.NONE);
    long claimed = pipeline.requests.claim(1);
    long ticks = 0;
    for (long ms = 0; ms < 200; ms++) {
      ticks += pipeline.step(ms * 1_000_000, false) ? 1 : 0;
    }
    assertThat(ticks).isBetween(10L, 11L);
    assertThat(pipeline.flights()).isZero();

    pipeline.requests.begin(claimed, 0, EventType.TAKEOFF, 200_000_000);
    pipeline.requests.publish(claimed, 1);
    pipeline.step(240_000_000, false);
    assertThat(pipeline.flights()).isOne();
  }

  @Test
  void pollingKeepsTheOrderOfClaimsAndFreesTheSlots() {
    EventRing ring = EventRing.polled();
    List<Long> times = new ArrayList<>();
    long slow = ring.claim(1);
    ring.offer(0, EventType.LAND, 2);
    ring.poll(event -> times.add(event.timeNs()));
    assertThat(times).isEmpty();
    ring.begin(slow, 0, EventType.TAKEOFF, 1);
    ring.publish(slow, 1);
    for (long time = 3; time <= 10_000; time++) {
      assertThat(ring.offer(0, EventType.LAND, time)).isTrue();
      ring.poll(event -> times.add(event.timeNs()));
    }
    assertThat(times).hasSize(10_000).isSorted();
  }
}
