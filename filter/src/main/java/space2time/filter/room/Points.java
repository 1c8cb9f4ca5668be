package space2time.filter.room;

/** Arithmetic on points {@code [x, y, z]} that does not allocate. */
final class Points {
  private Points() {}

  static double distance(double[] a, double[] b) {
    double dx = a[0] - b[0];
    double dy = a[1] - b[1];
    double dz = a[2] - b[2];
    return Math.sqrt(dx * dx + dy * dy + dz * dz);
  }

  static double clamp(double value, double min, double max) {
    return value < min ? min : Faces.least(value, max);
  }

  static void copy(double[] from, double[] to) {
    System.arraycopy(from, 0, to, 0, 3);
  }

  static void set(double[] point, double x, double y, double z) {
    point[0] = x;
    point[1] = y;
    point[2] = z;
  }
}
