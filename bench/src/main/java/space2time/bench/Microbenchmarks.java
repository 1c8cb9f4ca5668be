package space2time.bench;

import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.Statistics;

/** Runs the JMH benchmarks, each in a JVM of its own with this one's flags, and keeps medians. */
final class Microbenchmarks {
  private static final int ITERATIONS = 5;
  private static final int SLICE_MS = 200;
  private static final int LEAST_SLICES = 20;
  private static final double QUICK_SHARE_OF_HORIZON = 0.1;

  private final Figures figures;
  private final boolean quick;

  /** How long each benchmark is measured. */
  final double seconds;

  Microbenchmarks(Figures figures, boolean quick) {
    this.figures = figures;
    this.quick = quick;
    seconds = quick ? 1 : 5;
  }

  /** The network and the tick, back to back and paced. */
  void runQueries() throws RunnerException {
    for (String name : new String[] {"tick", "queryShipped", "queryLarge", "streamLarge"}) {
      for (boolean paced : new boolean[] {false, true}) {
        ChainedOptionsBuilder options =
            (paced ? timed() : sliced()).param("scene", "canyon-6d").param("paced", "" + paced);
        RunResult result = run(name, options).iterator().next();
        String figure = snakeCase(name) + (paced ? "_paced" : "");
        Statistics times = result.getPrimaryResult().getStatistics();
        figures.put(figure + "_us", paced ? times.getPercentile(50) : quietestUs(result));
        figures.put(figure + "_mean_us", times.getMean());
        figures.put(figure + "_p99_us", times.getPercentile(99));
      }
    }
  }

  /** The ticks of rooms and swarms, and the network alone on a tick's batch of this size. */
  void runRooms(int points) throws RunnerException {
    Map<String, String> figureOf =
        Map.of(
            "room",
            "room",
            "drones1",
            "swarm1",
            "drones16",
            "swarm16",
            "obstacles20",
            "obstacles20",
            "obstacles200",
            "obstacles200");
    ChainedOptionsBuilder options =
        sliced().param("paced", "false").param("scene", figureOf.keySet().toArray(String[]::new));
    for (RunResult result : run("tick", options)) {
      String figure = figureOf.get(result.getParams().getParam("scene")) + "_tick";
      Statistics times = result.getPrimaryResult().getStatistics();
      figures.put(figure + "_us", quietestUs(result));
      figures.put(figure + "_p99_us", times.getPercentile(99));
    }
    RunResult batch = run("batch", sliced().param("points", "" + points)).iterator().next();
    figures.put("room_batch_us", quietestUs(batch));
  }

  /** The other parts of a flight. */
  void runParts() throws RunnerException {
    for (String name : new String[] {"estimator", "gridLookup", "qp"}) {
      figures.put(snakeCase(name) + "_us", medianUs(name, timed().mode(Mode.AverageTime)));
    }
    for (String name : new String[] {"ringHop", "ringHopSpinning"}) {
      figures.put(snakeCase(name) + "_us", medianUs(name, timed()));
    }
    figures.put("journal_append_us", medianUs("journalAppend", shots(5, 5)));
  }

  /** The solver and the trainer. A solve starts in a cold JVM, as a user's does. */
  void runSynthesis() throws RunnerException {
    double share = quick ? QUICK_SHARE_OF_HORIZON : 1;
    solve("solve4d", "solver_4d", SolverBenchmark.GRID_4D, share);
    solve("solve6d", "solver_6d", SolverBenchmark.GRID_6D, share);
    step("step", "solver", SolverBenchmark.GRID_4D, shots(quick ? 40 : 80, 21));
    step("stepTenfold", "solver_tenfold", SolverBenchmark.GRID_TENFOLD, shots(4, quick ? 3 : 11));
    figures.put("train_step_ms", medianUs("trainStep", shots(2, quick ? 1 : 5)) / 1e3);
  }

  private void solve(String name, String figure, SolverBenchmark.Grid grid, double share)
      throws RunnerException {
    figures.put(figure + "_horizon_s", share * grid.horizonS());
    figures.put(figure + "_s", medianUs(name, shots(0, 1).param("share", "" + share)) / 1e6);
  }

  private void step(
      String name, String figure, SolverBenchmark.Grid grid, ChainedOptionsBuilder options)
      throws RunnerException {
    figures.put(figure + "_cell_step_ns", medianUs(name, options) * 1e3 / grid.layout().cells());
    figures.put(figure + "_cell_bytes", grid.bytesPerCell());
  }

  /** With -Xbatch a hot method is compiled at once, however busy the machine. */
  private ChainedOptionsBuilder timed() {
    return shots(ITERATIONS, ITERATIONS)
        .jvmArgsAppend("-Xbatch")
        .warmupTime(TimeValue.milliseconds(quick ? 200 : 500))
        .measurementTime(TimeValue.milliseconds(Math.round(1000 * seconds / ITERATIONS)));
  }

  private ChainedOptionsBuilder sliced() {
    return timed()
        .measurementIterations((quick ? 1 : 2) * LEAST_SLICES)
        .measurementTime(TimeValue.milliseconds(SLICE_MS));
  }

  /**
   * The least median of any slice. A shared host runs at half its speed for seconds at a time,
   * which would otherwise decide a ratio. The peers are timed likewise.
   */
  private static double quietestUs(RunResult result) {
    return result.getAggregatedResult().getIterationResults().stream()
        .mapToDouble(slice -> slice.getPrimaryResult().getStatistics().getPercentile(50))
        .min()
        .orElseThrow();
  }

  private static ChainedOptionsBuilder shots(int warmUp, int measured) {
    return new OptionsBuilder().warmupIterations(warmUp).measurementIterations(measured);
  }

  private static double medianUs(String name, ChainedOptionsBuilder options)
      throws RunnerException {
    return run(name, options)
        .iterator()
        .next()
        .getPrimaryResult()
        .getStatistics()
        .getPercentile(50);
  }

  private static Collection<RunResult> run(String name, ChainedOptionsBuilder options)
      throws RunnerException {
    System.err.println("bench: " + name);
    options.include("Benchmark\\." + name + "$").forks(1).timeUnit(TimeUnit.MICROSECONDS);
    return new Runner(options.shouldFailOnError(true).verbosity(VerboseMode.SILENT).build()).run();
  }

  private static String snakeCase(String name) {
    return name.replaceAll("([A-Z])", "_$1").toLowerCase(Locale.ROOT);
  }
}
