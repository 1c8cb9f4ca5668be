package space2time.drivers.emulator;

import java.util.Arrays;

/**
 * What is really in the emulated lab: a floor, perhaps walls and a ceiling, and obstacles. It
 * shares no geometry with the flight code. Immutable, so that drones can share one; lengths are in
 * metres.
 *
 * <p>For clearance the drone is a ball about its position. For contact it is the upper half of that
 * ball, so that a drone at rest has the height of what it stands on.
 */
public final class World {
  /** Walls are boxes this thick, so that a drone which has flown away is still inside one. */
  private static final double WALL_M = 1_000;

  private static final double ENDLESS = Double.POSITIVE_INFINITY;

  final double floorM;
  final double droneRadiusM;
  final Obstacle[] obstacles;

  private World(double floorM, double droneRadiusM, Obstacle[] obstacles) {
    this.floorM = floorM;
    this.droneRadiusM = droneRadiusM;
    this.obstacles = obstacles;
  }

  /** A level floor without end, for a drone of this radius; 0 makes the drone a point. */
  public static World floor(double heightM, double droneRadiusM) {
    if (!(Double.isFinite(heightM + droneRadiusM) && droneRadiusM >= 0)) {
      throw new IllegalArgumentException("a world needs a finite floor, and a radius >= 0");
    }
    return new World(heightM, droneRadiusM, new Obstacle[0]);
  }

  public double floorM() {
    return floorM;
  }

  /** This world and more. */
  public World with(Obstacle... more) {
    Obstacle[] all = Arrays.copyOf(obstacles, obstacles.length + more.length);
    System.arraycopy(more, 0, all, obstacles.length, more.length);
    return new World(floorM, droneRadiusM, all);
  }

  /** This world with walls and a ceiling. An infinite bound leaves that one out. */
  public World enclosed(
      double minX, double maxX, double minY, double maxY, double ceilingM, boolean solid) {
    World world = this;
    double[] bounds = {minX, maxX, minY, maxY, ceilingM};
    for (int i = 0; i < bounds.length; i++) {
      if (!Double.isInfinite(bounds[i])) {
        double middle = bounds[i] + (i == 0 || i == 2 ? -WALL_M : WALL_M) / 2;
        Obstacle wall =
            switch (i / 2) {
              case 0 -> Obstacle.box(middle, 0, floorM, WALL_M, ENDLESS, WALL_M);
              case 1 -> Obstacle.box(0, middle, floorM, ENDLESS, WALL_M, WALL_M);
              default -> Obstacle.box(0, 0, middle, ENDLESS, ENDLESS, WALL_M);
            };
        world = world.with(wall.solid(solid));
      }
    }
    return world;
  }

  /**
   * From a drone at a point to the nearest surface, solid or imaginary; negative in a collision.
   */
  public double clearanceM(double x, double y, double z) {
    double nearestM = z - floorM;
    for (Obstacle obstacle : obstacles) {
      nearestM = Math.min(nearestM, obstacle.distanceM(x, y, z));
    }
    return nearestM - droneRadiusM;
  }

  /** The same for take-off and landing: without the floor, and solid tops right below the point. */
  public double clearanceAboveGroundM(double x, double y, double z) {
    double nearestM = ENDLESS;
    for (Obstacle obstacle : obstacles) {
      if (!(obstacle.isBelow(z) && obstacle.outlineDistanceM(x, y) <= 0)) {
        nearestM = Math.min(nearestM, obstacle.distanceM(x, y, z));
      }
    }
    return nearestM - droneRadiusM;
  }

  /** The height at which a drone that sinks from a point comes to rest. */
  public double groundM(double x, double y, double z) {
    double groundM = floorM;
    for (Obstacle obstacle : obstacles) {
      groundM = carries(obstacle, x, y, z) ? Math.max(groundM, obstacle.topM()) : groundM;
    }
    return groundM;
  }

  /** Whether a drone that sinks from a point would catch on the top of an obstacle. */
  boolean carries(Obstacle obstacle, double x, double y, double z) {
    return obstacle.isBelow(z) && obstacle.outlineDistanceM(x, y) <= droneRadiusM;
  }
}
