package space2time.filter.room;

import java.util.Arrays;

/**
 * A* over a {@link RouteMap}, in slices of bounded work. Each node is entered at one point: that of
 * its overlap with the node before which is nearest to where that one was entered. The chain of
 * nodes is then pulled taut. One thread; only the constructor allocates.
 */
final class RouteSearch {
  /**
   * Corners keep this much more than the stand-off where there is room, which also centres them in
   * doors.
   */
  private static final double COMFORT_M = 0.12;

  /**
   * Favours nodes nearer the end. Many nodes overlap at equal cost, and would otherwise all be
   * tried.
   */
  private static final double GREED = 1.1;

  private static final int TIGHTENING_SWEEPS = 24;

  /** Keeps corners that coincide from holding each other in place. */
  private static final double SOFTENING_M = 0.05;

  private static final int UNSEEN = -1;
  private static final int CLOSED = -2;

  private final RouteMap map;
  private final double[][] entry;
  private final double[] costM;
  private final double[] rank;
  private final int[] parent;

  /** A binary heap by rank, and each node's place in it. */
  private final int[] heap;

  private final int[] place;
  private int open;

  private final int[] chain;
  private final double[] end = new double[3];
  private final double[] trial = new double[3];
  private int last;

  RouteSearch(RouteMap map) {
    this.map = map;
    entry = new double[map.size()][3];
    costM = new double[map.size()];
    rank = new double[map.size()];
    parent = new int[map.size()];
    heap = new int[map.size()];
    place = new int[map.size()];
    chain = new int[map.size()];
  }

  /**
   * Starts from a node's point nearest to {@code from}. The end must lie in a node of the same
   * region.
   */
  void start(int node, double[] from, double[] to) {
    Points.copy(to, end);
    Arrays.fill(place, UNSEEN);
    open = 0;
    map.clamp(node, from, trial);
    offer(node, -1, 0);
  }

  /** Tries about this many edges, and says whether the end has been found. */
  boolean advance(int edges) {
    for (int tried = 0; tried < edges; tried += 1 + map.neighbours(last).length) {
      last = pop();
      if (map.squaredDistance(last, end) == 0) {
        return true;
      }
      for (int next : map.neighbours(last)) {
        if (place[next] != CLOSED) {
          map.clamp(next, entry[last], trial);
          offer(next, last, costM[last] + Points.distance(entry[last], trial));
        }
      }
    }
    return false;
  }

  /**
   * Writes the route that was found, both ends included, and returns how many points it has. Each
   * leg lies within one node.
   */
  int route(double[][] points) {
    int count = 0;
    for (int node = last; node >= 0; node = parent[node]) {
      count++;
    }
    for (int node = last, i = count - 1; node >= 0; node = parent[node], i--) {
      chain[i] = node;
      Points.copy(entry[node], points[i]);
    }
    Points.copy(end, points[count]);
    for (int sweep = 0; sweep < TIGHTENING_SWEEPS; sweep++) {
      for (int i = 1; i < count; i++) {
        tighten(points, sweep % 2 == 0 ? count - i : i);
      }
    }
    return count + 1;
  }

  /** The node that holds the leg from a point of the last {@link #route} to the next. */
  int nodeAfter(int point) {
    return chain[point];
  }

  /** Moves a corner toward the line between its neighbours, within the overlap of its two nodes. */
  private void tighten(double[][] points, int i) {
    double before = SOFTENING_M + Points.distance(points[i - 1], points[i]);
    double after = SOFTENING_M + Points.distance(points[i], points[i + 1]);
    for (int axis = 0; axis < 3; axis++) {
      double min = Math.max(map.min(chain[i - 1], axis), map.min(chain[i], axis));
      double max = Math.min(map.max(chain[i - 1], axis), map.max(chain[i], axis));
      double inset = Math.min(COMFORT_M, (max - min) / 2);
      double onLine =
          (after * points[i - 1][axis] + before * points[i + 1][axis]) / (before + after);
      points[i][axis] = Points.clamp(onLine, min + inset, max - inset);
    }
  }

  /** Enters a node at the trial point, if that is better than its entry so far. */
  private void offer(int node, int from, double reachedM) {
    double ranked = reachedM + GREED * Points.distance(trial, end);
    if (place[node] != UNSEEN && ranked >= rank[node]) {
      return;
    }
    Points.copy(trial, entry[node]);
    costM[node] = reachedM;
    rank[node] = ranked;
    parent[node] = from;
    int at = place[node] == UNSEEN ? open++ : place[node];
    for (; at > 0 && rank[heap[(at - 1) / 2]] > ranked; at = (at - 1) / 2) {
      put(heap[(at - 1) / 2], at);
    }
    put(node, at);
  }

  private int pop() {
    int first = heap[0];
    int moved = heap[--open];
    int at = 0;
    for (int child = 1; child < open; child = 2 * at + 1) {
      if (child + 1 < open && rank[heap[child + 1]] < rank[heap[child]]) {
        child++;
      }
      if (rank[heap[child]] >= rank[moved]) {
        break;
      }
      put(heap[child], at);
      at = child;
    }
    put(moved, at);
    place[first] = CLOSED;
    return first;
  }

  private void put(int node, int at) {
    heap[at] = node;
    place[node] = at;
  }
}
