package space2time.flight;

/**
 * A place to fly to. A planar site heeds neither y nor yaw.
 *
 * @param yawRad the heading to turn to, anticlockwise from +x; NaN keeps the present one
 */
public record Goal(double xM, double yM, double zM, double yawRad) {
  /** A point of the flight plane. */
  public Goal(double xM, double zM) {
    this(xM, 0, zM, Double.NaN);
  }

  public double position(int axis) {
    return axis == 0 ? xM : axis == 1 ? yM : zM;
  }
}
