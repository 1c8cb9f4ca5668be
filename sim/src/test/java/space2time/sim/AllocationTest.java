package space2time.sim;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import space2time.daemon.pipeline.Pipeline;
import space2time.daemon.pipeline.PipelineHooks;
import space2time.daemon.pipeline.PipelineHooks.Role;
import space2time.drivers.emulator.EmulatorServer;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.ValueFunction;
import space2time.filter.site.Config;
import space2time.flight.Phase;
import space2time.flight.Recorder;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.journal.JournalWriter;

/**
 * The optimising compiler charges some of its own work to whichever thread set it off. So these
 * flights run in a JVM without it, where the count is exact and no escape analysis hides an object.
 */
class AllocationTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final long LOOK_MS = 20;

  @Test
  @Timeout(180)
  void noWarmFlightAllocates(@TempDir Path scratch) throws IOException, InterruptedException {
    String home = System.getProperty("space2time.home");
    Path log = scratch.resolve("log");
    Process child =
        new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                "@" + home + "/jvm.options",
                "-XX:TieredStopAtLevel=1",
                "-Dspace2time.home=" + home,
                "-Dspace2time.cache=" + scratch,
                "-cp",
                System.getProperty("java.class.path"),
                AllocationTest.class.getName(),
                scratch.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      child.waitFor();
    } finally {
      child.destroyForcibly();
    }
    assertThat(Files.readAllLines(log))
        .contains(
            "canyon-6d: 0 bytes, LANDED",
            "room: 0 bytes, LANDED",
            "swarm: 0 bytes, LANDED",
            "threads: [0, 0, 0, 0] bytes, FLYING");
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    for (String site : List.of("canyon-6d", "room", "swarm")) {
      // The first time, a path loads its classes and constants.
      flyStepped(TestSites.shipped(site));
      System.out.println(site + ": " + flyStepped(TestSites.shipped(site)));
    }
    ValueFunction values = Rig.NETWORK.open();
    System.out.println("threads: " + flyOverUdpWithAJournal(values, Path.of(args[0], "journals")));
  }

  private static String flyStepped(Config site) {
    SafetyValues values = site.isRoom() ? site.readRoomNetwork().open() : Rig.NETWORK.open();
    Simulation simulation =
        new Simulation(site, Method.ADAPTIVE, values, 1, Recorder.NONE, PipelineHooks.NONE);
    simulation.awaitReady();
    new Crew(simulation, DemoFlight.USUAL.missions(site, 1), drone -> false, 0).takeOff();
    int drones = site.drones().size();
    Phase phase = Phase.PREFLIGHT;
    long before = THREADS.getCurrentThreadAllocatedBytes();
    while (phase != Phase.LANDED && simulation.timeS() < 60) {
      simulation.tick();
      // The first landing ends the count: the link then prepares that drone anew.
      for (int drone = 0; drone < drones && phase != Phase.LANDED; drone++) {
        phase = simulation.record(drone).phase();
      }
    }
    long bytes = THREADS.getCurrentThreadAllocatedBytes() - before;
    return bytes + " bytes, " + phase;
  }

  private static String flyOverUdpWithAJournal(ValueFunction values, Path journals)
      throws IOException, InterruptedException {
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
              List.of("drone.uri=" + server.droneUri(), "mocap.uri=" + server.mocapUri()));
      try (JournalWriter journal =
              JournalWriter.realTime(journals, config, Method.ADAPTIVE, values);
          Pipeline pipeline =
              Pipeline.start(config, Method.ADAPTIVE, values, journal.recorder(), hooks)) {
        await(pipeline, record -> record.failedChecks().isEmpty());
        pipeline.takeOff();
        double fromS =
            await(pipeline, record -> record.phase() == Phase.FLYING).get(TickField.TIME);
        long[] threads = ids.values().stream().mapToLong(Long::longValue).toArray();
        long[] bytes = THREADS.getThreadAllocatedBytes(threads);
        // Longer than any driver's keep-alive.
        Phase phase = await(pipeline, record -> record.get(TickField.TIME) > fromS + 1.2).phase();
        long[] after = THREADS.getThreadAllocatedBytes(threads);
        Arrays.setAll(bytes, i -> after[i] - bytes[i]);
        return Arrays.toString(bytes) + " bytes, " + phase;
      }
    }
  }

  private static TickRecord await(Pipeline pipeline, Predicate<TickRecord> wanted)
      throws InterruptedException {
    TickRecord record = new TickRecord();
    do {
      Thread.sleep(LOOK_MS);
      pipeline.latest(record);
    } while (!wanted.test(record));
    return record;
  }
}
