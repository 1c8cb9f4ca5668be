package space2time.sim;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import space2time.daemon.pipeline.Pipeline;
import space2time.daemon.pipeline.PipelineHooks;
import space2time.daemon.pipeline.PipelineHooks.Role;
import space2time.drivers.emulator.EmulatorServer;
import space2time.filter.Method;
import space2time.filter.ValueFunction;
import space2time.filter.site.Config;
import space2time.flight.Phase;
import space2time.flight.Recorder;
import space2time.flight.TickRecord;
import space2time.journal.JournalWriter;

class AllocationTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final long PATIENCE_NS = 90_000_000_000L;

  /**
   * The JIT's own work is charged to the thread now and then, so the best of some flights counts.
   */
  @Test
  void aWarmFlightAllocatesNothingFromTakeoffToLanding() {
    ValueFunction values = Rig.NETWORK.open();
    JitWarmup.fly(Rig.SITE, Method.ADAPTIVE, values);
    long least = Long.MAX_VALUE;
    for (int seed = 1; seed <= 10 && least > 0; seed++) {
      Simulation simulation =
          new Simulation(
              Rig.SITE, Method.ADAPTIVE, values, seed, Recorder.NONE, PipelineHooks.NONE);
      simulation.awaitReady();
      simulation.control().fly(DemoFlight.mission(Rig.SITE, seed));
      long before = THREADS.getCurrentThreadAllocatedBytes();
      Phase phase = Phase.PREFLIGHT;
      while (phase != Phase.LANDED && simulation.timeS() < 60) {
        phase = simulation.tick().phase();
      }
      least = Math.min(least, THREADS.getCurrentThreadAllocatedBytes() - before);
      assertThat(phase).isEqualTo(Phase.LANDED);
    }
    assertThat(least).isZero();
  }

  /**
   * A loaded machine may cost a reconnection, which allocates, so each thread needs one clean
   * spell.
   */
  @Test
  void noFlightThreadAllocatesInAFlightOverUdpWithAJournal(@TempDir Path journals)
      throws IOException, InterruptedException {
    ValueFunction values = Rig.NETWORK.open();
    JitWarmup.fly(Rig.SITE, Method.ADAPTIVE, values);
    Map<Role, Long> ids = new ConcurrentHashMap<>();
    PipelineHooks hooks =
        new PipelineHooks() {
          @Override
          public void threadStarted(Role role) {
            ids.put(role, Thread.currentThread().getId());
          }
        };
    try (EmulatorServer server =
        new EmulatorServer(new EmulatedLab(Rig.SITE, 1).emulator(), 0, 0)) {
      server.start();
      Config config =
          Rig.SITE.with(
              List.of(
                  "drone.uri=" + server.droneUri(),
                  "mocap.uri=" + server.mocapUri(),
                  "failsafe.late_ticks_s=60"));
      try (JournalWriter journal =
              JournalWriter.realTime(journals, config, Method.ADAPTIVE, values);
          Pipeline pipeline =
              Pipeline.start(config, Method.ADAPTIVE, values, journal.recorder(), hooks)) {
        assertThat(cleanThreads(pipeline, ids)).containsExactly(Role.values());
      }
    }
  }

  private static Set<Role> cleanThreads(Pipeline pipeline, Map<Role, Long> ids)
      throws InterruptedException {
    Set<Role> clean = EnumSet.noneOf(Role.class);
    TickRecord record = new TickRecord();
    long endNs = System.nanoTime() + PATIENCE_NS;
    while (clean.size() < Role.values().length && System.nanoTime() - endNs < 0) {
      long ticks = pipeline.latest(record);
      boolean flying = record.phase() == Phase.FLYING;
      if (record.phase() == Phase.IDLE) {
        pipeline.takeOff();
      }
      Map<Role, Long> before = new ConcurrentHashMap<>();
      ids.forEach((role, id) -> before.put(role, THREADS.getThreadAllocatedBytes(id)));
      Thread.sleep(flying ? 500 : 50);
      if (flying && pipeline.latest(record) >= ticks + 10) {
        before.keySet().stream()
            .filter(role -> THREADS.getThreadAllocatedBytes(ids.get(role)) == before.get(role))
            .forEach(clean::add);
      }
    }
    return clean;
  }
}
