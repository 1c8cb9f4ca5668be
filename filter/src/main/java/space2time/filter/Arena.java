package space2time.filter;

import java.util.List;

/**
 * The flight plane: limits, obstacles and the paper's target set. Signed distances are in metres,
 * and positive where the drone may be.
 */
public final class Arena {
  /** A rectangle in the x-z plane. */
  public record Box(double minX, double maxX, double minZ, double maxZ) {
    /** Signed distance: positive outside. */
    public double distance(double x, double z) {
      double dx = Math.max(minX - x, x - maxX);
      double dz = Math.max(minZ - z, z - maxZ);
      return dx > 0 && dz > 0 ? Math.sqrt(dx * dx + dz * dz) : Math.max(dx, dz);
    }

    /** Whether the two touch or overlap. */
    boolean meets(Box other) {
      return minX <= other.maxX && other.minX <= maxX && minZ <= other.maxZ && other.minZ <= maxZ;
    }

    public double centerX() {
      return (minX + maxX) / 2;
    }

    public double centerZ() {
      return (minZ + maxZ) / 2;
    }
  }

  /** A disc in the x-z plane. */
  public record Circle(double x, double z, double radius) {
    /** Signed distance: positive outside. */
    public double distance(double px, double pz) {
      return Math.sqrt((px - x) * (px - x) + (pz - z) * (pz - z)) - radius;
    }

    /** The least box that holds the disc. */
    Box bounds() {
      return new Box(x - radius, x + radius, z - radius, z + radius);
    }
  }

  private final Box limits;
  private final double speedLimitMps;
  private final Box[] boxes;
  private final Circle[] circles;
  private final Box target;
  private final double targetSpeedMps;

  Arena(
      Box limits,
      double speedLimitMps,
      List<Box> boxes,
      List<Circle> circles,
      Box target,
      double targetSpeedMps) {
    this.limits = limits;
    this.speedLimitMps = speedLimitMps;
    this.boxes = boxes.toArray(Box[]::new);
    this.circles = circles.toArray(Circle[]::new);
    this.target = target;
    this.targetSpeedMps = targetSpeedMps;
  }

  /** Walls, floor and ceiling. */
  public Box limits() {
    return limits;
  }

  /** The limit on each of |vx| and |vz|. */
  public double speedLimitMps() {
    return speedLimitMps;
  }

  public List<Box> boxes() {
    return List.of(boxes);
  }

  public List<Circle> circles() {
    return List.of(circles);
  }

  /** The open region that the paper's method must be able to return to. */
  public Box target() {
    return target;
  }

  /** Signed distance to the nearest box or circle; infinite if there is none. */
  public double obstacleClearance(double x, double z) {
    double least = Double.POSITIVE_INFINITY;
    for (Box box : boxes) {
      least = Math.min(least, box.distance(x, z));
    }
    for (Circle circle : circles) {
      least = Math.min(least, circle.distance(x, z));
    }
    return least;
  }

  /** Signed distance to the nearest obstacle, wall, floor or ceiling. */
  public double clearance(double x, double z) {
    return Math.min(obstacleClearance(x, z), -limits.distance(x, z));
  }

  /** The speed left below the limit, in m/s. */
  public double speedClearance(double vx, double vz) {
    return speedLimitMps - Math.max(Math.abs(vx), Math.abs(vz));
  }

  /** The speed left below the target set's limit, in m/s. */
  public double targetSpeedClearance(double vx, double vz) {
    return targetSpeedMps - Math.max(Math.abs(vx), Math.abs(vz));
  }
}
