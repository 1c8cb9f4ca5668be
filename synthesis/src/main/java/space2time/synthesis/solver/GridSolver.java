package space2time.synthesis.solver;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import space2time.filter.Arena;
import space2time.filter.Dynamics;
import space2time.filter.GridLayout;
import space2time.filter.Problem;

/**
 * Integrates {@code dV/dtau = max_u min_d grad V . (f + g u + d)} under the constraint, and under
 * the target in a reach-avoid game: Godunov flux, WENO3 derivatives, Heun steps.
 *
 * <p>The dynamics do not depend on position, so over a plane of positions every coefficient is one
 * number and the plane is one vector loop. Planes carry two ghost nodes on each side, and are
 * shared among the cores. One thread calls a solver.
 */
public final class GridSolver {
  private static final int GHOSTS = 2;
  private static final int WIDEST_VECTOR = 16;
  private static final int PLANES_PER_TASK = 32;
  private static final double COURANT = 0.9;

  private final GridLayout layout;
  private final Problem problem;
  private final Dynamics model;
  private final int columns;
  private final int rows;
  private final int rowFloats;
  private final int planeFloats;
  private final int planes;

  /** From a plane's start to its first real node. */
  private final int firstNode;

  /** From a plane's first real node to past its last. */
  private final int span;

  private final float[] clearance;
  private final float[] inTarget;
  private final float[] values;
  private final float[] halfway;
  private final Scratch[] scratches = new Scratch[Runtime.getRuntime().availableProcessors()];
  private boolean reachAvoid;

  /** Claims {@link #bytesNeeded} of memory. */
  public GridSolver(GridLayout layout) {
    this.layout = layout;
    problem = layout.problem();
    model = problem.dynamics();
    columns = layout.nodes(model.px());
    rows = layout.nodes(model.pz());
    rowFloats = columns + 2 * GHOSTS;
    planeFloats = (int) planeFloats(columns, rows);
    planes = layout.cells() / (columns * rows);
    firstNode = GHOSTS * rowFloats + GHOSTS;
    span = (rows - 1) * rowFloats + columns;
    Arena arena = problem.arena();
    clearance = overPositions(s -> arena.clearance(s[model.px()], s[model.pz()]));
    inTarget = overPositions(s -> -arena.target().distance(s[model.px()], s[model.pz()]));
    values = new float[Math.multiplyExact(planes, planeFloats)];
    halfway = new float[values.length];
    Arrays.setAll(scratches, core -> new Scratch());
  }

  /** The memory that a solver takes for these nodes, in bytes. */
  static double bytesNeeded(Dynamics model, int[] nodes) {
    double cells = Arrays.stream(nodes).asDoubleStream().reduce(1, (a, b) -> a * b);
    int columns = nodes[model.px()];
    int rows = nodes[model.pz()];
    return 2.0 * Float.BYTES * planeFloats(columns, rows) * cells / columns / rows;
  }

  private static long planeFloats(long columns, long rows) {
    return ((columns + 2 * GHOSTS) * (rows + 2 * GHOSTS) / WIDEST_VECTOR + 2) * WIDEST_VECTOR;
  }

  /** Sets V to the constraint, or in a reach-avoid game to min(target, constraint). */
  public void startAtBoundary(boolean reachAvoid) {
    this.reachAvoid = reachAvoid;
    forEachPlane(
        (plane, scratch) -> {
          Arrays.fill(scratch.sum, reachAvoid ? -Float.MAX_VALUE : Float.MAX_VALUE);
          constrain(plane, scratch, values);
        });
  }

