package space2time.filter.room;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RoutePlannerTest {
  private static final double STAND_OFF_M = RouteMap.DEFAULT_STAND_OFF_M;
  private static final double CELL_M = 0.2;

  private record Cell(int i, int j, int k) {}

  /** A point that moves 2 cm toward the planner's next point each tick. */
  private static final class Walk {
    final RoutePlanner planner;
    final Room room;
    final double[] at;
    final double[] next = new double[3];
    double lengthM;
    double leastClearanceM = Double.POSITIVE_INFINITY;

    Walk(RouteMap map, double... from) {
      planner = new RoutePlanner(map);
      room = map.freeSpace().room();
      at = from.clone();
    }

    Walk to(double... goal) {
      planner.setGoal(goal[0], goal[1], goal[2]);
      return finish();
    }

    Walk finish() {
      lengthM = 0;
      for (int tick = 0; tick < 3000; tick++) {
        planner.update(at[0], at[1], at[2]);
        if (planner.remainingM() < 1e-9) {
          return this;
        }
        Points.set(next, planner.next(0), planner.next(1), planner.next(2));
        double awayM = Points.distance(at, next);
        for (int axis = 0; axis < 3 && awayM > 0; axis++) {
          at[axis] += (next[axis] - at[axis]) * Math.min(1, 0.02 / awayM);
        }
        lengthM += Math.min(awayM, 0.02);
        leastClearanceM = Math.min(leastClearanceM, room.clearance(at[0], at[1], at[2]));
      }
      throw new AssertionError("stuck at " + Arrays.toString(at));
    }
  }

  private static Obstacle box(double x, double y, double z, double... size) {
    return new Obstacle("", Obstacle.Shape.BOX, new double[] {x, y, z}, size, 0);
  }

  private static RouteMap mapOf(Obstacle... obstacles) {
    return new RouteMap(
        new FreeSpace(
            new Room(new double[] {-3, -2, 0}, new double[] {3, 2, 2.5}, 0.06, List.of(obstacles))),
        STAND_OFF_M);
  }

  /** A wall on x = 0, with a door about y = 1. */
  private static RouteMap door(double widthM) {
    return mapOf(box(0, -1 - widthM / 2, 1, 0.1, 4, 4), box(0, 3 + widthM / 2, 1, 0.1, 4, 4));
  }

  @Test
  void passesADoorOfSeventyCentimetres() {
    Walk walk = new Walk(door(0.7), -2, -1, 1).to(2, -1, 1);
    assertThat(walk.planner.reachable()).isTrue();
    assertThat(walk.at).containsExactly(new double[] {2, -1, 1}, within(1e-6));
    assertThat(walk.leastClearanceM).isGreaterThan(STAND_OFF_M - 0.01);
    assertThat(walk.lengthM).isBetween(2 * Math.hypot(2, 1.91), 2 * Math.hypot(1.69, 2) + 0.8);
  }

  @Test
  void stopsAsNearAsIsSafeToAGoalThatItCannotReach() {
    Walk walk = new Walk(door(0.6), -2, 1, 1).to(2, -1, 1);
    assertThat(walk.planner.reachable()).isFalse();
    assertThat(walk.at).containsExactly(new double[] {-0.31, -1, 1}, within(1e-6));
    assertThat(walk.to(-1, 0, 1e9).at).containsExactly(new double[] {-1, 0, 2.24}, within(1e-6));
    assertThat(walk.to(Double.NaN, 0, 1).planner.reachable()).isFalse();
    assertThat(walk.at).containsExactly(new double[] {-1, 0, 2.24}, within(1e-6));
  }

  @Test
  void goesRoundAGapThatKeepsTheStandOffButIsTooNarrowForTheFilter() {
    Walk walk =
        new Walk(mapOf(box(0, 0.8, 1, 0.1, 1, 4), box(0, -0.8, 1, 0.1, 1, 4)), -2, 0, 1)
            .to(2, 0, 1);
    assertThat(walk.lengthM).isGreaterThan(2 * Math.hypot(2, 1.5));
  }

  @Test
  void findsItsWayAgainAfterAPush() {
    Walk walk = new Walk(door(0.7), 1, -1, 1).to(2, -1, 1);
    Points.set(walk.at, -0.12, -1, 0);
    assertThat(walk.finish().at).containsExactly(new double[] {2, -1, 1}, within(1e-6));
    assertThat(walk.lengthM).isGreaterThan(4);
  }

  @Test
  void landsBesideTheTableBelowOrSaysThatThereIsNoFloor() {
    Walk walk = new Walk(mapOf(box(0, 0, 0.4, 2, 1, 0.8)), 0.1, 0.2, 1.5);
    walk.planner.setGoalToLand();
    assertThat(walk.finish().at).containsExactly(new double[] {0.1, 0.76, 1.5}, within(1e-6));
    assertThat(walk.planner.reachable()).isTrue();

    Walk overStage = new Walk(mapOf(box(0, 0, 0.4, 9, 9, 0.8)), 0.1, 0.2, 1.5);
    overStage.planner.setGoalToLand();
    assertThat(overStage.finish().planner.reachable()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void reachesWhatAFloodFillReachesByARouteAsShort(long seed) {
    Room room = RoomGenerator.room(seed, 14);
    RouteMap map = new RouteMap(new FreeSpace(room), STAND_OFF_M);
    // A ball of this clearance holds the cube that the planner keeps clear, with a cell to spare.
    Map<Cell, Double> shortest = shortestOnGrid(room, 0.5);
    List<Cell> cells = new ArrayList<>(shortest.keySet());
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < 60; i++) {
      Cell cell = cells.get(random.nextInt(cells.size()));
      Walk walk = new Walk(map, 0, 0, 1).to(centre(cell));
      assertThat(walk.planner.reachable()).isTrue();
      assertThat(walk.at).containsExactly(centre(cell), within(0.05));
      assertThat(walk.lengthM).isLessThan(1.2 * Objects.requireNonNull(shortest.get(cell)) + 0.01);
      assertThat(walk.leastClearanceM).isGreaterThan(0.75 * STAND_OFF_M);
    }
  }

  @Test
  void reachesDrawnGoalsAmongTwoHundredObstaclesWithoutAllocating() {
    RouteMap map = new RouteMap(new FreeSpace(RoomGenerator.room(5, 200)), STAND_OFF_M);
    Walk walk = new Walk(map, 0, 0, 1);
    SplittableRandom random = new SplittableRandom(5);
    double[] goal = new double[3];
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long leastBytes = Long.MAX_VALUE;
    for (int round = 0; round < 4; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      double worstMissM = 0;
      for (int i = 0; i < 10; i++) {
        map.drawGoal(random, walk.at, goal);
        worstMissM = Math.max(worstMissM, Points.distance(walk.to(goal).at, goal));
      }
      leastBytes = Math.min(leastBytes, threads.getCurrentThreadAllocatedBytes() - before);
      assertThat(worstMissM).isLessThan(1e-6);
    }
    // The JVM itself allocates when it first links a class, so one clean round is the evidence.
    assertThat(leastBytes).isZero();
    assertThat(walk.leastClearanceM).isGreaterThan(STAND_OFF_M / 2);
  }

  private static double[] centre(Cell cell) {
    return new double[] {cell.i() * CELL_M, cell.j() * CELL_M, 1 + cell.k() * CELL_M};
  }

  /**
   * Dijkstra's distances from [0, 0, 1], over cells that have this clearance and their 26
   * neighbours.
   */
  private static Map<Cell, Double> shortestOnGrid(Room room, double clearanceM) {
    Map<Cell, Double> settled = new LinkedHashMap<>();
    Map<Cell, Double> offered = new HashMap<>();
    PriorityQueue<Map.Entry<Cell, Double>> open = new PriorityQueue<>(Map.Entry.comparingByValue());
    open.add(Map.entry(new Cell(0, 0, 0), 0.0));
    while (!open.isEmpty()) {
      Map.Entry<Cell, Double> best = open.poll();
      Cell cell = best.getKey();
      double[] p = centre(cell);
      if (!settled.containsKey(cell) && room.clearance(p[0], p[1], p[2]) >= clearanceM) {
        settled.put(cell, best.getValue());
        for (int i = 0; i < 27; i++) {
          Cell next =
              new Cell(cell.i() + i % 3 - 1, cell.j() + i / 3 % 3 - 1, cell.k() + i / 9 - 1);
          double costM = best.getValue() + Points.distance(p, centre(next));
          if (costM < offered.getOrDefault(next, Double.POSITIVE_INFINITY)) {
            offered.put(next, costM);
            open.add(Map.entry(next, costM));
          }
        }
      }
    }
    return settled;
  }
}
