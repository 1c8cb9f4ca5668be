package space2time.flight;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import space2time.filter.FilterStatus;

/**
 * The fields of a {@link TickRecord}. A number that does not apply to a tick is NaN. Pitch is
 * positive nose down, which accelerates toward +x. The state is the one that the filter saw:
 * predicted over the delay, with any injected wind.
 */
public enum TickField {
  TIME("s", "Time since the take-off request"),
  PHASE(Kind.CHOICE, Phase.values(), "Phase of the flight"),
  X("m", "Position along x"),
  VX("m/s", "Velocity along x"),
  PITCH("rad", "Tilt toward +x"),
  OMEGA("rad/s", "The model's pitch rate state"),
  Z("m", "Height"),
  VZ("m/s", "Climb rate"),
  Y("m", "Position along y"),
  VY("m/s", "Velocity along y"),
  YAW("rad", "Heading, anticlockwise from +x"),
  SOURCE(Kind.CHOICE, Source.values(), "Who chose the nominal command"),
  GOAL_X("m", "Goal along x"),
  GOAL_Z("m", "Goal height"),
  WAYPOINT("", "Number of the mission's present goal, from 1"),
  NOMINAL_PITCH("rad", "Tilt toward +x asked for"),
  NOMINAL_THRUST("m/s2", "Thrust asked for"),
  COMMAND_PITCH("rad", "Tilt toward +x after the filter"),
  COMMAND_THRUST("m/s2", "Thrust after the filter"),
  COMMAND_ROLL("rad", "Tilt toward -y after the filter"),
  COMMAND_YAW_RATE("rad/s", "Yaw rate sent"),
  MOTOR_THRUST("", "Thrust sent, on the firmware's scale of 65535"),
  HOVER_THRUST("", "Hover thrust as learnt, on the firmware's scale"),
  VERDICT(Kind.CHOICE, verdicts(), "What the filter did"),
  VALUE("", "The value function before any margin; positive is safe"),
  TIME_TO_RETURN("s", "Time until the wind could reach its bound"),
  CLEARANCE("m", "Distance to the nearest obstacle or wall"),
  WIND_X("m/s2", "Disturbance along x"),
  WIND_Z("m/s2", "Vertical disturbance"),
  WIND_RATE_X("m/s3", "Assumed growth of the disturbance along x"),
  WIND_RATE_Z("m/s3", "Assumed growth of the vertical disturbance"),
  INTERVENTIONS("", "Ticks of this flight on which the filter changed the command"),
  INFEASIBLE("", "Ticks of this flight on which no command met the filter's condition"),
  BOUND_VIOLATIONS("", "Wind samples of this flight above the assumed bound"),
  RATE_VIOLATIONS("", "Wind samples of this flight above the assumed rate"),
  POSE_AGE("s", "Age of the newest accepted pose"),
  TELEMETRY_AGE("s", "Age of the newest telemetry"),
  LATENESS("s", "How late the tick ran"),
  BATTERY("V", "Battery voltage"),
  LINK_QUALITY("", "Share of recent packets that were acknowledged"),
  CONDITIONS(Kind.FLAGS, Condition.values(), "State of the surroundings"),
  FAILSAFES(Kind.FLAGS, Failsafe.values(), "Active failsafes"),
  FAILED_CHECKS(Kind.FLAGS, Check.values(), "Pre-flight checks that fail now"),
  REFUSED(Kind.FLAGS, Check.values(), "Checks that refused the last take-off request"),
  TILT_Y("rad", "Tilt toward +y"),
  TILT_RATE_X("rad/s", "Rate of the tilt toward +x"),
  TILT_RATE_Y("rad/s", "Rate of the tilt toward +y"),
  LIFT("m/s2", "Vertical acceleration that thrust gives, less gravity"),
  GOAL_Y("m", "Goal along y"),
  NOMINAL_TILT_Y("rad", "Tilt toward +y asked for"),
  WIND_Y("m/s2", "Disturbance along y"),
  WIND_RATE_Y("m/s3", "Assumed growth of the disturbance along y"),
  SETPOINT_ROLL("rad", "Roll in the packet, in the drone's own axes"),
  SETPOINT_PITCH("rad", "Pitch in the packet, in the drone's own axes"),
  ONBOARD_YAW("rad", "Heading that the drone's own filter believes"),
  GOAL_SHORTFALL("m", "How far short of its goal the route ends; 0 if the goal can be reached"),
  SCRIPT(Kind.CHOICE, ScriptStatus.values(), "What a cflib script is doing");

  /** How a field's number is read. */
  public enum Kind {
    /** A quantity in the field's unit. */
    NUMBER,
    /** An index into the field's labels. */
    CHOICE,
    /** A bit for each of the field's labels, the first one lowest. */
    FLAGS
  }

  private final Kind kind;
  private final String unit;
  private final String description;

  @SuppressWarnings("ImmutableEnumChecker") // Stream.toList is immutable.
  private final List<String> labels;

  TickField(String unit, String description) {
    this.kind = Kind.NUMBER;
    this.unit = unit;
    this.description = description;
    this.labels = List.of();
  }

  TickField(Kind kind, Enum<?>[] constants, String description) {
    this(kind, Arrays.stream(constants).map(TickField::label).toList(), description);
  }

  TickField(Kind kind, List<String> labels, String description) {
    this.kind = kind;
    this.unit = "";
    this.description = description;
    this.labels = labels;
  }

  /** The filter is off where it is not in charge; otherwise it has a {@link FilterStatus}. */
  private static List<String> verdicts() {
    return Stream.concat(
            Stream.of("off"), Arrays.stream(FilterStatus.values()).map(TickField::label))
        .toList();
  }

  /** The name by which users see a field, phase, check or failsafe, such as {@code pose_lost}. */
  public static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  public Kind kind() {
    return kind;
  }

  /** The unit, or the empty string. */
  public String unit() {
    return unit;
  }

  public String description() {
    return description;
  }

  /** The names of a choice's values or of the flags' bits; empty for a number. */
  public List<String> labels() {
    return labels;
  }
}
