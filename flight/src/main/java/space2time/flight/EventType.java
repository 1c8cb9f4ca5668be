package space2time.flight;

import java.util.List;

/**
 * The kinds of {@link FlightEvent}, each with the names of the values that it carries. Journals
 * store the ordinal, so new kinds go at the end.
 */
public enum EventType {
  /**
   * Time to compute a command. It carries the whole state of the surroundings, not changes to it,
   * so a journal needs nothing from before its first event. {@code conditions} has a bit for each
   * {@link Condition}, and {@code command_delay_s} is how long setpoints have lately taken from
   * their tick to the radio.
   */
  TICK("lateness_s", "conditions", "link_quality", "command_delay_s"),
  /** A tracked pose in the arena's frame, taken {@code age_s} before the event. */
  POSE("age_s", "x_m", "y_m", "z_m", "qx", "qy", "qz", "qw"),
  /** Specific force and angular rate in the body frame, taken {@code age_s} before the event. */
  IMU("age_s", "ax_m_s2", "ay_m_s2", "az_m_s2", "wx_rad_s", "wy_rad_s", "wz_rad_s"),
  /** The drone's report on itself. {@code supervisor} holds the firmware's state bits. */
  HEALTH("battery_v", "supervisor", "yaw_rad"),
  /** Asks for a flight. While idle it wipes the logic's state, and so begins a journal. */
  TAKEOFF,
  /** Sets the goal, and ends a mission or an external controller's turn. */
  GOTO("x_m", "z_m", "y_m", "yaw_rad"),
  /** Appends a goal to the mission. The drone lands after the last. */
  WAYPOINT("x_m", "z_m", "duration_s", "y_m", "yaw_rad"),
  /** Asks for a landing on a clear spot. */
  LAND,
  /** The emergency stop. */
  STOP,
  /** An external controller's nominal command, in the model's units. */
  CONTROLLER_COMMAND("pitch_rad", "thrust_m_s2", "tilt_y_rad", "yaw_rate_rad_s"),
  /** An external controller's goal, which the built-in controller follows. */
  CONTROLLER_GOAL("x_m", "z_m", "y_m", "yaw_rad"),

  /** As {@link #POSE}, of one of the site's tracked bodies that are no drones. */
  BODY("age_s", "x_m", "y_m", "z_m", "qx", "qy", "qz", "qw"),

  /**
   * A cflib script is connected. While idle this begins a flight as {@link #TAKEOFF} does, but one
   * that waits on the ground until the script asks to fly. Each value is 0 or 1: whether it has
   * armed the drone, and whether the controller that it chose feeds a plan forward.
   */
  SCRIPT_STANDBY("armed", "feedforward"),

  /** The script has gone. A drone that it flies lands, and a standby ends. */
  SCRIPT_END,

  /** A low-level setpoint in SI units, which ends any plan. See {@link ScriptModes}. */
  SCRIPT_SETPOINT("horizontal", "x", "y", "vertical", "z", "yaw"),

  /** The rest of a full-state setpoint. */
  SCRIPT_FEEDFORWARD("vx_m_s", "vy_m_s", "vz_m_s", "ax_m_s2", "ay_m_s2", "az_m_s2"),

  /** The script would stop the motors. */
  SCRIPT_STOP,

  /** No more setpoints will come: {@code notify_setpoint_stop}. */
  SCRIPT_RELEASE,

  /** A high-level take-off. A yaw of NaN is kept, and a speed above 0 replaces the duration. */
  SCRIPT_TAKEOFF("z_m", "relative", "yaw_rad", "duration_s", "speed_m_s"),

  /** A high-level landing, likewise. A relative height counts downward. */
  SCRIPT_LAND("z_m", "relative", "yaw_rad", "duration_s", "speed_m_s"),

  /** A high-level move. */
  SCRIPT_GOTO("x_m", "y_m", "z_m", "yaw_rad", "duration_s", "relative", "linear"),

  /** A high-level arc. */
  SCRIPT_SPIRAL(
      "angle_rad",
      "from_radius_m",
      "to_radius_m",
      "climb_m",
      "duration_s",
      "sideways",
      "clockwise"),

  /** 28 bytes of the trajectory that is about to start, as signed little-endian words. */
  SCRIPT_MEMORY("offset", "word_0", "word_1", "word_2", "word_3", "word_4", "word_5", "word_6"),

  /** Starts the trajectory in those bytes. -1 pieces stands for the compressed layout. */
  SCRIPT_TRAJECTORY("bytes", "pieces", "time_scale", "relative", "relative_yaw", "reversed");

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> valueNames;

  EventType(String... valueNames) {
    this.valueNames = List.of(valueNames);
  }

  /** The names of this kind's values, in order, each ending in its unit. */
  public List<String> valueNames() {
    return valueNames;
  }

  /** Whether this kind, given to an idle drone, begins a flight. */
  boolean beginsFlight() {
    return this == TAKEOFF || this == SCRIPT_STANDBY;
  }
}
