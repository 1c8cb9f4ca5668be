package space2time.filter.room;

/**
 * An axis-aligned box as six numbers: how far out each face lies, {@code [-min x, -min y, -min z,
 * max x, max y, max z]}. Every face then grows by addition, and one box holds another if no number
 * of it is smaller.
 */
final class Faces {
  static final int COUNT = 6;

  /** Rounding error that a comparison of two faces forgives. */
  static final double SLACK_M = 1e-9;

  private Faces() {}

  /** The room, with each surface moved inward. */
  static double[] of(Room room, double insetM) {
    double[] box = new double[COUNT];
    for (int axis = 0; axis < 3; axis++) {
      box[axis] = -room.min(axis) - insetM;
      box[axis + 3] = room.max(axis) - insetM;
    }
    return box;
  }

  /** Makes {@code box} the cube about a point. */
  static void cube(double[] box, double x, double y, double z, double halfM) {
    box[0] = halfM - x;
    box[1] = halfM - y;
    box[2] = halfM - z;
    box[3] = halfM + x;
    box[4] = halfM + y;
    box[5] = halfM + z;
  }

  static int opposite(int face) {
    return face < 3 ? face + 3 : face - 3;
  }

  /** The smaller of two numbers, without the cost of {@code Math.min}'s care for NaN and -0. */
  static double least(double a, double b) {
    return a < b ? a : b;
  }
}
