package space2time.drivers.emulator;

/** A thing in the emulated lab, standing or hanging. Immutable; lengths are in metres. */
public final class Obstacle {
  private enum Shape {
    BOX,
    CYLINDER,
    BAR
  }

  private static final double ROUNDING_M = 1e-9;

  private final Shape shape;
  private final double[] center;
  private final double[] half;
  private final double yawRad;
  private final double cos;
  private final double sin;
  private final boolean solid;

  private Obstacle(Shape shape, double[] center, double[] half, double yawRad, boolean solid) {
    boolean sound = Double.isFinite(center[0] + center[1] + center[2] + yawRad);
    if (!(sound && half[0] > 0 && half[1] > 0 && half[2] > 0)) {
      throw new IllegalArgumentException("an obstacle needs a finite place and sizes above 0");
    }
    this.shape = shape;
    this.center = center;
    this.half = half;
    this.yawRad = yawRad;
    this.solid = solid;
    cos = StrictMath.cos(yawRad);
    sin = StrictMath.sin(yawRad);
  }

  /** A solid box, by its centre and its sizes. A size in x or y may be infinite. */
  public static Obstacle box(
      double x, double y, double z, double sizeX, double sizeY, double sizeZ) {
    double[] half = {sizeX / 2, sizeY / 2, sizeZ / 2};
    return new Obstacle(Shape.BOX, new double[] {x, y, z}, half, 0, true);
  }

  /** A solid upright cylinder, by its centre. */
  public static Obstacle cylinder(double x, double y, double z, double diameter, double height) {
    double[] half = {diameter / 2, diameter / 2, height / 2};
    return new Obstacle(Shape.CYLINDER, new double[] {x, y, z}, half, 0, true);
  }

  /** A solid round bar that runs along y without end: a circle in the plane of x and z. */
  public static Obstacle bar(double x, double z, double diameter) {
    double[] half = {diameter / 2, Double.POSITIVE_INFINITY, diameter / 2};
    return new Obstacle(Shape.BAR, new double[] {x, 0, z}, half, 0, true);
  }

  /** This one turned about its centre, anticlockwise as seen from above. */
  public Obstacle turned(double angleRad) {
    return new Obstacle(shape, center, half, yawRad + angleRad, solid);
  }

  /** This one as solid, or as imaginary: it then counts for clearance, but stops nothing. */
  public Obstacle solid(boolean stopsTheDrone) {
    return new Obstacle(shape, center, half, yawRad, stopsTheDrone);
  }

  boolean isSolid() {
    return solid;
  }

  double topM() {
    return center[2] + half[2];
  }

  /** Whether this has a solid flat top, and a height is not below it. */
  boolean isBelow(double z) {
    return solid && shape != Shape.BAR && z >= topM() - ROUNDING_M;
  }

  /** From a point to the surface; negative inside. */
  double distanceM(double x, double y, double z) {
    if (shape == Shape.BAR) {
      return length(along(x, y), z - center[2]) - half[0];
    }
    return corner(outlineDistanceM(x, y), Math.abs(z - center[2]) - half[2]);
  }

  /** From a point to the outline of a box or cylinder, seen from above; negative inside. */
  double outlineDistanceM(double x, double y) {
    double along = along(x, y);
    double across = cos * (y - center[1]) - sin * (x - center[0]);
    return shape == Shape.CYLINDER
        ? length(along, across) - half[0]
        : corner(Math.abs(along) - half[0], Math.abs(across) - half[1]);
  }

  private double along(double x, double y) {
    return cos * (x - center[0]) + sin * (y - center[1]);
  }

  /** The signed distance to the overlap of two regions whose surfaces meet at right angles. */
  private static double corner(double first, double second) {
    return first > 0 && second > 0 ? length(first, second) : first > second ? first : second;
  }

  private static double length(double a, double b) {
    return Math.sqrt(a * a + b * b);
  }
}
