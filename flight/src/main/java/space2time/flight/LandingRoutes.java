package space2time.flight;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import space2time.filter.Arena;
import space2time.filter.Arena.Box;

/**
 * The way from anywhere to a gate: a point just above a clear spot of floor. Dijkstra's algorithm
 * runs once, over a grid whose cells cost more near obstacles, from gates that cost more where they
 * are narrow. In flight a route is a chain of look-ups. Immutable.
 */
final class LandingRoutes {
  /** The height of a gate above the floor. */
  private static final double GATE_HEIGHT_M = 0.45;

  private static final double FINEST_CELL_M = 0.04;
  private static final double MOST_CELLS = 10_000;

  /** With this much room, a cell or a gate costs nothing extra. */
  private static final double AMPLE_ROOM_M = 0.5;

  /** The detour that is worth one more metre of room at a gate. */
  private static final double DETOUR_PER_ROOM = 15;

  private static final double HURRIED_DETOUR_PER_ROOM = 3;

  /** In wind, a landing misses its spot by up to this. */
  private static final double TOUCHDOWN_ERROR_M = 0.15;

  /** A spot from which the next take-off might be refused is the last resort. */
  private static final double TIGHT_COST = 100;

  /** The cost of a metre inside an obstacle, so that routes lead out of them and never through. */
  private static final double BLOCKED_COST = 1e4;

  private record Reached(int cell, double cost) {}

  private final Arena arena;
  private final Box limits;
  private final double cellM;
  private final int across;
  private final int up;
  private final double[] cost;
  private final int[] next;
  private final int[] gate;

  /** With {@code hurried}, the nearest gate serves however narrow it is. */
  LandingRoutes(Arena arena, LandingZones zones, boolean hurried) {
    this.arena = arena;
    limits = arena.limits();
    double widthM = limits.maxX() - limits.minX();
    double heightM = limits.maxZ() - limits.minZ();
    cellM = Math.max(FINEST_CELL_M, Math.sqrt(widthM * heightM / MOST_CELLS));
    across = (int) Math.ceil(widthM / cellM);
    up = (int) Math.ceil(heightM / cellM);
    cost = new double[across * up];
    next = new int[across * up];
    gate = new int[across * up];
    Arrays.fill(gate, -1);
    search(zones, limits.minZ() + Math.min(GATE_HEIGHT_M, heightM / 2), hurried);
  }

  /** Whether the arena has any clear spot of floor. */
  boolean exist() {
    return gate[0] >= 0;
  }

  /** The cell that holds a point, or the nearest one. */
  int cellAt(double xM, double zM) {
    int column = (int) Math.max(0, Math.min(across - 1, (xM - limits.minX()) / cellM));
    return across * (int) Math.max(0, Math.min(up - 1, (zM - limits.minZ()) / cellM)) + column;
  }

  /** The gate at the end of a cell's route. */
  int gateOf(int cell) {
    return gate[cell];
  }

  /** What is left of a cell's route, in metres of open air. */
  double remainingM(int cell) {
    return cost[cell];
  }

  /** A cell along a cell's route that can be flown to in a straight line. */
  int ahead(int cell) {
    double distanceM = Math.min(AMPLE_ROOM_M, arena.clearance(xM(cell), zM(cell)));
    int reached = cell;
    for (int step = 0; step < Math.max(2, distanceM / cellM); step++) {
      reached = next[reached];
    }
    return reached;
  }

  double xM(int cell) {
    return limits.minX() + (cell % across + 0.5) * cellM;
  }

  double zM(int cell) {
    int row = cell / across;
    return limits.minZ() + (row + 0.5) * cellM;
  }

  private void search(LandingZones zones, double gateZM, boolean hurried) {

    Arrays.fill(cost, Double.POSITIVE_INFINITY);
    PriorityQueue<Reached> frontier =
        new PriorityQueue<>(
            Comparator.comparingDouble(Reached::cost).thenComparingInt(Reached::cell));
    int firstGate = cellAt(limits.minX(), gateZM);
    for (int cell = firstGate; cell < firstGate + across; cell++) {
      if (zones.isClear(xM(cell), limits.minZ(), gateZM)) {
        double roomM = zones.room(xM(cell), limits.minZ(), gateZM);
        boolean tight = roomM < zones.clearanceM() + TOUCHDOWN_ERROR_M;
        cost[cell] =
            (hurried ? HURRIED_DETOUR_PER_ROOM : DETOUR_PER_ROOM)
                    * Math.max(0, AMPLE_ROOM_M - roomM)
                + (tight && !hurried ? TIGHT_COST : 0);
        next[cell] = cell;
        gate[cell] = cell;
        frontier.add(new Reached(cell, cost[cell]));
      }
    }
    while (!frontier.isEmpty()) {
      Reached reached = frontier.remove();
      if (reached.cost() == cost[reached.cell()]) {
        relaxNeighbours(reached.cell(), frontier);
      }
    }
  }

  private void relaxNeighbours(int cell, PriorityQueue<Reached> frontier) {
    double clearanceM = arena.clearance(xM(cell), zM(cell));
    double crowding = Math.max(1, AMPLE_ROOM_M / Math.max(1e-3, clearanceM));
    double costPerCell = cellM * Math.min(BLOCKED_COST, crowding * crowding);
    int column = cell % across;
    int row = cell / across;
    for (int i = Math.max(0, column - 1); i <= Math.min(across - 1, column + 1); i++) {
      for (int j = Math.max(0, row - 1); j <= Math.min(up - 1, row + 1); j++) {
        int neighbour = j * across + i;
        double total = cost[cell] + costPerCell * (i == column || j == row ? 1 : Math.sqrt(2));
        if (total < cost[neighbour]) {
          cost[neighbour] = total;
          next[neighbour] = cell;
          gate[neighbour] = gate[cell];
          frontier.add(new Reached(neighbour, total));
        }
      }
    }
  }
}
