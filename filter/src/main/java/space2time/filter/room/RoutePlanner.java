package space2time.filter.room;

/**
 * Leads one drone to a goal round obstacles. Set a goal, call {@link #update} each tick, and fly
 * straight at {@link #next}.
 *
 * <p>An update does bounded work. A long search goes on over several, and the drone is told to wait
 * meanwhile. A drone that is pushed out of sight of its route gets a new one. The same calls give
 * the same answers, bit for bit. One thread; only the constructor allocates.
 */
public final class RoutePlanner {
  /** A goal counts as reachable if the route ends this near it. */
  private static final double REACH_M = 0.05;

  /**
   * A corner is passed when the next point is in plain sight, or from this near the next leg's
   * node.
   */
  private static final double CORNER_M = 0.05;

  /** While a route is found to a goal that moved less than this, the old one is followed. */
  private static final double SMALL_MOVE_M = 0.5;

  /** Bound the work of finding a way out of a gap. */
  private static final int MAX_SIGHTINGS = 64;

  private static final double FARTHEST_START_M = 1.5;

  private static final int EDGES_PER_UPDATE = 4000;
  private static final int CORNERS_PER_UPDATE = 3;

  private final RouteMap map;
  private final FreeSpace space;
  private final RouteSearch search;
  private final double[][] points;
  private final double[] position = new double[3];
  private final double[] goal = new double[3];
  private final double[] plannedGoal = new double[3];
  private final double[] end = new double[3];
  private final double[] trial = new double[3];
  private final double[] fromCube = new double[Faces.COUNT];
  private final double[] swept = new double[Faces.COUNT];
  private final double[] toCube = new double[Faces.COUNT];

  /** The route is points[at] to points[count - 1]. */
  private int at;

  private int count;
  private boolean hasGoal;
  private boolean landing;
  private boolean stale;
  private boolean searching;
  private boolean reachable = true;
  private double ownGapM;

  public RoutePlanner(RouteMap map) {
    this.map = map;
    space = map.freeSpace();
    search = new RouteSearch(map);
    points = new double[map.size() + 1][3];
  }

  /** Sets the goal. To repeat it each tick costs nothing. */
  public void setGoal(double x, double y, double z) {
    if (hasGoal && !landing && x == goal[0] && y == goal[1] && z == goal[2]) {
      return;
    }
    Points.set(goal, x, y, z);
    if (landing || !(Points.distance(goal, plannedGoal) < SMALL_MOVE_M)) {
      clear();
    }
    hasGoal = true;
    stale = true;
  }

  /**
   * Makes the goal the nearest point from which the drone can drop straight to clear floor. It is
   * chosen once, at the next update.
   */
  public void setGoalToLand() {
    if (!landing) {
      clear();
      hasGoal = true;
      landing = true;
      stale = true;
    }
  }

  /** Forgets goal and route. Until there is another goal, the next point is where the drone is. */
  public void clear() {
    hasGoal = false;
    landing = false;
    stale = false;
    searching = false;
    reachable = true;
    at = 0;
    count = 0;
  }

  /**
   * Follows the route from where the drone is now. A position that is not finite is passed over.
   */
  public void update(double x, double y, double z) {
    if (!Double.isFinite(x + y + z)) {
      return;
    }
    Points.set(position, x, y, z);
    if (!hasGoal) {
      return;
    }
    ownGapM = gap(position);
    if (!searching && (stale || !inSight(points[at], map.standOffM() / 4))) {
      plan();
    }
    if (searching && search.advance(EDGES_PER_UPDATE)) {
      searching = false;
      at = 0;
      count = search.route(points);
    }
    for (int i = 0; i < CORNERS_PER_UPDATE && at + 1 < count && isPastCorner(); i++) {
      at++;
    }
  }

  /** The point to fly straight at. */
  public double next(int axis) {
    return count == 0 ? position[axis] : points[at][axis];
  }

  /** Where the route ends: at the goal, or as near to it as the stand-off allows. */
  public double end(int axis) {
    return count == 0 ? position[axis] : end[axis];
  }

