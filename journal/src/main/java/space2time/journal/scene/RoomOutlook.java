package space2time.journal.scene;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import space2time.filter.Method;
import space2time.filter.room.FreeSpace;
import space2time.filter.room.RoomFilter;
import space2time.filter.room.RoomProblem;
import space2time.filter.room.RoomSite;
import space2time.filter.room.RoomValues;
import space2time.filter.room.RouteMap;
import space2time.filter.room.RoutePlanner;
import space2time.flight.Phase;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/**
 * What lay ahead of a drone on one tick: where it would have stopped, and its route. A tick records
 * neither, so both are worked out again from its state, wind and goal. They are for drawing, and
 * may differ a little from what the flight logic had. An instance belongs to one thread.
 */
public final class RoomOutlook {
  private static final List<TickField> STATE =
      List.of(
          TickField.X,
          TickField.Y,
          TickField.Z,
          TickField.VX,
          TickField.VY,
          TickField.VZ,
          TickField.PITCH,
          TickField.TILT_Y,
          TickField.TILT_RATE_X,
          TickField.TILT_RATE_Y,
          TickField.LIFT);
  private static final List<TickField> WIND =
      List.of(TickField.WIND_X, TickField.WIND_Y, TickField.WIND_Z);
  private static final List<TickField> RATE =
      List.of(TickField.WIND_RATE_X, TickField.WIND_RATE_Y, TickField.WIND_RATE_Z);
  private static final List<TickField> GOAL =
      List.of(TickField.GOAL_X, TickField.GOAL_Y, TickField.GOAL_Z);

  /** Corners nearer together than this are drawn as one. */
  private static final double SAME_CORNER_M = 0.05;

  private final RoomSite site;
  private final Method method;
  private final RoomValues values;
  private final RouteMap map;
  private final RoomFilter filter;
  private final RoutePlanner planner;

  /**
   * Queries a fork of {@code values}.
   *
   * @param placed the routes with the furniture placed; null for the room as the site lists it
   */
  public RoomOutlook(RoomSite site, Method method, RoomValues values, @Nullable RouteMap placed) {
    this.site = site;
    this.method = method;
    this.values = values.fork();
    map = placed == null ? site.routeMap(method, values) : placed;
    filter = new RoomFilter(site, method, this.values);
    planner = new RoutePlanner(map);
  }

  /** The same for another thread. */
  public RoomOutlook fork() {
    return new RoomOutlook(site, method, values, map);
  }

  public RoomProblem problem() {
    return site.problem();
  }

  public FreeSpace freeSpace() {
    return map.freeSpace();
  }

  /**
   * Whether the filter would enter a free box, which it does not if the drone could not settle
   * there.
   */
  public boolean isWideEnough(int box) {
    FreeSpace space = freeSpace();
    return method == Method.NONE
        || IntStream.range(0, 3)
            .allMatch(
                axis -> space.max(box, axis) - space.min(box, axis) >= filter.leastWidthM(axis));
  }

  public double margin() {
    return method == Method.NONE ? 0 : filter.margin();
  }

  /**
   * The box that the drone would stay in if it braked, as [least x, y, z, greatest x, y, z] from
   * its position. All are NaN if its state is unknown.
   */
  public double[] reach(TickRecord tick) {
    double[] state = read(tick, STATE);
    double[] wind = read(tick, WIND);
    double[] rate = read(tick, RATE);
    double floor = site.tuning(method).rateFloor();
    for (int axis = 0; axis < 3; axis++) {
      wind[axis] = Double.isFinite(wind[axis]) ? Math.abs(wind[axis]) : 0;
      rate[axis] = rate[axis] > floor ? rate[axis] : floor;
    }
    filter.observeWind(0, wind, wind, rate);
    filter.assess(0, state);
    // Ages the sample until it leaves the time that the filter had.
    double ageS = filter.timeToReturnS() - tick.get(TickField.TIME_TO_RETURN);
    if (ageS > 0) {
      filter.assess(ageS, state);
    }
    return IntStream.range(0, 6)
        .mapToDouble(
            face ->
                (face < 3 ? filter.reachMin(face) : filter.reachMax(face - 3)) - state[face % 3])
        .toArray();
  }

  /** The points of the route after the drone's own; none unless it is flying to a goal. */
  public List<double[]> route(TickRecord tick) {
    double[] at = read(tick, STATE);
    double[] goal = read(tick, GOAL);
    List<double[]> points = new ArrayList<>();
    if (tick.phase() != Phase.FLYING
        || !Double.isFinite(at[0] + at[1] + at[2] + goal[0] + goal[1] + goal[2])) {
      return points;
    }
    planner.clear();
    planner.setGoal(goal[0], goal[1], goal[2]);
    do {
      planner.update(at[0], at[1], at[2]);
    } while (planner.searching());
    for (int i = 0; i < planner.pointCount(); i++) {
      double[] point = {planner.point(i, 0), planner.point(i, 1), planner.point(i, 2)};
      if (i == planner.pointCount() - 1
          || Math.hypot(Math.hypot(point[0] - at[0], point[1] - at[1]), point[2] - at[2])
              > SAME_CORNER_M) {
        points.add(point);
        at = point;
      }
    }
    return points;
  }

  private static double[] read(TickRecord tick, List<TickField> fields) {
    return fields.stream().mapToDouble(tick::get).toArray();
  }
}
