package space2time.filter.room;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * An obstacle grown by the drone's radius, as a convex prism that holds it. A box of {@link Faces}
 * is clear of it if the box lies behind any one of the prism's sides. Immutable.
 */
final class GrownObstacle {
  /** A cylinder's prism stands out from it by at most this, up to a radius of 8 m. */
  private static final double ROUNDING_M = 0.01;

  private static final int MAX_SIDES_PER_QUADRANT = 16;

  /** A side along no axis. A box is behind it if wx box[faceX] + wy box[faceY] is at most limit. */
  private record Side(int faceX, double wx, int faceY, double wy, double limit) {
    /** The weights sum to 1, so this is how far all of a box's faces can grow. */
    double gap(double[] box) {
      return limit - wx * box[faceX] - wy * box[faceY];
    }
  }

  /** A box is behind the bounding box if any face is at most its limit. */
  private final double[] limits = new double[Faces.COUNT];

  private final Side[] sides;

  GrownObstacle(Obstacle obstacle, double radiusM) {
    for (int axis = 0; axis < 3; axis++) {
      limits[axis] = -obstacle.max(axis) - radiusM;
      limits[axis + 3] = obstacle.min(axis) - radiusM;
    }
    int perQuadrant = 1;
    double firstRad = Math.toRadians(obstacle.yawDeg());
    if (obstacle.shape() == Obstacle.Shape.CYLINDER) {
      double grownM = obstacle.size(0) / 2 + radiusM;
      double halfStepRad = StrictMath.acos(grownM / (grownM + ROUNDING_M));
      perQuadrant = (int) Math.min(MAX_SIDES_PER_QUADRANT, Math.ceil(Math.PI / 4 / halfStepRad));
      firstRad = 0;
    }
    List<Side> slanted = new ArrayList<>();
    for (int i = 0; i < 4 * perQuadrant; i++) {
      double nx = StrictMath.cos(firstRad + i * Math.PI / 2 / perQuadrant);
      double ny = StrictMath.sin(firstRad + i * Math.PI / 2 / perQuadrant);
      if (Math.abs(nx * ny) > 1e-12) {
        double sum = Math.abs(nx) + Math.abs(ny);
        double reach =
            nx * obstacle.center(0) + ny * obstacle.center(1) + obstacle.support(nx, ny) + radiusM;
        slanted.add(
            new Side(
                nx > 0 ? 0 : 3,
                Math.abs(nx) / sum,
                ny > 0 ? 1 : 4,
                Math.abs(ny) / sum,
                -reach / sum));
      }
    }
    sides = slanted.toArray(Side[]::new);
  }

  /** A box is behind the bounding box if any face is at most its number here. */
  DoubleStream limits() {
    return Arrays.stream(limits);
  }

  /**
   * How far all faces of a box can grow before it touches; negative if it overlaps. Once the answer
   * is known to be at least {@code enough}, any such number is returned.
   */
  double gap(double[] box, double enough) {
    double gap = Double.NEGATIVE_INFINITY;
    for (int face = 0; face < Faces.COUNT; face++) {
      double own = limits[face] - box[face];
      if (own >= enough) {
        return own;
      }
      gap = own > gap ? own : gap;
    }
    for (Side side : sides) {
      double own = side.gap(box);
      gap = own > gap ? own : gap;
    }
    return gap;
  }

  /**
   * Finds when a clear box, whose faces in the bit set {@code moving} grow at unit speed, touches.
   * If that is sooner than {@code contact} says, it is written there.
   */
  void touch(double[] box, int moving, Contact contact) {
    double latest = -1;
    int stopped = 0;
    for (int face = 0; face < Faces.COUNT; face++) {
      double gap = limits[face] - box[face];
      if (gap >= -Faces.SLACK_M) {
        if ((moving >> face & 1) == 0 || gap >= contact.distanceM) {
          return;
        }
        if (gap > latest) {
          latest = gap;
          stopped = 1 << face;
        }
      }
    }
    for (Side side : sides) {
      double gap = side.gap(box);
      if (gap >= -Faces.SLACK_M) {
        double speed = side.wx * (moving >> side.faceX & 1) + side.wy * (moving >> side.faceY & 1);
        if (speed == 0) {
          return;
        }
        if (Math.max(0, gap) / speed > latest) {
          latest = Math.max(0, gap) / speed;
          stopped = 1 << side.faceX | 1 << side.faceY;
        }
      }
    }
    if (latest < contact.distanceM) {
      contact.distanceM = Math.max(0, latest);
      contact.faces = stopped == 0 ? moving : stopped;
    }
  }

  /** How far a growing box gets, and which faces (a bit set) then stop. */
  static final class Contact {
    double distanceM;
    int faces;
  }

  /** Whether a box lies wholly inside. */
  boolean contains(double[] box) {
    for (int face = 0; face < Faces.COUNT; face++) {
      if (-box[Faces.opposite(face)] < limits[face] - Faces.SLACK_M) {
        return false;
      }
    }
    for (Side side : sides) {
      if (-side.wx * box[Faces.opposite(side.faceX)] - side.wy * box[Faces.opposite(side.faceY)]
          < side.limit - Faces.SLACK_M) {
        return false;
      }
    }
    return true;
  }

  /** Whether a box that moves in a straight line from one place to another ever overlaps. */
  boolean blocks(double[] from, double[] to) {
    double enter = 0;
    double leave = 1;
    for (int i = 0; i < Faces.COUNT + sides.length; i++) {
      double before =
          Faces.SLACK_M
              + (i < Faces.COUNT ? limits[i] - from[i] : sides[i - Faces.COUNT].gap(from));
      double after =
          Faces.SLACK_M + (i < Faces.COUNT ? limits[i] - to[i] : sides[i - Faces.COUNT].gap(to));
      if (before >= 0 && after >= 0) {
        return false;
      } else if (before >= 0) {
        enter = Math.max(enter, before / (before - after));
      } else if (after >= 0) {
        leave = Math.min(leave, before / (before - after));
      }
    }
    return enter < leave;
  }
}
