package space2time.bench;

import java.io.IOException;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.HdrHistogram.Histogram;
import org.agrona.IoUtil;
import org.openjdk.jmh.runner.RunnerException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import space2time.filter.config.Key;
import space2time.filter.network.SineNetwork;

/** {@code bench/run}. */
@Command(
    name = "bench/run",
    description = {
      "Times the network, the tick, the daemon, the solver and the trainer beside their peers, and"
          + " prints the tables of docs/performance.md. Leave the machine idle meanwhile."
    },
    footer = {"", "Example:", "  bench/run --quick --json"})
public final class Bench implements Callable<Integer> {
  private static final int ENDURANCE_S = 600;
  private static final List<Part> USUAL =
      List.of(Part.REACTION, Part.ROOMS, Part.PLANAR, Part.PARTS);

  /** What can be measured by itself. */
  enum Part {
    REACTION,
    ROOMS,
    PLANAR,
    PARTS,
    SOLVER
  }

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "PART",
      description =
          "Any of reaction, rooms, planar, parts and solver, which needs hj_reachability."
              + " By default the first four.")
  List<Part> parts = USUAL;

  @Option(names = "--quick", description = "Measures for less time, and solves shorter horizons.")
  boolean quick;

  @Option(names = "--json", description = "Prints the figures as one JSON object.")
  boolean json;

  @Option(
      names = "--endurance",
      description = "Instead, flies ten minutes with the live page open, and counts collections.")
  boolean endurance;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this help.")
  boolean help;

  private final Figures figures = new Figures();

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Bench()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException, RunnerException {
    // JMH passes on to standard output whatever its JVMs print, such as the Vector API's warning.
    PrintStream out = System.out;
    System.setOut(System.err);
    StringBuilder report = new StringBuilder();
    Path scratch = Files.createTempDirectory("space2time-bench");
    try {
      describeMachine();
      report.append(figures.fill("machine.md"));
      if (endurance) {
        new LiveFlight(50, 100, quick ? ENDURANCE_S / 10 : ENDURANCE_S, true)
            .measure(figures, "endurance_", scratch);
        report.append('\n').append(figures.fill("endurance.md"));
      } else {
        for (Part part : parts) {
          switch (part) {
            case REACTION -> measureReaction(scratch);
            case ROOMS -> measureRooms(scratch);
            case PLANAR -> measurePlanar(scratch);
            case PARTS -> measureParts(scratch);
            case SOLVER -> SolverPeer.measure(figures, quick, scratch);
          }
          report.append('\n').append(figures.fill(Key.label(part) + ".md"));
        }
      }
    } finally {
      IoUtil.delete(scratch.toFile(), true);
    }

    out.println(json ? figures.json.toString() : report.toString().strip());
    return 0;
  }

  private void measureReaction(Path scratch) throws IOException, InterruptedException {
    Reaction.measure(figures, quick ? 15 : 60, scratch);
    ratio("reaction_over_relay", "_p50", "reaction", "relay");
    ratio("reaction_over_relay", "_p99", "reaction", "relay");
  }

  private void measureRooms(Path scratch)
      throws IOException, InterruptedException, RunnerException {
    SineNetwork network = Workloads.roomNetwork().network();
    int points = BatchBenchmark.queriesOfATick();
    figures.put("room_layers", network.hiddenLayers());
    figures.put("room_width", network.width());
    figures.put("room_queries", points);
    Microbenchmarks jmh = new Microbenchmarks(figures, quick);
    Peers.measure(figures, List.of(new Peers.Job("room", network, points)), jmh.seconds, scratch);
    jmh.runRooms(points);
    ratio("peer_over_room_tick", "", "peer_room", "room_tick");
    ratio("swarm16_over_swarm1", "", "swarm16_tick", "swarm1_tick");
    ratio("obstacles200_over_20", "", "obstacles200_tick", "obstacles20_tick");
  }

  private void measurePlanar(Path scratch)
      throws IOException, InterruptedException, RunnerException {
    SineNetwork shipped = Workloads.shipped().network();
    figures.put("shipped_layers", shipped.hiddenLayers());
    figures.put("shipped_width", shipped.width());
    Microbenchmarks jmh = new Microbenchmarks(figures, quick);
    jmh.runQueries();
    Peers.measure(
        figures,
        List.of(
            new Peers.Job("shipped", shipped, Peers.Job.WITH_GRADIENT),
            new Peers.Job("large", Workloads.large(), Peers.Job.WITH_GRADIENT)),
        jmh.seconds,
        scratch);
    for (String pace : List.of("", "_paced")) {
      ratio("pytorch_over_tick", pace, "pytorch_shipped", "tick");
      ratio("pytorch_over_large", pace, "pytorch_large", "query_large");
      ratio("peer_over_tick", pace, "peer_shipped", "tick");
      ratio("peer_over_large", pace, "peer_large", "query_large");
      ratio("large_over_stream", pace, "query_large", "stream_large");
    }
  }

  private void measureParts(Path scratch)
      throws IOException, InterruptedException, RunnerException {
    Microbenchmarks jmh = new Microbenchmarks(figures, quick);
    jmh.runParts();
    jmh.runSynthesis();
    int flightS = quick ? 4 : 20;
    figures.putPercentiles("timer_50_lateness", bareTimer(50, flightS / 2.0));
    new LiveFlight(50, 100, flightS, false).measure(figures, "daemon_50_", scratch);
    figures.putPercentiles("timer_1000_lateness", bareTimer(1000, flightS));
    new LiveFlight(1000, 1000, flightS, false).measure(figures, "daemon_1000_", scratch);

    figures.put(
        "bytes_per_tick",
        Math.max(
            figures.get("daemon_50_bytes_per_tick"), figures.get("daemon_1000_bytes_per_tick")));
  }

  private void ratio(String name, String pace, String above, String below) {
    figures.put(name + pace, figures.get(above + pace + "_us") / figures.get(below + pace + "_us"));
  }

  /** A thread that only sleeps until each deadline: the best that a daemon can do here. */
  private static Histogram bareTimer(int hz, double seconds) {
    Latencies lateness = new Latencies(hz);
    long periodNs = 1_000_000_000 / hz;
    long dueNs = System.nanoTime() + periodNs;
    for (long endNs = dueNs + Math.round(1e9 * seconds); dueNs - endNs < 0; ) {
      long lateNs = System.nanoTime() - dueNs;
      if (lateNs < 0) {
        LockSupport.parkNanos(-lateNs);
      } else {
        lateness.recordLateness(lateNs);
        dueNs += (1 + lateNs / periodNs) * periodNs;
      }
    }
    return lateness.take();
  }

  private void describeMachine() throws IOException {
    Path cpuInfo = Path.of("/proc/cpuinfo");
    List<String> lines = Files.exists(cpuInfo) ? Files.readAllLines(cpuInfo) : List.of();
    figures
        .json
        .put(
            "command",
            "bench/run" + (endurance ? " --endurance" : "") + (quick ? " --quick" : "") + only())
        .put(
            "cpu",
            lines.stream()
                .filter(line -> line.startsWith("model name"))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst()
                .orElse(System.getProperty("os.arch")))
        .put("load", ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage())
        .put("cores", Runtime.getRuntime().availableProcessors())
        .put("vector_bits", NetworkBenchmark.LANES * Float.SIZE)
        .put("java", System.getProperty("java.version"));
  }

  private String only() {
    return parts.equals(USUAL)
        ? ""
        : " --only " + parts.stream().map(Key::label).collect(Collectors.joining(","));
  }
}
