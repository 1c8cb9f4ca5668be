package space2time.filter.room;

import java.util.Arrays;

/** Boxes of {@link Faces}, listed in each cell of a coarse grid that they reach. */
final class BoxIndex {
  private static final double FINEST_CELL_M = 0.25;
  private static final int MAX_CELLS = 8192;

  private final double[] origin = new double[3];
  private final int[] cells = new int[3];
  private final double cellsPerM;
  private final int[][] lists;
  private final int[] lengths;
  private double[] faces = new double[64 * Faces.COUNT];
  private int size;

  BoxIndex(double[] bounds) {
    double cellM = FINEST_CELL_M;
    while (layOut(bounds, cellM) > MAX_CELLS) {
      cellM *= 1.25;
    }
    cellsPerM = 1 / cellM;
    lengths = new int[cells[0] * cells[1] * cells[2]];
    lists = new int[lengths.length][];
    Arrays.fill(lists, new int[0]);
  }

  private long layOut(double[] bounds, double cellM) {
    for (int axis = 0; axis < 3; axis++) {
      origin[axis] = -bounds[axis];
      cells[axis] = (int) Math.max(1, Math.ceil((bounds[axis] + bounds[axis + 3]) / cellM));
    }
    return (long) cells[0] * cells[1] * cells[2];
  }

  void add(double[] box) {
    if ((size + 1) * Faces.COUNT > faces.length) {
      faces = Arrays.copyOf(faces, 2 * faces.length);
    }
    System.arraycopy(box, 0, faces, size * Faces.COUNT, Faces.COUNT);
    int lastI = along(0, box[3]);
    int lastJ = along(1, box[4]);
    int lastK = along(2, box[5]);
    for (int i = along(0, -box[0]); i <= lastI; i++) {
      for (int j = along(1, -box[1]); j <= lastJ; j++) {
        for (int k = along(2, -box[2]); k <= lastK; k++) {
          int cell = (i * cells[1] + j) * cells[2] + k;
          if (lengths[cell] == lists[cell].length) {
            lists[cell] = Arrays.copyOf(lists[cell], 2 * lengths[cell] + 4);
          }
          lists[cell][lengths[cell]++] = size;
        }
      }
    }
    size++;
  }

  int size() {
    return size;
  }

  double face(int box, int face) {
    return faces[box * Faces.COUNT + face];
  }

  /** The least distance from a face of {@code inner} out to the same face of a box. */
  double spare(int box, double[] inner) {
    return spare(box, -inner[0], -inner[1], -inner[2], inner[3], inner[4], inner[5]);
  }

  /** The same, for the box between two corners. */
  double spare(int box, double x0, double y0, double z0, double x1, double y1, double z1) {
    int at = box * Faces.COUNT;
    double x = Math.min(faces[at] + x0, faces[at + 3] - x1);
    double y = Math.min(faces[at + 1] + y0, faces[at + 4] - y1);
    double z = Math.min(faces[at + 2] + z0, faces[at + 5] - z1);
    return Math.min(x, Math.min(y, z));
  }

  /** The cell of a point, or the nearest one. */
  int cell(double x, double y, double z) {
    return (along(0, x) * cells[1] + along(1, y)) * cells[2] + along(2, z);
  }

  /** A cell's boxes, in the first {@link #length} places. */
  int[] list(int cell) {
    return lists[cell];
  }

  int length(int cell) {
    return lengths[cell];
  }

  int greatestLength() {
    return Arrays.stream(lengths).max().orElse(0);
  }

  private int along(int axis, double position) {
    return Math.max(0, Math.min(cells[axis] - 1, (int) ((position - origin[axis]) * cellsPerM)));
  }
}
