package space2time.sim;

import space2time.drivers.emulator.Obstacle;
import space2time.drivers.emulator.World;
import space2time.filter.SiteKeys;
import space2time.filter.room.Room;
import space2time.filter.site.Config;
import space2time.flight.FlightKeys;

/**
 * Builds the emulator's world from what a site's file says, with none of the flight code's
 * geometry.
 */
final class EmulatedWorld {
  private static final double ENDLESS = Double.POSITIVE_INFINITY;
  private static final double SEARCH_STEP_M = 0.05;

  private EmulatedWorld() {}

  /** The site with solid obstacles. A planar arena's walls and ceiling are only lines on a plan. */
  static World of(Config config) {
    return of(config, true);
  }

  static World of(Config config, boolean solid) {
    if (config.isRoom()) {
      return of(config.room().room(), solid);
    }
    double[] x = config.get(SiteKeys.X_LIMITS);
    double[] z = config.get(SiteKeys.Z_LIMITS);
    World world = World.floor(z[0], 0).enclosed(x[0], x[1], -ENDLESS, ENDLESS, z[1], false);
    for (double[] box : config.get(SiteKeys.BOXES)) {
      world =
          world.with(
              Obstacle.box(
                      (box[0] + box[1]) / 2,
                      0,
                      (box[2] + box[3]) / 2,
                      box[1] - box[0],
                      ENDLESS,
                      box[3] - box[2])
                  .solid(solid));
    }
    for (double[] circle : config.get(SiteKeys.CIRCLES)) {
      world = world.with(Obstacle.bar(circle[0], circle[1], 2 * circle[2]).solid(solid));
    }
    return world;
  }

  private static World of(Room room, boolean solid) {
    World world =
        World.floor(room.min(2), room.droneRadiusM())
            .enclosed(room.min(0), room.max(0), room.min(1), room.max(1), room.max(2), solid);
    for (space2time.filter.room.Obstacle listed : room.obstacles()) {
      double x = listed.center(0);
      double y = listed.center(1);
      double z = listed.center(2);
      Obstacle obstacle =
          listed.shape() == space2time.filter.room.Obstacle.Shape.BOX
              ? Obstacle.box(x, y, z, listed.size(0), listed.size(1), listed.size(2))
              : Obstacle.cylinder(x, y, z, listed.size(0), listed.size(2));
      world =
          world.with(
              obstacle.turned(Math.toRadians(listed.yawDeg())).solid(solid && listed.solid()));
    }
    return world;
  }

  /** The nearest x with room on each side from floor to ceiling; {@code xM} itself if none has. */
  static double clearSpotNear(Config config, double xM) {
    World world = of(config, false);
    double[] x = config.get(SiteKeys.X_LIMITS);
    double[] z = config.get(SiteKeys.Z_LIMITS);
    double roomM = config.get(FlightKeys.COLUMN_CLEARANCE) + SEARCH_STEP_M;
    for (int step = 0; step * SEARCH_STEP_M < 2 * (x[1] - x[0]); step++) {
      int away = (step + 1) / 2;
      double spotM = xM + (step % 2 == 0 ? away : -away) * SEARCH_STEP_M;
      boolean clear = true;
      for (double zM = z[0]; zM < z[1] - roomM; zM += SEARCH_STEP_M) {
        clear &= world.clearanceAboveGroundM(spotM, 0, zM) >= roomM;
      }
      if (clear) {
        return spotM;
      }
    }
    return xM;
  }
}
