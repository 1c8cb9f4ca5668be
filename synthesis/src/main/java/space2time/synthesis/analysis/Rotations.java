package space2time.synthesis.analysis;

import java.util.Arrays;

/** Turns the attitudes that files hold into quaternions, as x, y, z, w. */
final class Rotations {
  private Rotations() {}

  /**
   * The quaternion (x, y, z, w) of three turns, each about an axis of the body as the last left it.
   *
   * @param order the axes in the order of turning, such as {@code zyx}
   * @param anglesRad the angles about x, y and z
   */
  static double[] fromEuler(String order, double[] anglesRad) {
    double[] q = {0, 0, 0, 1};
    for (int turn = 0; turn < 3; turn++) {
      int i = order.charAt(turn) - 'x';
      int j = (i + 1) % 3;
      int k = (i + 2) % 3;
      double sin = StrictMath.sin(anglesRad[i] / 2);
      double cos = StrictMath.cos(anglesRad[i] / 2);
      double[] before = q.clone();
      q[i] = cos * before[i] + sin * before[3];
      q[j] = cos * before[j] + sin * before[k];
      q[k] = cos * before[k] - sin * before[j];
      q[3] = cos * before[3] - sin * before[i];
    }
    return q;
  }

  /** From the firmware's roll, pitch and yaw, whose pitch is positive nose up. */
  static double[] fromFirmware(double[] anglesRad) {
    return fromEuler("zyx", new double[] {anglesRad[0], -anglesRad[1], anglesRad[2]});
  }

  /** From an axis whose length is the angle. */
  static double[] fromVector(double[] v) {
    double angle = Math.sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
    double scale = angle < 1e-9 ? 0.5 : StrictMath.sin(angle / 2) / angle;
    return new double[] {scale * v[0], scale * v[1], scale * v[2], StrictMath.cos(angle / 2)};
  }

  /** From a matrix listed by columns; NaN if it is no rotation, such as all zeros. */
  static double[] fromColumns(double[] m) {
    // Each row is the quaternion times four times one of its components. The longest is the surest.
    double[][] rows = {
      {1 + m[0] - m[4] - m[8], m[1] + m[3], m[2] + m[6], m[5] - m[7]},
      {m[1] + m[3], 1 - m[0] + m[4] - m[8], m[5] + m[7], m[6] - m[2]},
      {m[2] + m[6], m[5] + m[7], 1 - m[0] - m[4] + m[8], m[1] - m[3]},
      {m[5] - m[7], m[6] - m[2], m[1] - m[3], 1 + m[0] + m[4] + m[8]}
    };
    int best = 0;
    for (int i = 1; i < 4; i++) {
      best = rows[i][i] > rows[best][best] ? i : best;
    }
    boolean rotation = Math.abs(Arrays.stream(m).map(cell -> cell * cell).sum() - 3) < 0.1;
    double divisor = rotation ? 2 * Math.sqrt(rows[best][best]) : Double.NaN;
    return Arrays.stream(rows[best]).map(cell -> cell / divisor).toArray();
  }

  /**
   * From the firmware's 32 bits. The top two say which component is largest. The others follow in
   * order, each as a sign and nine bits that count up to the root of a half.
   */
  static double[] unpack(double packed) {
    long bits = (long) packed;
    int largest = (int) (bits >> 30) & 3;
    double[] q = new double[4];
    double rest = Double.isNaN(packed) ? Double.NaN : 1;
    for (int i = 0, shift = 20; i < 4; i++) {
      if (i != largest) {
        long field = bits >> shift;
        q[i] = ((field & 512) == 0 ? 1 : -1) * (double) (field & 511) / 511 * Math.sqrt(0.5);
        rest -= q[i] * q[i];
        shift -= 10;
      }
    }
    q[largest] = Math.sqrt(rest);
    return q;
  }

  /** The attitude {@code a}, turned by {@code b} in its own axes. */
  static double[] multiply(double[] a, double[] b) {
    return new double[] {
      a[3] * b[0] + a[0] * b[3] + a[1] * b[2] - a[2] * b[1],
      a[3] * b[1] + a[1] * b[3] + a[2] * b[0] - a[0] * b[2],
      a[3] * b[2] + a[2] * b[3] + a[0] * b[1] - a[1] * b[0],
      a[3] * b[3] - a[0] * b[0] - a[1] * b[1] - a[2] * b[2]
    };
  }
}