  /** Sets V to an earlier {@link #snapshot}, in an avoid game. */
  public void startAt(short[] slice) {
    reachAvoid = false;
    forEachPlane(
        (plane, scratch) -> {
          for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
              scratch.sum[row * rowFloats + column] =
                  GridLayout.QUANTUM * slice[(plane * rows + row) * columns + column];
            }
          }
          constrain(plane, scratch, values);
        });
  }

  /** V as it stands, in the layout's order and quanta. */
  public short[] snapshot() {
    short[] slice = new short[layout.cells()];
    forEachPlane(
        (plane, scratch) -> {
          for (int row = 0; row < rows; row++) {
            int from = plane * planeFloats + firstNode + row * rowFloats;
            for (int column = 0; column < columns; column++) {
              int quanta = Math.round(values[from + column] / GridLayout.QUANTUM);
              slice[(plane * rows + row) * columns + column] =
                  (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, quanta));
            }
          }
        });
    return slice;
  }

  /**
   * Advances tau.
   *
   * @param windBound the wind's bound at each tau; it must not rise
   * @param stepDone hears the length of each step, in seconds
   */
  public void advance(
      double fromS, double toS, DoubleUnaryOperator windBound, DoubleConsumer stepDone) {
    int steps =
        (int) Math.ceil((toS - fromS) * nodesPerS(windBound.applyAsDouble(fromS)) / COURANT);
    double stepS = (toS - fromS) / steps;
    for (int step = 0; step < steps; step++) {
      double tauS = fromS + step * stepS;
      stage(values, 0, windBound.applyAsDouble(tauS), stepS, halfway);
      stage(halfway, 0.5f, windBound.applyAsDouble(tauS + stepS), stepS, values);
      stepDone.accept(stepS);
    }
  }

  /** The fastest that any state crosses nodes, summed over its dimensions. */
  private double nodesPerS(double windBound) {
    double[] state = new double[model.size()];
    double[] rising = new double[state.length];
    double[] falling = new double[state.length];
    double fastest = 0;
    for (int plane = 0; plane < planes; plane++) {
      layout.stateAt(plane * rows * columns, state);
      speeds(state, windBound, rising, falling);
      double sum = 0;
      for (int i = 0; i < state.length; i++) {
        sum += Math.max(Math.abs(rising[i]), Math.abs(falling[i])) / layout.spacing(i);
      }
      fastest = Math.max(fastest, sum);
    }
    return fastest;
  }

  /** Each state's speed under best play, where V rises with that state and where it falls. */
  private void speeds(double[] state, double windBound, double[] rising, double[] falling) {
    model.drift(state, rising);
    System.arraycopy(rising, 0, falling, 0, rising.length);
    for (int control = 0; control < 2; control++) {
      rising[model.controlState(control)] +=
          model.controlGain(control) * problem.controlMax(control);
      falling[model.controlState(control)] +=
          model.controlGain(control) * problem.controlMin(control);
    }
    for (int i = 0; i < model.windSize(); i++) {
      rising[model.windState(i)] -= windBound;
      falling[model.windState(i)] += windBound;
    }
  }

  private void stage(float[] in, float keep, double windBound, double stepS, float[] out) {
    forEachPlane(
        (plane, scratch) -> {
          speeds(scratch.state, windBound, scratch.rising, scratch.falling);
          Arrays.fill(scratch.sum, 0);
          for (int i = 0; i < model.size(); i++) {
            addFlux(in, plane, i, stepS / layout.spacing(i), scratch);
          }
          UpwindFlux.heunKernel(
              values, in, plane * planeFloats + firstNode, span, keep, scratch.sum);
          constrain(plane, scratch, out);
        });
  }

  private void addFlux(float[] v, int plane, int state, double sPerNode, Scratch scratch) {
    float rising = (float) (scratch.rising[state] * sPerNode);
    float falling = (float) (scratch.falling[state] * sPerNode);
    int from = plane * planeFloats + firstNode;
    int step = state == model.px() ? 1 : rowFloats;
    int below = GHOSTS;
    int above = GHOSTS;
    if (state != model.px() && state != model.pz()) {
      step = layout.stride(state) / (rows * columns) * planeFloats;
      below = layout.node(plane * rows * columns, state);
      above = layout.nodes(state) - 1 - below;
    }
    float up = Math.max(rising, falling);
    float down = -Math.min(rising, falling);
    if (up > 0) {
      UpwindFlux.slope(v, from, span, step, below, above, scratch.slopeUp);
    }
    if (down > 0) {
      UpwindFlux.slope(v, from, span, -step, above, below, scratch.slopeDown);
    }
    if (up > 0 && down > 0) {
      UpwindFlux.contestKernel(
          scratch.slopeUp, scratch.slopeDown, span, up, down, Math.signum(rising), scratch.sum);
    } else if (up > 0) {
      UpwindFlux.advectKernel(scratch.slopeUp, span, rising, falling, scratch.sum);
    } else if (down > 0) {
      UpwindFlux.advectKernel(scratch.slopeDown, span, -falling, -rising, scratch.sum);
    }
  }

  /** Bounds a plane's new values by target and constraint, stores them, and renews the ghosts. */
  private void constrain(int plane, Scratch scratch, float[] out) {
    float[] sum = scratch.sum;
    double vx = scratch.state[model.vx()];
    double vz = scratch.state[model.vz()];
    if (reachAvoid) {
      UpwindFlux.reachKernel(
          inTarget, (float) problem.arena().targetSpeedClearance(vx, vz), span, sum);
    }
    int first = plane * planeFloats + firstNode;
    UpwindFlux.avoidKernel(
        clearance, (float) problem.arena().speedClearance(vx, vz), span, sum, out, first);
    for (int row = 0; row < rows; row++) {
      extrapolate(out, first + row * rowFloats, -1);
      extrapolate(out, first + row * rowFloats + columns - 1, 1);
    }
    for (int column = 0; column < columns; column++) {
      extrapolate(out, first + column, -rowFloats);
      extrapolate(out, first + (rows - 1) * rowFloats + column, rowFloats);
    }
  }

  /** Past the walls V can only fall, whichever way it slopes at the edge. */
  private static void extrapolate(float[] v, int edge, int outward) {
    float fall = Math.abs(v[edge] - v[edge - outward]);
    v[edge + outward] = v[edge] - fall;
    v[edge + 2 * outward] = v[edge] - 2 * fall;
  }

  private float[] overPositions(ToDoubleFunction<double[]> function) {
    float[] plane = new float[planeFloats];
    double[] state = new double[model.size()];
    for (int cell = 0; cell < rows * columns; cell++) {
      layout.stateAt(cell, state);
      plane[cell / columns * rowFloats + cell % columns] = (float) function.applyAsDouble(state);
    }
    return plane;
  }

  /** One core's working arrays. */
  private final class Scratch {
    /** The plane's velocities and attitude. */
    final double[] state = new double[model.size()];

    final double[] rising = new double[model.size()];
    final double[] falling = new double[model.size()];
    final float[] slopeUp = new float[planeFloats];
    final float[] slopeDown = new float[planeFloats];
    final float[] sum = new float[planeFloats];
  }

  private interface PlaneWork {
    void run(int plane, Scratch scratch);
  }

  private void forEachPlane(PlaneWork work) {
    AtomicInteger taken = new AtomicInteger();
    Arrays.stream(scratches)
        .parallel()
        .forEach(
            scratch -> {
              int first;
              while ((first = taken.getAndAdd(PLANES_PER_TASK)) < planes) {
                for (int plane = first;
                    plane < Math.min(planes, first + PLANES_PER_TASK);
                    plane++) {
                  layout.stateAt(plane * rows * columns, scratch.state);
                  work.run(plane, scratch);
                }
              }
            });
  }
}
