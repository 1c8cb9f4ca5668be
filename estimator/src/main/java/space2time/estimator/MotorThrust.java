package space2time.estimator;

/** The Crazyflie's scale of thrust, and what it leaves a drone to climb with. */
public final class MotorThrust {
  /** The count that stands for all the thrust that the motors have. */
  public static final double FULL_SCALE = 65_535;

  /** The firmware cuts a setpoint's thrust at this count, and keeps the rest for attitude. */
  public static final double MAX = 60_000;

  private MotorThrust() {}

  /** The thrust left above hover, as a share of hover thrust. Negative if it cannot hover. */
  public static double reserve(double hoverThrust) {
    return MAX / hoverThrust - 1;
  }

  /** The greatest upward acceleration of a drone that is tilted by {@code tiltRad}, in m/s². */
  public static double climbMps2(double hoverThrust, double gravity, double tiltRad) {
    return gravity * (MAX / hoverThrust * StrictMath.cos(tiltRad) - 1);
  }
}
