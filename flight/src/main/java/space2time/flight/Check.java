package space2time.flight;

/** The pre-flight checks. A take-off needs them all to pass. Journals store the ordinal. */
public enum Check {
  RADIO("the drone does not answer", "plug in the dongle, switch the drone on, and check its URI"),
  TELEMETRY("the drone sends no telemetry", "wait for it to connect"),
  ARMING(
      "the firmware will not fly: it is locked, crashed, tumbled or not armed",
      "stand the drone upright and restart it"),
  BATTERY("the battery is too low for a flight", "change the battery"),
  MOCAP_SERVER("the mocap server does not answer", "start streaming, and check the server's URI"),
  MOCAP_FRAMES(
      "the mocap server sends no frames",
      "put it in live mode; check unicast against multicast, the interface and the firewall"),
  MOCAP_BODY("the mocap frames have no such body", "set the body to one of the names or ids seen"),
  POSE_TRACKED("the body is not tracked", "move the drone into view, and check its markers"),
  POSE_AGE("poses arrive too late", "use a wired network, and unload the mocap computer"),
  UP_AXIS(
      "mocap and the drone's accelerometer disagree about which way is up",
      "set the mocap's up axis in the config, and define the body with the drone level"),
  HEADING(
      "mocap does not see the drone facing +x",
      "point its nose along +x; if it is, define the body again in that position"),
  AT_REST("the drone is moving", "put it down and let go"),
  ONBOARD_FILTER("the drone's own filter has not settled", "leave the drone still, in view"),
  ON_PLANE("the drone is off the flight plane", "place it at y = 0"),
  CLEAR_COLUMN(
      "the drone is not on the floor or a roof with a clear column above it",
      "move it away from walls, and check the mocap's origin and up axis"),
  THRUST_RESERVE(
      "the drone has less lift than the value network counts on",
      "lighten the drone, or train a network for the lift that it has"),
  JOURNAL("the journal cannot take a flight", "free disk space, and check the directory"),
  POSE_STEADY(
      "the body's pose flips or jumps between frames",
      "give it an asymmetric marker pattern, unlike any other body's, and define it again"),
  ONBOARD_YAW(
      "the drone's own yaw differs from mocap's",
      "leave the drone still for a few seconds; if that does not help, restart it"),
  OBSTACLES_TRACKED(
      "mocap does not see the body of an obstacle",
      "check each obstacle's body name, and its markers");

  private final String cause;
  private final String fix;

  Check(String cause, String fix) {
    this.cause = cause;
    this.fix = fix;
  }

  /** What it means that this check fails. */
  public String cause() {
    return cause;
  }

  public String fix() {
    return fix;
  }

  /** Whether this check cannot be made, because one that it rests on is among these bits. */
  public boolean blockedBy(long failed) {
    return switch (this) {
      case RADIO, MOCAP_SERVER, THRUST_RESERVE, JOURNAL -> false;
      case TELEMETRY -> RADIO.unmet(failed);
      case ARMING, BATTERY -> TELEMETRY.unmet(failed);
      case MOCAP_FRAMES -> MOCAP_SERVER.unmet(failed);
      case MOCAP_BODY, OBSTACLES_TRACKED -> MOCAP_FRAMES.unmet(failed);
      case POSE_TRACKED -> MOCAP_BODY.unmet(failed);
      case POSE_STEADY -> POSE_TRACKED.unmet(failed);
      case POSE_AGE, HEADING, AT_REST, ON_PLANE, CLEAR_COLUMN -> POSE_STEADY.unmet(failed);
      case UP_AXIS, ONBOARD_FILTER -> POSE_STEADY.unmet(failed) || TELEMETRY.unmet(failed);
      case ONBOARD_YAW -> ONBOARD_FILTER.unmet(failed) || UP_AXIS.unmet(failed);
    };
  }

  long bit() {
    return 1L << ordinal();
  }

  private boolean unmet(long failed) {
    return (failed & bit()) != 0 || blockedBy(failed);
  }
}
