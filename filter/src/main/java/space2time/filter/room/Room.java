package space2time.filter.room;

import java.util.List;
import space2time.filter.config.Key;

/**
 * Walls, floor, ceiling and obstacles, and the radius of the drone that flies among them. Axes 0, 1
 * and 2 are x, y and z, in metres, with z up. Immutable. No query allocates.
 */
public final class Room {
  /** An obstacle whose underside is this near the floor stands on it. */
  private static final double STANDING_M = 0.05;

  private final double[] min;
  private final double[] max;
  private final double droneRadiusM;
  private final List<Obstacle> obstacles;

  public Room(double[] minM, double[] maxM, double droneRadiusM, List<Obstacle> obstacles) {
    this.min = minM.clone();
    this.max = maxM.clone();
    this.droneRadiusM = droneRadiusM;
    this.obstacles = List.copyOf(obstacles);
  }

  /** A wall, or on axis 2 the floor. */
  public double min(int axis) {
    return min[axis];
  }

  /** A wall, or on axis 2 the ceiling. */
  public double max(int axis) {
    return max[axis];
  }

  public double droneRadiusM() {
    return droneRadiusM;
  }

  public List<Obstacle> obstacles() {
    return obstacles;
  }

  /** The same walls round other obstacles. */
  public Room withObstacles(List<Obstacle> others) {
    return new Room(min, max, droneRadiusM, others);
  }

  /** The mocap bodies that obstacles take their places from, each once. */
  public List<String> bodies() {
    return obstacles.stream()
        .map(Obstacle::body)
        .filter(body -> !body.isEmpty())
        .distinct()
        .toList();
  }

  /**
   * A copy in which the obstacles of a mocap body are where its pose puts them. Start from the
   * site's own room, and call it once for each body. An obstacle that stands on the floor there
   * still reaches the floor, and keeps at least its height, wherever on it the markers are.
   */
  public Room withBodyAt(String body, double x, double y, double z, double yawRad) {
    return withObstacles(
        obstacles.stream()
            .map(
                o ->
                    o.body().equals(body)
                        ? o.at(x, y, z, yawRad, min[2], o.min(2) <= min[2] + STANDING_M)
                        : o)
            .toList());
  }

  /**
   * The gap between a drone centred here and the nearest obstacle, wall, floor or ceiling; negative
   * if they overlap.
   */
  public double clearance(double x, double y, double z) {
    return Math.min(z - min[2] - droneRadiusM, clearance(x, y, z, Double.NEGATIVE_INFINITY));
  }

  /** The same, but for the floor and the solid obstacles whose top is no higher than a surface. */
  public double clearance(double x, double y, double z, double surfaceZ) {
    double least = Math.min(Math.min(x - min[0], max[0] - x), Math.min(y - min[1], max[1] - y));
    least = Math.min(least, max[2] - z);
    for (int i = 0; i < obstacles.size(); i++) {
      Obstacle obstacle = obstacles.get(i);
      if (!obstacle.solid() || obstacle.max(2) > surfaceZ) {
        least = Math.min(least, obstacle.distance(x, y, z));
      }
    }
    return least - droneRadiusM;
  }

  /**
   * The height of what a drone dropped from here would rest on: the top of a solid obstacle, or the
   * floor. A top up to the drone's radius above the point counts, for errors of measurement.
   */
  public double surfaceBelow(double x, double y, double z) {
    double surface = min[2];
    for (int i = 0; i < obstacles.size(); i++) {
      Obstacle obstacle = obstacles.get(i);
      double top = obstacle.max(2);
      if (obstacle.solid()
          && top > surface
          && top <= z + droneRadiusM
          && obstacle.outlineDistance(x, y) <= 0) {
        surface = top;
      }
    }
    return surface;
  }

  /**
   * How high a drone's centre can climb straight up from here and keep {@code standOffM} from all
   * that is above it. The result is below {@code z} if there is no such headroom.
   */
  public double clearTop(double x, double y, double z, double standOffM) {
    double reach = droneRadiusM + standOffM;
    double top = max[2];
    for (int i = 0; i < obstacles.size(); i++) {
      Obstacle obstacle = obstacles.get(i);
      double aside = obstacle.outlineDistance(x, y);
      boolean restingOnIt = obstacle.solid() && obstacle.max(2) <= z + droneRadiusM;
      if (obstacle.min(2) > z
          ? aside < reach
          : aside < droneRadiusM && obstacle.max(2) > z && !restingOnIt) {
        top = Math.min(top, obstacle.min(2));
      }
    }
    return top - reach;
  }

  /** As a whole site. */
  public String toToml() {
    StringBuilder toml = new StringBuilder("[room]\n");
    toml.append("min_m = ").append(Key.toToml(min)).append('\n');
    toml.append("max_m = ").append(Key.toToml(max)).append('\n');
    toml.append("drone_radius_m = ").append(Key.toToml(droneRadiusM)).append('\n');
    obstacles.forEach(obstacle -> toml.append('\n').append(obstacle.toToml()));
    return toml.toString();
  }
}
