package space2time.flight;

/**
 * What can go wrong in flight, and what is done about it. One that hovers clears with its trigger;
 * the others stay until the next take-off request.
 */
public enum Failsafe {
  CONTROLLER_LATE(
      Action.HOVER,
      0.1,
      "the external controller is late or sent a number that is not finite",
      "answer every state within one tick"),
  CONTROLLER_LOST(
      Action.LAND,
      2,
      "the external controller has stopped sending usable input",
      "restart the controller, then take off again"),
  POSE_LOST(
      Action.DESCEND,
      0.3,
      "no tracked pose has arrived",
      "check the markers, the cameras' coverage and the network"),
  POSE_JUMP(
      Action.DESCEND,
      0.3,
      "the pose jumped or flipped, and has not come back",
      "give each body a different, asymmetric marker pattern"),
  RADIO_LOST(
      Action.LAND,
      0.2,
      "the drone stopped acknowledging packets",
      "check the dongle, move it closer, or choose another channel"),
  TELEMETRY_STALE(
      Action.LAND,
      0.5,
      "the drone's telemetry stopped",
      "check the radio link, and the drone's console for a crash"),
  DRONE_DOWN(
      Action.CUT,
      0.2,
      "the drone is locked, has crashed or restarted, or lies on the ground",
      "inspect the drone and restart it"),
  LOW_BATTERY(Action.LAND, 1, "the battery is low", "change the battery"),
  OFF_PLANE(
      Action.LAND,
      0.2,
      "the drone left the flight plane",
      "check the body's heading in mocap, and for side wind"),
  OUTSIDE_DOMAIN(
      Action.HOVER,
      0.1,
      "the state is outside the value function's domain",
      "command less speed, or solve for wider limits"),
  UNRECOVERED(
      Action.LAND,
      2,
      "the state has stayed outside the value function's domain",
      "check the model's parameters with `analyze`"),
  INVALID_STATE(
      Action.DESCEND,
      0,
      "the estimate or the command is not finite",
      "keep the journal and report it"),
  WIND_BEYOND_BOUNDS(
      Action.LAND,
      1,
      "the wind has stayed above the bound that the value function assumes",
      "turn the wind down, or solve for a larger bound"),
  LATE_TICKS(
      Action.LAND,
      0.5,
      "ticks keep running late",
      "unload the computer, or give the daemon real-time priority"),
  JOURNAL_GAP(Action.LAND, 0, "the journal has lost records", "free the disk, or use a faster one"),
  STAGE_ERROR(
      Action.LAND,
      0,
      "a stage of the control path threw an error",
      "keep the journal and report it"),
  THRUST_RESERVE(
      Action.LAND,
      0,
      "hovering leaves too little thrust in reserve",
      "lighten the drone, or change the battery or the propellers"),
  TAKEOFF_FAILED(
      Action.LAND,
      0,
      "the take-off did not reach the safe set",
      "check the propellers, and start farther from walls"),
  UNSEEN_LIFTOFF(
      Action.DESCEND,
      0,
      "mocap did not see the drone rise when it lifted off",
      "check the body's name and the mocap's up axis"),
  WRONG_HEADING(
      Action.DESCEND,
      0,
      "mocap sees the drone tilt in another direction than its IMU feels",
      "point its nose along +x, and define the body again in that position"),
  EMERGENCY_STOP(Action.CUT, 0, "the operator stopped the motors", "restart the drone"),
  ONBOARD_YAW(
      Action.LAND,
      0.3,
      "the drone's own yaw differs from mocap's",
      "check the body's definition, and restart the drone"),
  OBSTACLE_MOVED(
      Action.LAND,
      0.2,
      "an obstacle with a mocap body has moved",
      "leave furniture where it is during a flight, or list it under [[movers]]"),
  SCRIPT_LATE(
      Action.HOVER, 0.5, "the script's last setpoint has run out", "send setpoints more often"),
  SCRIPT_LOST(
      Action.LAND,
      2,
      "the script has stopped sending setpoints",
      "keep sending them, or follow notify_setpoint_stop with a high-level command"),
  SCRIPT_IDLE(
      Action.LAND,
      30,
      "the script has sent nothing since its last high-level command ended",
      "land in the script, or raise failsafe.script_idle_s"),
  BODIES_SWAPPED(
      Action.LAND,
      0.3,
      "mocap has given this drone's body to another drone",
      "give each body a different, asymmetric marker pattern"),
  WRONG_BODY(
      Action.DESCEND,
      0,
      "on take-off, another drone's body moved as this drone did",
      "pair each uri in [[drones]] with the body of that same drone");

  private final Action action;
  private final double limitS;
  private final String cause;
  private final String fix;

  Failsafe(Action action, double limitS, String cause, String fix) {
    this.action = action;
    this.limitS = limitS;
    this.cause = cause;
    this.fix = fix;
  }

  public Action action() {
    return action;
  }

  /** How long the trigger may last by default. At 0 the failsafe acts at once, and has no key. */
  public double defaultLimitS() {
    return limitS;
  }

  public String cause() {
    return cause;
  }

  public String fix() {
    return fix;
  }

  /** Its name, cause and fix, in a line. */
  public String explain() {
    return TickField.label(this) + ": " + cause + " (" + fix + ")";
  }
}
