package space2time.sim;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import space2time.daemon.service.Metrics;
import space2time.daemon.service.RefusedException;
import space2time.daemon.service.TickFeed;
import space2time.drivers.emulator.Emulator;
import space2time.drivers.emulator.World;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.config.BadInputException;
import space2time.filter.network.Evaluators;
import space2time.filter.site.Config;
import space2time.filter.site.Progress;
import space2time.flight.Failsafe;
import space2time.flight.Mission.Waypoint;
import space2time.flight.Phase;
import space2time.flight.TickRecord;
import space2time.journal.JournalDirectory;
import space2time.journal.JournalReader;
import space2time.journal.JournalWriter;
import space2time.journal.Replay;
import space2time.journal.Variation;
import space2time.sim.SoakReport.Flown;
import space2time.sim.SoakReport.Memory;
import space2time.sim.SoakReport.Replayed;

/**
 * Three flights of one pipeline in simulated time, each ten times as long as the last, with journal
 * and metrics attached and a battery that never runs down. Then each journal is replayed.
 */
public final class Soak {
  private static final double[] SHARES = {1 / 111.0, 10 / 111.0, 100 / 111.0};
  private static final int MEMORY_SAMPLES = 5;
  private static final long STAMP_WRAP_MS = 1 << 24;

  private final World world;
  private final Simulation simulation;
  private final Emulator emulator;
  private final Runnable readFeed;
  private final List<Waypoint> goals;
  private final double totalS;
  private final long uptimeAtStartMs;
  private final Progress progress;
  private final Set<Failsafe> failsafes = EnumSet.noneOf(Failsafe.class);
  private long ticksFlown;

  private Soak(
      Config config,
      Method method,
      JournalWriter journal,
      double totalS,
      long seed,
      Progress progress) {
    world = EmulatedWorld.of(config);
    this.totalS = totalS;
    this.progress = progress;
    TickFeed feed = new TickFeed(config);
    simulation = new Simulation(config, method, journal.values(), seed, journal.recorder(), feed);
    emulator = simulation.lab().emulator();
    Metrics metrics = new Metrics(simulation.control(), journal);
    readFeed = feed.reader(metrics::tick, metrics::setpointSent);
    goals = DemoFlight.mission(config, seed).waypoints();
    // However short the soak, the stamps wrap in its last flight.
    uptimeAtStartMs = Math.max(0, STAMP_WRAP_MS - Math.round(1000 * 0.9 * totalS));
    emulator.drone().setUptimeMs(uptimeAtStartMs);
  }

  /**
   * Flies for {@code hours} in all, and leaves three journals in {@code directory}.
   *
   * @throws RefusedException if a take-off is refused
   */
  public static SoakReport run(
      Config config,
      Method method,
      SafetyValues values,
      double hours,
      long seed,
      Path directory,
      Progress progress) {
    List<Flown> flights = new ArrayList<>();
    try (JournalWriter journal = JournalWriter.simulated(directory, config, method, values)) {
      Soak soak = new Soak(config, method, journal, 3600 * hours, seed, progress);
      for (double share : SHARES) {
        flights.add(soak.fly(share * soak.totalS));
      }
    }
    progress.report("flying", 1);
    List<Replayed> replays = new ArrayList<>();
    for (Path journal : new JournalDirectory(directory).journals()) {
      replays.add(
          replay(
              JournalReader.open(journal, config.loader()),
              flights.get(replays.size()).ticks(),
              progress));
    }
    return new SoakReport(flights, replays);
  }

