package space2time.filter.room;

import java.util.Arrays;

/**
 * Chooses the boxes of a {@link FreeSpace}.
 *
 * <p>A curved or turned surface has endless maximal boxes, so only those that add something are
 * kept. The room is probed at the centres of an octree's cells, coarse to fine. At each, the
 * largest free cube is compared with the boxes so far; in coarse cells, so is a long bar on each
 * axis, which is the shape that a fast drone needs to stop in. A probe that no box nearly holds is
 * grown until every face touches something, and becomes a box.
 */
final class BoxCover {
  /** No box is made for a place with less than this to spare on every side. */
  private static final double LEAST_DEPTH_M = 0.08;

  /** A box nearly holds a cube that sticks out by this much, plus a share of its half-width. */
  private static final double TOLERANCE_M = 0.015;

  private static final double TOLERANCE_SHARE = 0.1;

  /** Cells are halved down to this half-width, or to a share of their clearance. */
  private static final double FINEST_HALF_M = 0.03125;

  private static final double CELL_SHARE = 0.2;

  /** Bars are tried in cells of at least this half-width. */
  private static final double BAR_CELL_HALF_M = 0.125;

  private static final double BAR_HALF_WIDTH_M = 0.25;
  private static final double BAR_HALF_LENGTH_M = 1.25;
  private static final double BAR_END_TOLERANCE_M = 0.3;

  /** Bounds the time: an octree level with more cells than this is not probed. */
  private static final int MAX_CELLS_PER_LEVEL = 250_000;

  private static final int ALL_FACES = 0b111111;

  private final double[] walls;
  private final GrownObstacle[] obstacles;
  private final BoundingBoxes bounds;
  private final BoxIndex boxes;
  private final double[] grown = new double[Faces.COUNT];
  private final double[] probe = new double[Faces.COUNT];
  private final double[] trial = new double[Faces.COUNT];
  private final GrownObstacle.Contact contact = new GrownObstacle.Contact();

  private BoxCover(double[] walls, GrownObstacle[] obstacles) {
    this.walls = walls;
    this.obstacles = obstacles;
    this.bounds = new BoundingBoxes(obstacles);
    this.boxes = new BoxIndex(walls);
  }

  /** Covers what lies within {@code walls} and outside the obstacles. */
  static BoxIndex of(double[] walls, GrownObstacle[] obstacles) {
    BoxCover cover = new BoxCover(walls, obstacles);
    cover.probeOctree();
    return cover.boxes;
  }

