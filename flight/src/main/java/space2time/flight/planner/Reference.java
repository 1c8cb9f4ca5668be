package space2time.flight.planner;

import java.util.Arrays;

/** Where a plan is at one time: x, y and z in metres, and yaw in radians. Instances are reused. */
public final class Reference {
  /** The index of the yaw. */
  public static final int YAW = 3;

  static final int AXES = 4;

  public final double[] position = new double[AXES];
  public final double[] velocity = new double[AXES];
  public final double[] acceleration = new double[AXES];

  /** Sets velocity and acceleration to zero. */
  public void rest() {
    Arrays.fill(velocity, 0);
    Arrays.fill(acceleration, 0);
  }

  /** Makes this equal to another. */
  public void copyFrom(Reference other) {
    System.arraycopy(other.position, 0, position, 0, AXES);
    System.arraycopy(other.velocity, 0, velocity, 0, AXES);
    System.arraycopy(other.acceleration, 0, acceleration, 0, AXES);
  }

  /** Turns it anticlockwise about the z axis. */
  void rotate(double angleRad) {
    double cos = StrictMath.cos(angleRad);
    double sin = StrictMath.sin(angleRad);
    rotate(position, cos, sin);
    rotate(velocity, cos, sin);
    rotate(acceleration, cos, sin);
    position[YAW] += angleRad;
  }

  private static void rotate(double[] vector, double cos, double sin) {
    double x = vector[0];
    vector[0] = cos * x - sin * vector[1];
    vector[1] = sin * x + cos * vector[1];
  }
}
