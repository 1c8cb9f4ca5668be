package space2time.flight;

/** What the flight logic asks of a site's geometry. A position is the first three of an array. */
interface Airspace {
  /** The next stretch of a route. Instances are reused. */
  final class Leg {
    /** A point to fly straight at. */
    final double[] aheadM = new double[3];

    /** Where the route ends. */
    final double[] endM = new double[3];

    /** What is left of the route. It falls as the drone gets on. */
    double remainingM;
  }

  /** Starts a flight. */
  default void reset() {}

  default void forgetRoute() {}

  /** Rules out landing in this column, in which the filter would not let the drone sink. */
  default void barColumn(double[] positionM) {}

  /** Whether mocap sees every obstacle that takes its place from a body. */
  default boolean isKnown() {
    return true;
  }

  /** Whether such an obstacle has moved since the flight began. */
  default boolean hasChanged() {
    return false;
  }

  /** Whether more than one drone is flying. */
  default boolean hasTraffic() {
    return false;
  }

  double floorM();

  /** The distance from the drone to the nearest obstacle, wall, floor or ceiling. */
  double clearanceM(double[] positionM);

  /** The height of the floor or top on which the site says that a sinking drone would come down. */
  double surfaceBelowM(double[] positionM);

  /** The height to which a drone that stands here would take off; NaN if it has no clear column. */
  double takeoffTopM(double[] positionM);

  /** Writes the way to a gate: a point just above a clear spot of floor, in a hurry a near one. */
  void routeToLanding(double[] positionM, boolean hurried, Leg leg);

  /** Whether the column at a gate is clear from this height down. */
  boolean isColumnOpen(double[] gateM, double heightM);

  /** Writes the built-in controller's command toward a goal. */
  void steerToGoal(VehicleState state, double[] motion, double[] goalM, Nominal out);
}
