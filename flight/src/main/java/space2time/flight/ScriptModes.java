package space2time.flight;

/** What the numbers of a {@link EventType#SCRIPT_SETPOINT} mean. Journals store the ordinals. */
public final class ScriptModes {
  /** The meaning of x and y. */
  public enum Horizontal {
    /** Radians of tilt toward the nose and toward the left side. */
    TILT,
    /** The rates of those tilts. */
    TILT_RATE,
    /** Velocity toward the nose and toward the left side. */
    BODY_VELOCITY,
    WORLD_VELOCITY,
    /** A position. With it the yaw is an angle; with the others, an anticlockwise rate. */
    POSITION
  }

  /** The meaning of z. */
  public enum Vertical {
    /** Motor thrust, on the firmware's scale of 65535. */
    THRUST,
    VELOCITY,
    POSITION
  }

  private ScriptModes() {}
}
