package space2time.synthesis.solver;

import java.util.Arrays;
import java.util.stream.IntStream;
import space2time.filter.network.Safetensors;
import space2time.filter.room.AxisGame;
import space2time.filter.room.AxisState;
import space2time.filter.room.Hold;
import space2time.filter.room.Queries;
import space2time.filter.room.RoomGrid;
import space2time.filter.room.RoomProblem;

/**
 * Solves a room's games by the method of characteristics.
 *
 * <p>Toward one face, more command or more wind never leaves the drone farther back. So best play
 * is known, full braking against the full wind, and a state's value is the peak of one trajectory.
 * With damping below 1 a cleverer pilot could gain a little, and the values err on the safe side.
 */
public final class RoomSolver {
  private static final double STEP_S = 0.02;
  private static final int[] NODES = {65, 15, 9, 11, 13};

  private final RoomProblem problem;
  private final Hold[] steps = new Hold[AxisGame.DIRECTIONS];

  /** Any thread may use a solver. */
  public RoomSolver(RoomProblem problem) {
    this.problem = problem;
    Arrays.setAll(steps, direction -> new Hold(problem.game(direction), STEP_S));
  }

  /** Solves each node of each table. It takes about a second. */
  public RoomGrid solve() {
    return new RoomGrid(problem, IntStream.range(0, Queries.KINDS).mapToObj(this::table).toList());
  }

  /** The greatest travel from a state, or with {@code speed} the greatest speed, with no grid. */
  public double exact(AxisGame game, boolean speed, AxisState from) {
    AxisState state = new AxisState();
    state.set(from);
    double peak = speed ? state.speedMps : state.travelM;
    while (!isOver(game, state, speed ? 0 : state.speedMps)) {
      steps[game.direction()].play(state, game.brake(), state);
      peak = Math.max(peak, speed ? state.speedMps : state.travelM);
    }
    return peak;
  }

  /**
   * Whether the drone is not nearing the face, and brakes harder than any wind pushes, for good.
   */
  private static boolean isOver(AxisGame game, AxisState state, double speedMps) {
    return speedMps <= 0
        && game.acceleration(state.actuator) + game.windMax() < 0
        && state.actuatorRate < 0.01;
  }

  private Safetensors.Tensor table(int kind) {
    int[] shape = new int[Queries.COORDINATES];
    Arrays.setAll(shape, d -> Queries.uses(kind, d) ? NODES[d] : 1);
    int lines = shape[1] * shape[2] * shape[3] * shape[4];
    float[] data = new float[shape[0] * lines];
    IntStream.range(0, lines).parallel().forEach(line -> solveLine(kind, shape, line, data));
    return new Safetensors.Tensor(shape, data);
  }

  /** Nodes that differ only in speed share a trajectory, but for a term in speed times time. */
  private void solveLine(int kind, int[] shape, int line, float[] data) {
    AxisGame game = problem.game(kind % AxisGame.DIRECTIONS);
    double[] coordinates = new double[shape.length];
    for (int d = shape.length - 1, rest = line; d > 0; rest /= shape[d], d--) {
      coordinates[d] = node(rest % shape[d], shape[d]);
    }
    AxisState state = new AxisState();
    double[] speeds = new double[shape[0]];
    for (int i = 0; i < speeds.length; i++) {
      coordinates[0] = node(i, speeds.length);
      Queries.decode(game, coordinates, state);
      speeds[i] = state.speedMps;
    }
    state.speedMps = 0;
    if (Queries.asksSpeed(kind)) {
      data[line] = (float) exact(game, true, state);
      return;
    }
    double[] peaks = new double[speeds.length];
    for (int step = 1; !isOver(game, state, state.speedMps + game.speedMaxMps()); step++) {
      steps[game.direction()].play(state, game.brake(), state);
      for (int i = 0; i < speeds.length; i++) {
        peaks[i] = Math.max(peaks[i], state.travelM + speeds[i] * (step * STEP_S));
      }
    }
    for (int i = 0; i < speeds.length; i++) {
      data[i * (data.length / speeds.length) + line] = (float) peaks[i];
    }
  }

  private static double node(int index, int nodes) {
    return nodes == 1 ? 0 : 2.0 * index / (nodes - 1) - 1;
  }
}
