package space2time.filter.room;

import space2time.filter.config.Key;

/**
 * An upright box or cylinder, as measured, in the room's frame and in metres. Immutable. No query
 * allocates.
 */
public final class Obstacle {
  /** The outline seen from above. */
  public enum Shape {
    BOX,
    CYLINDER
  }

  private final String name;
  private final Shape shape;
  private final double[] center;
  private final double[] size;
  private final double yawDeg;
  private final boolean solid;
  private final String body;
  private final double[] bodyOffset;
  private final double cos;
  private final double sin;

  /** A solid obstacle that stays where it is. A cylinder's size is [diameter, diameter, height]. */
  public Obstacle(String name, Shape shape, double[] centerM, double[] sizeM, double yawDeg) {
    this(name, shape, centerM, sizeM, yawDeg, true, "", new double[3]);
  }

  Obstacle(
      String name,
      Shape shape,
      double[] centerM,
      double[] sizeM,
      double yawDeg,
      boolean solid,
      String body,
      double[] bodyOffsetM) {
    this.name = name;
    this.shape = shape;
    this.center = centerM.clone();
    this.size = sizeM.clone();
    this.yawDeg = yawDeg;
    this.solid = solid;
    this.body = body;
    this.bodyOffset = bodyOffsetM.clone();
    cos = StrictMath.cos(Math.toRadians(yawDeg));
    sin = StrictMath.sin(Math.toRadians(yawDeg));
  }

  /** The same volume as empty air that the drone must keep out of. */
  public Obstacle asKeepOut() {
    return new Obstacle(name, shape, center, size, yawDeg, false, body, bodyOffset);
  }

  /** The user's name for it; may be empty. */
  public String name() {
    return name;
  }

  public Shape shape() {
    return shape;
  }

  public double center(int axis) {
    return center[axis];
  }

  /** The whole extent along one of its own axes, before it is turned. */
  public double size(int axis) {
    return size[axis];
  }

  /** The turn about z, anticlockwise seen from above. */
  public double yawDeg() {
    return yawDeg;
  }

  /** False for a keep-out volume, on which nothing can rest. */
  public boolean solid() {
    return solid;
  }

  /** The mocap body that it takes its place from; empty if it has none. */
  public String body() {
    return body;
  }

  /** The lower edge of its bounding box on one of the room's axes. */
  public double min(int axis) {
    return center[axis] - halfExtent(axis);
  }

  /** The upper edge of its bounding box on one of the room's axes. */
  public double max(int axis) {
    return center[axis] + halfExtent(axis);
  }

  /** Signed distance from a point to its surface: positive outside. */
  public double distance(double x, double y, double z) {
    return combine(outlineDistance(x, y), Math.abs(z - center[2]) - size[2] / 2);
  }

  /** Signed distance to its outline, seen from above. */
  public double outlineDistance(double x, double y) {
    double dx = x - center[0];
    double dy = y - center[1];
    if (shape == Shape.CYLINDER) {
      return Math.sqrt(dx * dx + dy * dy) - size[0] / 2;
    }
    return combine(
        Math.abs(cos * dx + sin * dy) - size[0] / 2, Math.abs(cos * dy - sin * dx) - size[1] / 2);
  }

  /** As an {@code [[obstacles]]} table of a site. */
  public String toToml() {
    return "[[obstacles]]\n"
        + (name.isEmpty() ? "" : "name = " + Key.toToml(name) + "\n")
        + ("shape = " + Key.toToml(shape) + "\n")
        + ("center_m = " + Key.toToml(center) + "\n")
        + ("size_m = " + Key.toToml(size) + "\n")
        + (yawDeg == 0 ? "" : "yaw_deg = " + Key.toToml(yawDeg) + "\n")
        + (solid ? "" : "solid = false\n")
        + (body.isEmpty()
            ? ""
            : "body = " + Key.toToml(body) + "\nbody_offset_m = " + Key.toToml(bodyOffset) + "\n");
  }

  /** Where its body's pose puts it. If it stands on the floor, it still reaches down to it. */
  Obstacle at(double x, double y, double z, double yawRad, double floorZ, boolean standing) {
    double c = StrictMath.cos(yawRad);
    double s = StrictMath.sin(yawRad);
    double[] placed = {
      x + c * bodyOffset[0] - s * bodyOffset[1],
      y + s * bodyOffset[0] + c * bodyOffset[1],
      z + bodyOffset[2]
    };
    double[] extent = size.clone();
    if (standing) {
      double top = Math.max(max(2), placed[2] + size[2] / 2);
      double bottom = Math.min(floorZ, min(2));
      placed[2] = (top + bottom) / 2;
      extent[2] = top - bottom;
    }
    return new Obstacle(
        name, shape, placed, extent, Math.toDegrees(yawRad), solid, body, bodyOffset);
  }

  /** From the mocap body to the centre, in the body's axes. */
  public double bodyOffset(int axis) {
    return bodyOffset[axis];
  }

  /** How far the outline reaches from its centre along a horizontal unit vector. */
  double support(double nx, double ny) {
    return shape == Shape.CYLINDER
        ? size[0] / 2
        : (Math.abs(cos * nx + sin * ny) * size[0] + Math.abs(cos * ny - sin * nx) * size[1]) / 2;
  }

  private double halfExtent(int axis) {
    return axis == 2 ? size[2] / 2 : support(1 - axis, axis);
  }

  /** The signed distance to the product of two sets, from those to each. */
  private static double combine(double a, double b) {
    return a > 0 && b > 0 ? Math.sqrt(a * a + b * b) : Math.max(a, b);
  }
}
