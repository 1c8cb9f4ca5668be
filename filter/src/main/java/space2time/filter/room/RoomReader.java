package space2time.filter.room;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import space2time.filter.SiteKeys;
import space2time.filter.config.Key;
import space2time.filter.config.Settings;

/**
 * Turns a site's {@code [room]} and {@code [[obstacles]]} into free space, or says what is wrong.
 */
final class RoomReader {
  /** A room needs one place with this much to spare on every side of the drone. */
  private static final double LEAST_CLEARANCE_M = 0.15;

  private RoomReader() {}

  static FreeSpace read(Settings settings) {
    double[] min = settings.get(RoomKeys.MIN);
    double[] max = settings.get(RoomKeys.MAX);
    refuseArena(settings);
    double radiusM = settings.get(RoomKeys.DRONE_RADIUS);
    double leastGapM = 2 * (radiusM + LEAST_CLEARANCE_M);
    for (int axis = 0; axis < 3; axis++) {
      if (max[axis] - min[axis] < leastGapM) {
        throw settings.reject(
            RoomKeys.MAX,
            String.format(
                Locale.ROOT,
                "leaves nowhere to fly: its %c, %s, must be at least %.2f m above that of room.min_m, %s",
                "xyz".charAt(axis),
                max[axis],
                leastGapM,
                min[axis]));
      }
    }
    Room empty = new Room(min, max, radiusM, List.of());
    List<Obstacle> obstacles = new ArrayList<>();
    for (Settings table : settings.get(RoomKeys.OBSTACLES)) {
      obstacles.add(readObstacle(table, empty));
    }
    FreeSpace space = new FreeSpace(empty.withObstacles(obstacles));
    if (space.greatestDepth() < LEAST_CLEARANCE_M - Faces.SLACK_M) {
      throw settings.reject(
          RoomKeys.OBSTACLES,
          String.format(
              Locale.ROOT,
              "leave nowhere to fly: no gap is %.2f m wide, deep and high. Check that their sizes are in metres, or remove some",
              leastGapM));
    }
    return space;
  }

  private static void refuseArena(Settings settings) {
    for (Key<?> key : List.of(SiteKeys.X_LIMITS, SiteKeys.Z_LIMITS, SiteKeys.TARGET)) {
      if (settings.isSet(key)) {
        throw settings.reject(
            key, "belongs to a planar site, but this one has [room]; remove one of them");
      }
    }
    for (Key<double[][]> key : List.of(SiteKeys.BOXES, SiteKeys.CIRCLES)) {
      if (settings.get(key).length > 0) {
        throw settings.reject(
            key, "belongs to a planar site; in a room, write each as [[obstacles]]");
      }
    }
  }

  private static Obstacle readObstacle(Settings table, Room room) {
    Obstacle obstacle =
        new Obstacle(
            table.get(RoomKeys.NAME),
            table.get(RoomKeys.SHAPE),
            table.get(RoomKeys.CENTER),
            table.get(RoomKeys.SIZE),
            table.get(RoomKeys.YAW),
            table.get(RoomKeys.SOLID),
            table.get(RoomKeys.BODY).strip(),
            table.get(RoomKeys.BODY_OFFSET));
    String of = obstacle.name().isEmpty() ? "" : "of " + Key.toToml(obstacle.name()) + " ";
    if (obstacle.shape() == Obstacle.Shape.CYLINDER && obstacle.size(0) != obstacle.size(1)) {
      throw table.reject(
          RoomKeys.SIZE,
          of
              + "has two diameters; a cylinder is upright, and its size is [diameter, diameter, height]");
    }
    if (!obstacle.body().isEmpty()) {
      return obstacle;
    }
    double[] inside = Faces.of(room, 0);
    GrownObstacle bare = new GrownObstacle(obstacle, 0);
    if (bare.contains(inside)) {
      throw table.reject(
          RoomKeys.SIZE, of + "fills the room and leaves nowhere to fly. Is it in metres?");
    }
    if (bare.gap(inside, Double.POSITIVE_INFINITY) > Faces.SLACK_M) {
      table.warn(
          RoomKeys.CENTER,
          of + "puts it wholly outside the room, where it guards nothing. Is it in metres?");
    }
    return obstacle;
  }
}
