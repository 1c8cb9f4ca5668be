package space2time.journal.export;

import space2time.filter.Arena;
import space2time.filter.Arena.Box;
import space2time.filter.room.Obstacle;
import space2time.filter.room.Room;
import space2time.journal.export.SceneEntity.Paint;

/** A site's limits and obstacles, for Foxglove. */
final class SiteScene {
  private static final Paint LIMITS = new Paint(0x8c99a6, 0.08);
  private static final Paint SOLID = new Paint(0x8c99a6, 0.8);
  private static final Paint KEEP_OUT = new Paint(0xc01616, 0.15);

  /** A planar site has no extent across the flight plane, so it is drawn this deep. */
  private static final double DEPTH_M = 0.6;

  private static final double[] AXIS_ALONG_Y = {Math.sqrt(0.5), 0, 0, Math.sqrt(0.5)};

  private SiteScene() {}

  static SceneEntity of(long timeNs, Arena arena) {
    SceneEntity entity = new SceneEntity(timeNs, Foxglove.WORLD, 0);
    double floorM = arena.limits().minZ();
    entity.box(extent(arena.limits(), floorM), LIMITS);
    arena.boxes().forEach(box -> entity.box(extent(box, floorM), SOLID));
    for (Arena.Circle circle : arena.circles()) {
      double diameterM = 2 * circle.radius();
      entity.cylinder(
          new double[] {circle.x(), 0, circle.z()},
          new double[] {diameterM, diameterM, DEPTH_M},
          AXIS_ALONG_Y,
          SOLID);
    }
    return entity;
  }

  static SceneEntity of(long timeNs, Room room) {
    SceneEntity entity = new SceneEntity(timeNs, Foxglove.WORLD, 0);
    entity.box(
        new double[] {room.min(0), room.min(1), room.min(2), room.max(0), room.max(1), room.max(2)},
        LIMITS);
    for (Obstacle obstacle : room.obstacles()) {
      double[] center = {obstacle.center(0), obstacle.center(1), obstacle.center(2)};
      double[] size = {obstacle.size(0), obstacle.size(1), obstacle.size(2)};
      double[] turn = SceneEntity.turn(Math.toRadians(obstacle.yawDeg()));
      Paint paint = obstacle.solid() ? SOLID : KEEP_OUT;
      if (obstacle.shape() == Obstacle.Shape.BOX) {
        entity.cube(center, size, turn, paint);
      } else {
        entity.cylinder(center, size, turn, paint);
      }
    }
    return entity;
  }

  private static double[] extent(Box box, double floorM) {
    return new double[] {
      box.minX(),
      -DEPTH_M / 2,
      Math.min(box.maxZ(), Math.max(floorM, box.minZ())),
      box.maxX(),
      DEPTH_M / 2,
      box.maxZ()
    };
  }
}
