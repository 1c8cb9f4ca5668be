package space2time.bench;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import space2time.filter.GridLayout;
import space2time.synthesis.solver.GridSolver;

/** The avoid game under the full wind, on all cores. */
@BenchmarkMode(Mode.SingleShotTime)
public class SolverBenchmark {
  /** The grids and horizons of the C prototype. */
  static final Grid GRID_4D = new Grid("canyon-4d", 5, 96, 41, 29, 29);

  static final Grid GRID_6D = new Grid("canyon-6d", 3, 64, 15, 7, 7, 25, 13);

  /** Ten times the cells of {@link #GRID_4D}. */
  static final Grid GRID_TENFOLD = new Grid("canyon-4d", 5, 171, 73, 52, 51);

  /** Shorter than any grid's stable step, and so solved in exactly one. */
  private static final double INSTANT_S = 1e-4;

  /** A site's problem on a grid. */
  record Grid(String site, double horizonS, int... nodes) {
    GridLayout layout() {
      return new GridLayout(Workloads.site(site).site().problem(), nodes);
    }

    /** What a solver takes from the heap, for each cell. */
    double bytesPerCell() {
      GridLayout layout = layout();
      ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
      long bytes = Long.MAX_VALUE;
      // The first solver of a process also pays for loading classes.
      for (int attempt = 0; attempt < 2; attempt++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        GridSolver solver = new GridSolver(layout);
        try {
          bytes = Math.min(bytes, threads.getCurrentThreadAllocatedBytes() - before);
        } finally {
          Reference.reachabilityFence(solver);
        }
      }
      return bytes / (double) layout.cells();
    }
  }

  /** A solver, at the boundary. */
  static class Solving {
    private final GridSolver solver;
    private final double wind;

    Solving(GridLayout layout) {
      solver = new GridSolver(layout);
      solver.startAtBoundary(false);
      wind = layout.problem().windMax();
    }

    final GridSolver advance(double seconds) {
      solver.advance(0, seconds, tauS -> wind, stepS -> {});
      return solver;
    }
  }

  /** Whole solves. */
  @State(Scope.Thread)
  public static class Horizons {
    /** How much of each horizon is solved. */
    @Param("1")
    public double share;

    private final GridLayout layout4d = GRID_4D.layout();
    private final GridLayout layout6d = GRID_6D.layout();
  }

  /** The 4D grid. */
  @State(Scope.Thread)
  public static class Plain extends Solving {
    public Plain() {
      super(GRID_4D.layout());
    }
  }

  /** Ten times the cells. */
  @State(Scope.Thread)
  public static class Tenfold extends Solving {
    public Tenfold() {
      super(GRID_TENFOLD.layout());
    }
  }

  @Benchmark
  public short[] solve4d(Horizons horizons) {
    return new Solving(horizons.layout4d).advance(horizons.share * GRID_4D.horizonS).snapshot();
  }

  @Benchmark
  public short[] solve6d(Horizons horizons) {
    return new Solving(horizons.layout6d).advance(horizons.share * GRID_6D.horizonS).snapshot();
  }

  @Benchmark
  public GridSolver step(Plain grid) {
    return grid.advance(INSTANT_S);
  }

  @Benchmark
  public GridSolver stepTenfold(Tenfold grid) {
    return grid.advance(INSTANT_S);
  }
}
