package space2time.filter.room;

/** A state of an {@link AxisGame}, signed toward its face. Mutable, so that nothing allocates. */
public final class AxisState {
  /** How far the drone has gone toward the face. */
  public double travelM;

  public double speedMps;
  public double actuator;
  public double actuatorRate;

  /** How far the wind's bound lies below d_max now, in m/s². */
  public double slack;

  /** The time in which that bound rises to d_max; infinite if it stays where it is. */
  public double tauS;

  /** Makes this a copy of another. */
  public void set(AxisState other) {
    travelM = other.travelM;
    speedMps = other.speedMps;
    actuator = other.actuator;
    actuatorRate = other.actuatorRate;
    slack = other.slack;
    tauS = other.tauS;
  }
}