  /** The same in a new directory under {@code scratch}, which is deleted when the process ends. */
  public static SoakReport runInScratch(
      Config config,
      Method method,
      SafetyValues values,
      double hours,
      long seed,
      Path scratch,
      Progress progress) {
    Evaluators.awaitWarm();
    try {
      Path directory = Files.createTempDirectory(scratch, "space2time-soak");
      // A hook, so that Ctrl-C too gives the space back.
      Runtime.getRuntime().addShutdownHook(new Thread(new JournalDirectory(directory)::discard));
      return run(
          config.with(List.of("journal.keep_flights=0")),
          method,
          values,
          hours,
          seed,
          directory,
          progress);
    } catch (IOException e) {
      throw BadInputException.cannot("keep journals", scratch, e);
    }
  }

  private Flown fly(double durationS) {
    long ticksBefore = takeOff();
    double startS = simulation.timeS();
    double minClearanceM = Double.POSITIVE_INFINITY;
    Memory most = new Memory(0, 0);
    int samples = 0;
    int goal = 0;
    double goalEndS = startS;
    while (simulation.timeS() < startS + durationS && tick().phase() == Phase.FLYING) {
      if (simulation.timeS() >= goalEndS) {
        Waypoint next = goals.get(goal++ % goals.size());
        simulation.control().goTo(next.goal());
        goalEndS += next.durationS();
        emulator.drone().setCharge(1);
        progress.report("flying", Math.min(0.999, simulation.timeS() / totalS));
      }
      if (simulation.timeS() - startS >= (samples + 1) * durationS / MEMORY_SAMPLES) {
        samples++;
        most = most.max(Memory.now());
      }
      minClearanceM =
          Math.min(
              minClearanceM,
              world.clearanceM(emulator.body().x(), emulator.body().y(), emulator.body().z()));
    }
    double endS = simulation.timeS();
    simulation.control().land();
    while (tick().phase() != Phase.IDLE) {
      emulator.drone().setCharge(1);
    }
    long ticks = simulation.control().latest(new TickRecord()) - ticksBefore;
    return new Flown(
        endS - startS,
        ticks,
        wrapsBy(endS) - wrapsBy(startS),
        minClearanceM,
        List.copyOf(failsafes),
        most);
  }

  /** Returns the number of ticks before the flight. */
  private long takeOff() {
    simulation.awaitReady();
    failsafes.clear();
    long ticksBefore = simulation.control().latest(new TickRecord());
    simulation.control().takeOff();
    TickRecord record = tick();
    while (record.phase() == Phase.PREFLIGHT || record.phase() == Phase.TAKEOFF) {
      record = tick();
    }
    if (!record.refusals().isEmpty()) {
      throw new RefusedException(
          "take-off refused: " + simulation.control().hardware().explain(record.refusals()));
    }
    return ticksBefore;
  }

  private TickRecord tick() {
    TickRecord record = simulation.tick();
    readFeed.run();
    failsafes.addAll(record.failsafes());
    sweep(++ticksFlown);
    return record;
  }

  /** Garbage is no leak, but it would make ever more of a large heap resident. */
  private static void sweep(long ticks) {
    if (ticks % 5000 == 0) {
      System.gc();
    }
  }

  private long wrapsBy(double timeS) {
    return (uptimeAtStartMs + Math.round(1000 * timeS)) / STAMP_WRAP_MS;
  }

  private static Replayed replay(JournalReader journal, long ticks, Progress progress) {
    Replay replay = new Replay(journal, Variation.NONE, progress);
    String task = "replaying " + ticks + " ticks";
    long[] done = {0};
    Memory[] atEnd = {new Memory(Double.NaN, Double.NaN)};
    long startNs = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    Replay.Result result =
        replay.run(
            (recorded, recomputed) -> {
              sweep(++done[0]);
              if (done[0] % 1000 == 0) {
                progress.report(task, Math.min(0.999, (double) done[0] / ticks));
              }
              if (recorded.phase() == Phase.IDLE) {
                atEnd[0] = Memory.now();
              }
            });
    double cpuS = (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - startNs) / 1e9;
    progress.report(task, 1);
    return new Replayed(
        result.ticks(), result.mismatches(), result.ending().truncated(), cpuS, atEnd[0]);
  }
}
