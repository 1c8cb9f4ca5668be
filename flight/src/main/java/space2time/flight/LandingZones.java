package space2time.flight;

import space2time.filter.Arena;
import space2time.filter.Arena.Box;
import space2time.filter.Arena.Circle;
import space2time.filter.site.Config;

/** The arena seen as vertical columns, in which the drone takes off and lands. Immutable. */
final class LandingZones {
  /** A drone at rest may appear this far below or above its surface. */
  static final double REST_TOLERANCE_M = 0.12;

  /** Half the width of the flat surface that a drone needs. */
  private static final double FOOTPRINT_M = 0.1;

  private final Box limits;
  private final Box[] boxes;
  private final Circle[] circles;
  private final double clearanceM;

  LandingZones(Config config) {
    Arena arena = config.site().problem().arena();
    this.limits = arena.limits();
    this.boxes = arena.boxes().toArray(Box[]::new);
    this.circles = arena.circles().toArray(Circle[]::new);
    this.clearanceM = config.get(FlightKeys.COLUMN_CLEARANCE);
  }

  /** The height of the floor or roof beneath a point. */
  double surfaceBelow(double xM, double zM) {
    double surfaceM = limits.minZ();
    for (Box box : boxes) {
      if (xM >= box.minX() && xM <= box.maxX() && box.maxZ() <= zM + REST_TOLERANCE_M) {
        surfaceM = Math.max(surfaceM, box.maxZ());
      }
    }
    return surfaceM;
  }

  /** Whether a drone at this point stands on a surface that is flat beneath all of it. */
  boolean supports(double xM, double zM) {
    double surfaceM = surfaceBelow(xM, zM);
    return Math.abs(zM - surfaceM) <= REST_TOLERANCE_M
        && surfaceBelow(xM - FOOTPRINT_M, zM) == surfaceM
        && surfaceBelow(xM + FOOTPRINT_M, zM) == surfaceM;
  }

  /** The distance from a column to the nearest wall, or obstacle that reaches above its foot. */
  double room(double xM, double footM, double topM) {
    double roomM = Math.min(xM - limits.minX(), limits.maxX() - xM);
    for (Box box : boxes) {
      if (box.maxZ() > footM) {
        roomM = Math.min(roomM, box.distance(xM, Math.min(topM, box.maxZ())));
      }
    }
    for (Circle circle : circles) {
      roomM = Math.min(roomM, circle.distance(xM, Math.max(footM, Math.min(topM, circle.z()))));
    }
    return roomM;
  }

  /** The room that a column needs on each side. */
  double clearanceM() {
    return clearanceM;
  }

  boolean isClear(double xM, double footM, double topM) {
    return room(xM, footM, topM) >= clearanceM;
  }

  /**
   * The highest point, up to {@code wantedM}, to which the column is clear and that is as far from
   * the surface and the ceiling as from the sides; NaN if there is none.
   */
  double clearTop(double xM, double footM, double wantedM) {
    double lowestM = footM + clearanceM;
    double topM = Math.min(Math.max(wantedM, lowestM), limits.maxZ() - clearanceM);
    while (topM >= lowestM && !isClear(xM, footM, topM)) {
      topM -= clearanceM / 4;
    }
    return topM >= lowestM ? topM : Double.NaN;
  }
}