  private void probeOctree() {
    double half = FINEST_HALF_M;
    double[] centers = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      centers[axis] = (walls[axis + 3] - walls[axis]) / 2;
      while (2 * half < walls[axis] + walls[axis + 3]) {
        half *= 2;
      }
    }
    visit(centers[0], centers[1], centers[2], half);
    while (half > FINEST_HALF_M && 8 * (centers.length / 3) <= MAX_CELLS_PER_LEVEL) {
      half /= 2;
      double[] open = new double[8 * centers.length];
      int length = 0;
      for (int at = 0; at < centers.length; at += 3) {
        for (int child = 0; child < 8; child++) {
          for (int axis = 0; axis < 3; axis++) {
            open[length + axis] = centers[at + axis] + ((child >> axis & 1) == 0 ? -half : half);
          }
          if (visit(open[length], open[length + 1], open[length + 2], half)) {
            length += 3;
          }
        }
      }
      centers = Arrays.copyOf(open, length);
    }
  }

  /** Probes a cell's centre, and says whether the cell must be divided. */
  private boolean visit(double x, double y, double z, double half) {
    Faces.cube(probe, x, y, z, 0);
    double clearance = clearance(probe);
    if (clearance + half < LEAST_DEPTH_M) {
      return false;
    }
    if (clearance >= LEAST_DEPTH_M) {
      if (half >= BAR_CELL_HALF_M) {
        for (int axis = 0; axis < 3; axis++) {
          tryBar(x, y, z, Math.min(BAR_HALF_WIDTH_M, clearance), axis);
        }
      }
      Faces.cube(probe, x, y, z, clearance - TOLERANCE_M - TOLERANCE_SHARE * clearance);
      if (!isHeld(x, y, z)) {
        Faces.cube(probe, x, y, z, clearance);
        addProbe();
      }
    }
    return half > BAR_CELL_HALF_M
        ? half > CELL_SHARE * clearance
        : half > FINEST_HALF_M
            && half > CELL_SHARE * clearance
            && !isFlat(x, y, z, half, clearance);
  }

  private void tryBar(double x, double y, double z, double halfWidth, int axis) {
    if (halfWidth < BAR_HALF_WIDTH_M * 0.6) {
      return;
    }
    Faces.cube(trial, x, y, z, halfWidth);
    grow(trial, 1 << axis | 8 << axis);
    Faces.cube(probe, x, y, z, 0.75 * halfWidth);
    for (int face = axis; face < Faces.COUNT; face += 3) {
      double length = Math.min(BAR_HALF_LENGTH_M, trial[face] - probe[face] - BAR_END_TOLERANCE_M);
      probe[face] += Math.max(0, length);
    }
    if (!isHeld(x, y, z)) {
      System.arraycopy(trial, 0, probe, 0, Faces.COUNT);
      addProbe();
    }
  }

  private double clearance(double[] point) {
    double least = Double.POSITIVE_INFINITY;
    for (int face = 0; face < Faces.COUNT; face++) {
      least = Faces.least(least, walls[face] - point[face]);
    }
    for (int i = 0; i < obstacles.length; i++) {
      if (!bounds.isApart(i, point, least)) {
        least = Faces.least(least, obstacles[i].gap(point, least));
      }
    }
    return least;
  }

  /** Whether a box holds the probe, which lies about this point. */
  private boolean isHeld(double x, double y, double z) {
    int cell = boxes.cell(x, y, z);
    int[] list = boxes.list(cell);
    for (int i = 0; i < boxes.length(cell); i++) {
      if (boxes.spare(list[i], probe) >= 0) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether one box is the best for a whole cell: each of its faces is farther than any clearance
   * in the cell, or lies on a flat surface that spans the cell.
   */
  private boolean isFlat(double x, double y, double z, double half, double clearance) {
    int cell = boxes.cell(x, y, z);
    int[] list = boxes.list(cell);
    Faces.cube(probe, x, y, z, half);
    for (int i = 0; i < boxes.length(cell); i++) {
      int box = list[i];
      if (boxes.spare(box, x, y, z, x, y, z) >= clearance - Faces.SLACK_M) {
        int face = 0;
        while (face < Faces.COUNT
            && (boxes.face(box, face) - probe[face] >= clearance + half || isBacked(box, face))) {
          face++;
        }
        if (face == Faces.COUNT) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether a wall or one obstacle lies behind a box's face, all across the probe. */
  private boolean isBacked(int box, int face) {
    double at = boxes.face(box, face);
    if (at >= walls[face] - Faces.SLACK_M) {
      return true;
    }
    for (int f = 0; f < Faces.COUNT; f++) {
      trial[f] = Faces.least(probe[f], walls[f]);
    }
    trial[Faces.opposite(face)] = -at;
    trial[face] = Math.max(at, trial[face]);
    for (int i = 0; i < obstacles.length; i++) {
      if (!bounds.isApart(i, trial, 2 * Faces.SLACK_M) && obstacles[i].contains(trial)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Grows the probe evenly, then each face alone, in case it stopped at a corner that it clears.
   */
  private void addProbe() {
    grow(probe, ALL_FACES);
    for (int face = 0; face < Faces.COUNT; face++) {
      grow(probe, 1 << face);
    }
    boxes.add(probe);
  }

  /** Moves a bit set of faces outward at one speed, each until it touches something. */
  private void grow(double[] box, int faces) {
    for (int moving = faces; moving != 0; moving &= ~contact.faces) {
      contact.distanceM = Double.POSITIVE_INFINITY;
      for (int face = 0; face < Faces.COUNT; face++) {
        if ((moving >> face & 1) != 0 && walls[face] - box[face] < contact.distanceM) {
          contact.distanceM = walls[face] - box[face];
          contact.faces = 1 << face;
        }
      }
      growToContact(box, moving, grown);
      for (int i = 0; i < obstacles.length; i++) {
        if (!bounds.isApart(i, grown, -Faces.SLACK_M / 2)) {
          obstacles[i].touch(box, moving, contact);
          growToContact(box, moving, grown);
        }
      }
      growToContact(box, moving, box);
    }
  }

  private void growToContact(double[] box, int moving, double[] out) {
    for (int face = 0; face < Faces.COUNT; face++) {
      out[face] = box[face] + (moving >> face & 1) * contact.distanceM;
    }
  }
}
