package space2time.filter.room;

/**
 * Where the drone's centre may be, as overlapping axis-aligned boxes that are numbered from 0. The
 * drone's radius is already taken off, and no box can grow on any side. The same room always gives
 * the same boxes, bit for bit. Immutable. Only the constructor allocates.
 */
public final class FreeSpace {
  private final Room room;
  private final double[] walls;
  private final GrownObstacle[] obstacles;
  private final BoundingBoxes bounds;
  private final BoxIndex boxes;
  private final int maxNear;

  public FreeSpace(Room room) {
    this.room = room;
    walls = Faces.of(room, room.droneRadiusM());
    obstacles =
        room.obstacles().stream()
            .map(obstacle -> new GrownObstacle(obstacle, room.droneRadiusM()))
            .toArray(GrownObstacle[]::new);
    bounds = new BoundingBoxes(obstacles);
    boxes = BoxCover.of(walls, obstacles);
    maxNear = Math.max(1, boxes.greatestLength());
  }

  public Room room() {
    return room;
  }

  /** The number of boxes. It is 0 only if there is nowhere to fly, which no loaded site allows. */
  public int size() {
    return boxes.size();
  }

  public double min(int box, int axis) {
    return -boxes.face(box, axis);
  }

  public double max(int box, int axis) {
    return boxes.face(box, axis + 3);
  }

  /** The least distance from a point to a face of a box; negative outside it. */
  public double depth(int box, double x, double y, double z) {
    return boxes.spare(box, x, y, z, x, y, z);
  }

  /** The point's depth in the box that holds it best. */
  public double depth(double x, double y, double z) {
    int cell = boxes.cell(x, y, z);
    int[] list = boxes.list(cell);
    double best = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < boxes.length(cell); i++) {
      best = Math.max(best, depth(list[i], x, y, z));
    }
    return best >= 0 || size() == 0 ? best : depth(nearest(x, y, z), x, y, z);
  }

  /** The depth of a box's centre: half its least width. */
  public double greatestDepth(int box) {
    double least = Double.POSITIVE_INFINITY;
    for (int axis = 0; axis < 3; axis++) {
      least = Math.min(least, max(box, axis) - min(box, axis));
    }
    return least / 2;
  }

  /** The greatest depth of any point. */
  public double greatestDepth() {
    double best = 0;
    for (int box = 0; box < size(); box++) {
      best = Math.max(best, greatestDepth(box));
    }
    return best;
  }

  /** The most boxes that {@link #near} can give. */
  public int maxNear() {
    return maxNear;
  }

  /**
   * Writes the boxes that hold a point, or if none does the nearest, and returns how many. A point
   * beyond a wall, the floor or the ceiling is first moved onto it.
   */
  public int near(double x, double y, double z, int[] out) {
    double px = within(0, x);
    double py = within(1, y);
    double pz = within(2, z);
    int cell = boxes.cell(px, py, pz);
    int[] list = boxes.list(cell);
    int count = 0;
    for (int i = 0; i < boxes.length(cell) && count < out.length; i++) {
      if (depth(list[i], px, py, pz) >= -Faces.SLACK_M) {
        out[count++] = list[i];
      }
    }
    return count > 0 ? count : nearestOnly(px, py, pz, out);
  }

  /**
   * Of the boxes that {@link #near} gives, writes the {@code out.length} that hold the box from
   * {@code lo} to {@code hi} with most to spare, best first, and returns how many.
   */
  public int best(double x, double y, double z, double[] lo, double[] hi, int[] out) {
    double px = within(0, x);
    double py = within(1, y);
    double pz = within(2, z);
    int cell = boxes.cell(px, py, pz);
    int[] list = boxes.list(cell);
    int count = 0;
    double toBeat = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < boxes.length(cell); i++) {
      double spare = spare(list[i], lo, hi);
      if (spare > toBeat && depth(list[i], px, py, pz) >= -Faces.SLACK_M) {
        int at = count < out.length ? count++ : count - 1;
        for (; at > 0 && spare(out[at - 1], lo, hi) < spare; at--) {
          out[at] = out[at - 1];
        }
        out[at] = list[i];
        if (count == out.length) {
          toBeat = spare(out[count - 1], lo, hi);
        }
      }
    }
    return count > 0 ? count : nearestOnly(px, py, pz, out);
  }

  /**
   * Whether a box reaches down to a surface from {@link Room#surfaceBelow}. A drone that takes off
   * from that surface, or lands on it, may pass through the bottom of such a box and of no other.
   */
  public boolean restsOn(int box, double surfaceZ) {
    return min(box, 2) <= surfaceZ + room.droneRadiusM() + 1e-6;
  }

  /**
   * How far a box of {@link Faces} can grow on all sides before it meets an obstacle, up to {@code
   * enough}.
   */
  double gapToObstacles(double[] box, double enough) {
    double least = enough;
    for (int i = 0; i < obstacles.length; i++) {
      if (!bounds.isApart(i, box, enough)) {
        least = Faces.least(least, obstacles[i].gap(box, least));
      }
    }
    return least;
  }

  /**
   * Whether a cube of {@link Faces} can move straight between two places within the walls. {@code
   * swept} is scratch space.
   */
  boolean isClear(double[] from, double[] to, double[] swept) {
    for (int face = 0; face < Faces.COUNT; face++) {
      swept[face] = Math.max(from[face], to[face]);
    }
    for (int i = 0; i < obstacles.length; i++) {
      if (!bounds.isApart(i, swept, 0) && obstacles[i].blocks(from, to)) {
        return false;
      }
    }
    return true;
  }

  private double spare(int box, double[] lo, double[] hi) {
    return boxes.spare(box, lo[0], lo[1], lo[2], hi[0], hi[1], hi[2]);
  }

  private double within(int axis, double position) {
    return Math.max(-walls[axis], Math.min(walls[axis + 3], position));
  }

  private int nearestOnly(double x, double y, double z, int[] out) {
    out[0] = nearest(x, y, z);
    return Math.min(1, size());
  }

  private int nearest(double x, double y, double z) {
    int nearest = 0;
    double best = Double.NEGATIVE_INFINITY;
    for (int box = 0; box < size(); box++) {
      double depth = depth(box, x, y, z);
      if (depth > best) {
        best = depth;
        nearest = box;
      }
    }
    return nearest;
  }
}
