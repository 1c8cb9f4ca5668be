package space2time.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import space2time.filter.Arena;
import space2time.filter.GridLayout;
import space2time.filter.Problem;
import space2time.synthesis.solver.GridSolver;

/**
 * The grid solver beside hj_reachability, on the 4D canyon's grid or a quarter of it. The buildings
 * are left out, so that the exact answer is known; neither solver's work depends on them.
 */
final class SolverPeer {
  private static final double HORIZON_S = 1;

  private SolverPeer() {}

  /** Adds each solver's time and error. Writes to {@code scratch}. */
  static void measure(Figures figures, boolean quick, Path scratch)
      throws IOException, InterruptedException {
    Problem problem = Workloads.site("canyon-4d", "arena.boxes_m=[]").site().problem();
    int[] nodes = quick ? new int[] {48, 21, 29, 29} : SolverBenchmark.GRID_4D.nodes();
    figures.json.put(
        "solver_grid",
        Arrays.stream(nodes).mapToObj(String::valueOf).collect(Collectors.joining("×")));
    GridLayout layout = new GridLayout(problem, nodes);
    GridSolver solver = new GridSolver(layout);
    OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    // The first solve is the JIT's, as the peer's compilation is not timed either.
    for (int run = 0; run < 2; run++) {
      solver.startAtBoundary(false);
      write(solver.snapshot(), scratch.resolve("start"));
      long startNs = System.nanoTime();
      long startCpuNs = system.getProcessCpuTime();
      solver.advance(0, HORIZON_S, tauS -> problem.windMax(), stepS -> {});
      figures.put("solver_s", (System.nanoTime() - startNs) / 1e9);
      figures.put("solver_cpu_s", (system.getProcessCpuTime() - startCpuNs) / 1e9);
    }
    write(solver.snapshot(), scratch.resolve("ours"));
    Arena.Box walls = problem.arena().limits();
    double gravity = problem.dynamics().hoverThrust();
    Map<String, Object> game =
        Map.of(
            "nodes",
            layout.nodes(),
            "low",
            IntStream.range(0, 4).mapToDouble(problem::domainMin).toArray(),
            "high",
            IntStream.range(0, 4).mapToDouble(problem::domainMax).toArray(),
            "walls",
            new double[][] {{walls.minX(), walls.maxX()}, {walls.minZ(), walls.maxZ()}},
            "push",
            new double[][] {
              {gravity * problem.controlMin(0), gravity * problem.controlMax(0)},
              {problem.controlMin(1) - gravity, problem.controlMax(1) - gravity}
            },
            "wind",
            problem.windMax(),
            "horizon",
            HORIZON_S,
            "quantum",
            GridLayout.QUANTUM);
    JsonNode peer =
        Peers.runScript(
            "hj_solve.py",
            List.of(new ObjectMapper().writeValueAsString(game), scratch.toString()));
    figures.json.put("hj_version", peer.path("version").textValue());
    figures.put("solver_error_mm", peer.path("our_error_mm").asDouble(Double.NaN));
    for (String accuracy : List.of("low", "medium", "high", "very_high")) {
      for (String figure : List.of("s", "cpu_s", "error_mm")) {
        figures.put(
            "hj_" + accuracy + "_" + figure, peer.path(accuracy).path(figure).asDouble(Double.NaN));
      }
    }
  }

  private static void write(short[] values, Path file) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(Short.BYTES * values.length);
    bytes.asShortBuffer().put(values);
    Files.write(file, bytes.array());
  }
}
