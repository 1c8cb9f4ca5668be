package space2time.drivers.emulator;

/** A rotation from body to world, kept both as a unit quaternion and as a matrix. */
final class Attitude {
  /** By rows. */
  final double[] matrix = {1, 0, 0, 0, 1, 0, 0, 0, 1};

  double w = 1;
  double x;
  double y;
  double z;

  /** Takes a quaternion of any length but zero. */
  void set(double qw, double qx, double qy, double qz) {
    double scale = 1 / Math.sqrt(qw * qw + qx * qx + qy * qy + qz * qz);
    w = qw * scale;
    x = qx * scale;
    y = qy * scale;
    z = qz * scale;
    matrix[0] = 1 - 2 * (y * y + z * z);
    matrix[1] = 2 * (x * y - w * z);
    matrix[2] = 2 * (x * z + w * y);
    matrix[3] = 2 * (x * y + w * z);
    matrix[4] = 1 - 2 * (x * x + z * z);
    matrix[5] = 2 * (y * z - w * x);
    matrix[6] = 2 * (x * z - w * y);
    matrix[7] = 2 * (y * z + w * x);
    matrix[8] = 1 - 2 * (x * x + y * y);
  }

  void level(double yawRad) {
    set(StrictMath.cos(yawRad / 2), 0, 0, StrictMath.sin(yawRad / 2));
  }

  /** Turns about the body's axes by a small rotation vector. */
  void turn(double aboutXRad, double aboutYRad, double aboutZRad) {
    double a = aboutXRad / 2;
    double b = aboutYRad / 2;
    double c = aboutZRad / 2;
    set(
        w - x * a - y * b - z * c,
        x + w * a + y * c - z * b,
        y + w * b + z * a - x * c,
        z + w * c + x * b - y * a);
  }

  /** Turns about the vertical by any angle. */
  void yawBy(double angleRad) {
    double cos = StrictMath.cos(angleRad / 2);
    double sin = StrictMath.sin(angleRad / 2);
    set(cos * w - sin * z, cos * x - sin * y, cos * y + sin * x, cos * z + sin * w);
  }

  /** One world component of a body vector. */
  double toWorld(int axis, double bodyX, double bodyY, double bodyZ) {
    return matrix[3 * axis] * bodyX + matrix[3 * axis + 1] * bodyY + matrix[3 * axis + 2] * bodyZ;
  }

  /** One body component of a world vector. */
  double toBody(int axis, double worldX, double worldY, double worldZ) {
    return matrix[axis] * worldX + matrix[3 + axis] * worldY + matrix[6 + axis] * worldZ;
  }

  /** Positive with the right side down. */
  double rollRad() {
    return StrictMath.atan2(matrix[7], matrix[8]);
  }

  /** Positive with the nose down. */
  double pitchRad() {
    return StrictMath.asin(Imu.clip(-matrix[6], 1));
  }

  /** Positive anticlockwise from +x, seen from above. */
  double yawRad() {
    return StrictMath.atan2(matrix[3], matrix[0]);
  }
}