  /**
   * The length of the rest of the route; while it is being found, the straight distance to its end.
   */
  public double remainingM() {
    if (count == 0) {
      return 0;
    }
    double sum = Points.distance(position, points[at]) + Points.distance(points[count - 1], end);
    for (int i = at + 1; i < count; i++) {
      sum += Points.distance(points[i - 1], points[i]);
    }
    return sum;
  }

  /**
   * Whether the route ends at the goal, or for a landing above clear floor. It is known from the
   * first update.
   */
  public boolean reachable() {
    return reachable;
  }

  /** Whether the route is still being found. */
  public boolean searching() {
    return searching;
  }

  /** How many points are left, from the next to the last. */
  public int pointCount() {
    return count - at;
  }

  /** One of those points; 0 is the next. */
  public double point(int index, int axis) {
    return points[at + index][axis];
  }

  private boolean isPastCorner() {
    return map.squaredDistance(search.nodeAfter(at), position) < CORNER_M * CORNER_M
        || inPlainSight(points[at + 1]);
  }

  private void plan() {
    boolean lost = !stale;
    stale = false;
    Points.copy(goal, plannedGoal);
    if (!landing && inPlainSight(goal)) {
      Points.copy(goal, end);
      reachable = true;
      headFor(end);
      return;
    }
    int first = firstNode();
    chooseEnd(first);

    search.start(first, position, end);
    searching = true;
    if (lost || count == 0) {
      map.clamp(first, position, trial);
      headFor(trial);
    }
  }

  private void chooseEnd(int first) {
    double[] wanted = landing ? position : goal;
    int node = map.nearest(wanted, map.region(first), landing);
    map.clamp(node < 0 ? first : node, wanted, end);
    reachable = landing ? node >= 0 : Points.distance(end, goal) <= REACH_M;
    if (Double.isNaN(wanted[0] + wanted[1] + wanted[2])) {
      map.clamp(first, position, end);
    }
  }

  /** The nearest node in sight, which need not be the nearest for a drone in a narrow gap. */
  private int firstNode() {
    int nearest = map.nearest(position, -1, false);
    map.clamp(nearest, position, trial);
    if (inSight(trial, map.standOffM() / 4)) {
      return nearest;
    }
    double least = Double.POSITIVE_INFINITY;
    int tried = 0;
    for (int node = 0; node < map.size() && tried < MAX_SIGHTINGS; node++) {
      double squared = map.squaredDistance(node, position);
      if (squared < least && squared < FARTHEST_START_M * FARTHEST_START_M) {
        tried++;
        map.clamp(node, position, trial);
        if (inSight(trial, map.standOffM() / 4)) {
          least = squared;
          nearest = node;
        }
      }
    }
    return nearest;
  }

  private void headFor(double[] point) {
    Points.copy(point, points[0]);
    at = 0;
    count = 1;
  }

  /**
   * Whether the straight way to a point keeps the stand-off, and is nowhere narrower than the map
   * allows.
   */
  private boolean inPlainSight(double[] point) {
    return surround(fromCube, position)
        && surround(toCube, point)
        && space.isClear(fromCube, toCube, swept);
  }

  /**
   * Makes {@code box} the room that a route needs round a point, and says whether it lies within
   * the walls.
   */
  private boolean surround(double[] box, double[] point) {
    Room room = space.room();
    boolean within = true;
    for (int axis = 0; axis < 3; axis++) {
      double halfM = axis == 2 ? map.standOffM() : map.leastWidthM() / 2;
      box[axis] = halfM - point[axis];
      box[axis + 3] = halfM + point[axis];
      within &=
          -box[axis] >= room.min(axis) + room.droneRadiusM()
              && box[axis + 3] <= room.max(axis) - room.droneRadiusM();
    }
    return within;
  }

  private double gap(double[] point) {
    Faces.cube(fromCube, point[0], point[1], point[2], 0);
    return space.gapToObstacles(fromCube, map.standOffM());
  }

  /**
   * Whether the straight way to a point keeps a gap from all obstacles. It may start with the
   * smaller gap that the drone has now.
   */
  private boolean inSight(double[] point, double gapM) {
    Faces.cube(fromCube, position[0], position[1], position[2], Math.min(gapM, ownGapM));
    Faces.cube(toCube, point[0], point[1], point[2], gapM);
    return space.isClear(fromCube, toCube, swept);
  }
}
