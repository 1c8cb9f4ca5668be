package space2time.filter.room;

import java.util.Arrays;
import java.util.Comparator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import space2time.filter.config.BadInputException;

/**
 * Where a drone can go and keep a stand-off from every surface, as a graph. Each node is a free
 * box, shrunk by the stand-off; two nodes are joined if they overlap. The filter works in the same
 * boxes, so it can fly what this graph joins. Immutable, and shared by all drones' planners. Only
 * the constructor allocates.
 */
public final class RouteMap {
  /** Leaves room for the filter's margin and for wind. */
  public static final double DEFAULT_STAND_OFF_M = 0.2;

  /**
   * What the filter needs with the default drone and wind, rounded up. A door 0.7 m wide has more.
   */
  public static final double DEFAULT_LEAST_WIDTH_M = 0.55;

  private static final int MAX_DRAWS = 10_000;

  private final FreeSpace space;
  private final double standOffM;
  private final double leastWidthM;

  /** Three numbers a node. */
  private final double[] min;

  private final double[] max;
  private final boolean[] onFloor;
  private final int[][] neighbours;
  private final int[] region;

  /** For the default drone and wind. */
  public RouteMap(FreeSpace space, double standOffM) {
    this(space, standOffM, DEFAULT_LEAST_WIDTH_M);
  }

  /**
   * In a room that is too tight for these two anywhere, the greatest that fit are used.
   *
   * @param standOffM kept between the drone's rim and each surface
   * @param leastWidthM boxes that are narrower along x or y are left out; see {@link
   *     RoomFilter#leastWidthM}
   */
  public RouteMap(FreeSpace space, double standOffM, double leastWidthM) {
    if (space.size() == 0) {
      throw new BadInputException(
          "the obstacles leave nowhere to fly; check their sizes and mocap bodies");
    }
    this.space = space;
    this.standOffM = Math.min(standOffM, space.greatestDepth() - Faces.SLACK_M);
    int[] deep =
        IntStream.range(0, space.size())
            .filter(box -> space.greatestDepth(box) >= this.standOffM)
            .toArray();
    double widestM = Arrays.stream(deep).mapToDouble(this::widthM).max().orElseThrow();
    this.leastWidthM = Math.max(2 * this.standOffM, Math.min(leastWidthM, widestM));
    int[] boxes =
        Arrays.stream(deep)
            .filter(this::isWideEnough)
            .boxed()
            .sorted(Comparator.comparingDouble(box -> space.min(box, 0)))
            .mapToInt(Integer::intValue)
            .toArray();
    min = new double[3 * boxes.length];
    max = new double[3 * boxes.length];
    onFloor = new boolean[boxes.length];
    for (int node = 0; node < boxes.length; node++) {
      for (int axis = 0; axis < 3; axis++) {
        min[3 * node + axis] = space.min(boxes[node], axis) + this.standOffM;
        max[3 * node + axis] = space.max(boxes[node], axis) - this.standOffM;
      }
      onFloor[node] = space.restsOn(boxes[node], space.room().min(2));
    }
    neighbours = join();
    region = labelRegions();
  }

  /** The same drone's routes in another room, such as this one with its furniture placed. */
  public RouteMap in(Room room) {
    return new RouteMap(new FreeSpace(room), standOffM, leastWidthM);
  }

  public FreeSpace freeSpace() {
    return space;
  }

  public double standOffM() {
    return standOffM;
  }

  /** No route passes where the drone's centre has less room than this from side to side. */
  public double leastWidthM() {
    return leastWidthM;
  }

  /** Whether a box of the free space has that room. */
  public boolean isWideEnough(int box) {
    return widthM(box) >= leastWidthM;
  }

  /** The number of nodes; at least 1. */
  public int size() {
    return onFloor.length;
  }

  public double min(int node, int axis) {
    return min[3 * node + axis];
  }

  public double max(int node, int axis) {
    return max[3 * node + axis];
  }

  /** Two nodes have the same region if a route joins them. */
  public int region(int node) {
    return region[node];
  }

  /** The region of the node nearest to a point, {@code [x, y, z]}. */
  public int regionAt(double[] point) {
    return region[nearest(point, -1, false)];
  }

  /** Writes a goal, drawn evenly from all that a drone at {@code from} can reach. */
  public void drawGoal(RandomGenerator random, double[] from, double[] goal) {
    int own = regionAt(from);
    Room room = space.room();
    int node = 0;
    for (int draw = 0; draw < MAX_DRAWS; draw++) {
      for (int axis = 0; axis < 3; axis++) {
        goal[axis] = room.min(axis) + random.nextDouble() * (room.max(axis) - room.min(axis));
      }
      node = nearest(goal, own, false);
      if (squaredDistance(node, goal) == 0) {
        return;
      }
    }
    clamp(node, goal, goal);
  }

  int[] neighbours(int node) {
    return neighbours[node];
  }

  /**
   * The node nearest to a point, or -1 if there is none of the kind: in one region unless that is
   * -1, and if asked with a clear drop to the floor.
   */
  int nearest(double[] point, int inRegion, boolean overFloor) {
    int nearest = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int node = 0; node < size() && least > 0; node++) {
      if ((inRegion < 0 || region[node] == inRegion) && (!overFloor || onFloor[node])) {
        double squared = squaredDistance(node, point);
        if (nearest < 0 || squared < least) {
          least = squared;
          nearest = node;
        }
      }
    }
    return nearest;
  }

  double squaredDistance(int node, double[] point) {
    double sum = 0;
    for (int axis = 0; axis < 3; axis++) {
      double off = point[axis] - Points.clamp(point[axis], min(node, axis), max(node, axis));
      sum += off * off;
    }
    return sum;
  }

  /** Writes the point of a node that is nearest to another point. */
  void clamp(int node, double[] point, double[] out) {
    for (int axis = 0; axis < 3; axis++) {
      out[axis] = Points.clamp(point[axis], min(node, axis), max(node, axis));
    }
  }

  private double widthM(int box) {
    return Math.min(space.max(box, 0) - space.min(box, 0), space.max(box, 1) - space.min(box, 1));
  }

  /** Nodes are sorted by their least x, so the search for a node's later neighbours stops early. */
  private int[][] join() {
    int[][] lists = new int[size()][8];
    int[] lengths = new int[size()];
    for (int a = 0; a < size(); a++) {
      for (int b = a + 1; b < size() && min(b, 0) <= max(a, 0); b++) {
        if (overlap(a, b, 1) && overlap(a, b, 2)) {
          append(lists, lengths, a, b);
          append(lists, lengths, b, a);
        }
      }
      lists[a] = Arrays.copyOf(lists[a], lengths[a]);
    }
    return lists;
  }

  private boolean overlap(int a, int b, int axis) {
    return min(a, axis) <= max(b, axis) && min(b, axis) <= max(a, axis);
  }

  private static void append(int[][] lists, int[] lengths, int node, int neighbour) {
    if (lengths[node] == lists[node].length) {
      lists[node] = Arrays.copyOf(lists[node], 2 * lengths[node]);
    }
    lists[node][lengths[node]++] = neighbour;
  }

  private int[] labelRegions() {
    int[] labels = new int[size()];
    Arrays.fill(labels, -1);
    int[] stack = new int[size()];
    for (int first = 0; first < size(); first++) {
      int depth = 0;
      if (labels[first] < 0) {
        labels[first] = first;
        stack[depth++] = first;
      }
      while (depth > 0) {
        for (int next : neighbours[stack[--depth]]) {
          if (labels[next] < 0) {
            labels[next] = first;
            stack[depth++] = next;
          }
        }
      }
    }
    return labels;
  }
}
