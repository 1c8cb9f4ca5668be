package space2time.estimator;

/**
 * A unit quaternion that turns the body frame (x forward, y left, z up) into the world frame (z
 * up). Mutable, so that the control path need not allocate; one thread owns an instance.
 */
public final class Attitude {
  private double x;
  private double y;
  private double z;
  private double w = 1;

  /** Takes a quaternion of any length but zero. */
  public void set(double qx, double qy, double qz, double qw) {
    double scale = 1 / Math.sqrt(qx * qx + qy * qy + qz * qz + qw * qw);
    x = qx * scale;
    y = qy * scale;
    z = qz * scale;
    w = qw * scale;
  }

  void copy(Attitude other) {
    x = other.x;
    y = other.y;
    z = other.z;
    w = other.w;
  }

  /** Turns by a small rotation vector in the body frame, exact to third order. */
  public void turn(double aboutXRad, double aboutYRad, double aboutZRad) {
    double a = aboutXRad / 2;
    double b = aboutYRad / 2;
    double c = aboutZRad / 2;
    double s = 1 - (a * a + b * b + c * c) / 3;
    set(
        w * a + x * s + y * c - z * b,
        w * b + y * s + z * a - x * c,
        w * c + z * s + x * b - y * a,
        w * s - x * a - y * b - z * c);
  }

  /** Writes the small body-frame rotation vector that leads from here to {@code target}. */
  void turnTo(Attitude target, double[] rotationRad) {
    double twice = dot(target) < 0 ? -2 : 2;
    rotationRad[0] = twice * (w * target.x - x * target.w - y * target.z + z * target.y);
    rotationRad[1] = twice * (w * target.y - y * target.w - z * target.x + x * target.z);
    rotationRad[2] = twice * (w * target.z - z * target.w - x * target.y + y * target.x);
  }

  /** Returns the cosine of half the angle to another attitude, with either sign. */
  double dot(Attitude other) {
    return x * other.x + y * other.y + z * other.z + w * other.w;
  }

  /** Writes a body-frame vector in world axes. */
  public void toWorld(double bodyX, double bodyY, double bodyZ, double[] world) {
    double tx = 2 * (y * bodyZ - z * bodyY);
    double ty = 2 * (z * bodyX - x * bodyZ);
    double tz = 2 * (x * bodyY - y * bodyX);
    world[0] = bodyX + w * tx + y * tz - z * ty;
    world[1] = bodyY + w * ty + z * tx - x * tz;
    world[2] = bodyZ + w * tz + x * ty - y * tx;
  }

  /** Returns the world x (0) or y (1) component of the thrust axis. */
  double up(int axis) {
    return axis == 0 ? 2 * (x * z + w * y) : 2 * (y * z - w * x);
  }

  /** Returns the world x (0) or y (1) component of the nose's direction. */
  double forward(int axis) {
    return axis == 0 ? 1 - 2 * (y * y + z * z) : 2 * (w * z + x * y);
  }

  /** Tips the thrust axis by small angles toward the world's +x and +y. */
  void lean(double towardXRad, double towardYRad) {
    double a = -towardYRad / 2;
    double b = towardXRad / 2;
    set(x + a * w + b * z, y + b * w - a * z, z + a * y - b * x, w - a * x - b * y);
  }

  /** Whether this is another attitude to the last bit, with either sign. */
  boolean isExactly(Attitude other) {
    double sign = dot(other) < 0 ? -1 : 1;
    return x == sign * other.x && y == sign * other.y && z == sign * other.z && w == sign * other.w;
  }

  /** Returns the world z component of the thrust axis: the cosine of the tilt. */
  double upZ() {
    return 1 - 2 * (x * x + y * y);
  }

  /** Returns the right-handed Z-Y-X roll. */
  public double rollRad() {
    return StrictMath.atan2(2 * (w * x + y * z), upZ());
  }

  /** Returns the right-handed Z-Y-X pitch: positive is nose down, and accelerates forward. */
  public double pitchRad() {
    return StrictMath.asin(Math.max(-1, Math.min(1, 2 * (w * y - x * z))));
  }

  /** Returns the right-handed Z-Y-X yaw. */
  public double yawRad() {
    return StrictMath.atan2(forward(1), forward(0));
  }
}
