package space2time.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import space2time.daemon.pipeline.PipelineHooks;
import space2time.filter.Method;
import space2time.flight.EventType;
import space2time.flight.FlightEvent;
import space2time.flight.Recorder;

class PoseLockTest {
  @Test
  void inSimulatedTimeTooEachTickFollowsItsPoseAtOnce() {
    List<Long> waitsNs = new ArrayList<>();
    Recorder watcher =
        new Recorder() {
          private long poseNs;

          @Override
          public void event(FlightEvent event) {
            if (event.type() == EventType.POSE) {
              poseNs = event.timeNs();
            } else if (event.type() == EventType.TICK && poseNs != 0) {
              waitsNs.add(event.timeNs() - poseNs);
            }
          }
        };
    Simulation simulation =
        new Simulation(
            Rig.SITE, Method.ADAPTIVE, Rig.NETWORK.open(), 1, watcher, PipelineHooks.NONE);
    simulation.awaitReady();
    simulation.control().takeOff();
    double endS = simulation.timeS() + 4;
    while (simulation.timeS() < endS) {
      simulation.tick();
    }
    assertThat(waitsNs).hasSizeBetween(199, 201).containsOnly(0L);
  }
}
