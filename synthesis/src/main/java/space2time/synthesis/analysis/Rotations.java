package space2time.synthesis.analysis;

/** Euler angles, as files give them. */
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
}
