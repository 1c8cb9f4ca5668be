package space2time.daemon.flight;

/**
 * What can go wrong in flight, and what is done about it. One that hovers clears with its trigger;
 * the others stay until the next take-off request.
 */
public enum Failsafe {
  CONTROLLER_LATE(
      Action.HOVER,
      "the external controller is late or sent a number that is not finite",
      "answer every state within one tick"),
  CONTROLLER_LOST(
      Action.LAND,
      "the external controller has stopped sending usable input",
      "restart the controller, then take off again"),
  POSE_LOST(
      Action.DESCEND,
      "no tracked pose has arrived",
      "check the markers, the cameras' coverage and the network"),
  POSE_JUMP(
      Action.DESCEND,
      "the pose jumped or flipped, and has not come back",
      "give each body a different, asymmetric marker pattern"),
  RADIO_LOST(
      Action.LAND,
      "the drone stopped acknowledging packets",
      "check the dongle, move it closer, or choose another channel"),
  TELEMETRY_STALE(
      Action.LAND,
      "the drone's telemetry stopped",
      "check the radio link, and the drone's console for a crash"),
  DRONE_DOWN(
      Action.CUT,
      "the firmware has stopped the motors: it is locked, crashed or has rebooted",
      "inspect the drone and restart it"),
  LOW_BATTERY(Action.LAND, "the battery is low", "change the battery"),
  OFF_PLANE(
      Action.LAND,
      "the drone left the flight plane",
      "check the body's heading in mocap, and for side wind"),
  OUTSIDE_DOMAIN(
      Action.HOVER,
      "the state is outside the value function's domain",
      "command less speed, or solve for wider limits"),
  UNRECOVERED(
      Action.LAND,
      "the state has stayed outside the value function's domain",
      "check the model's parameters with `analyze`"),
  INVALID_STATE(
      Action.DESCEND,
      "the estimate or the command is not finite",
      "keep the journal and report it"),
  WIND_BEYOND_BOUNDS(
      Action.LAND,
      "the wind has stayed above the bound that the value function assumes",
      "turn the wind down, or solve for a larger bound"),
  LATE_TICKS(
      Action.LAND,
      "ticks keep running late",
      "unload the computer, or give the daemon real-time priority"),
  JOURNAL_GAP(Action.LAND, "the journal has lost records", "free the disk, or use a faster one"),
  STAGE_ERROR(
      Action.LAND, "a stage of the control path threw an error", "keep the journal and report it"),
  THRUST_RESERVE(
      Action.LAND,
      "hovering leaves too little thrust in reserve",
      "lighten the drone, or change the battery or the propellers"),
  TAKEOFF_FAILED(
      Action.LAND,
      "the take-off did not reach the safe set",
      "check the propellers, and start farther from walls"),
  EMERGENCY_STOP(Action.CUT, "the operator stopped the motors", "restart the drone");

  private final Action action;
  private final String cause;
  private final String fix;

  Failsafe(Action action, String cause, String fix) {
    this.action = action;
    this.cause = cause;
    this.fix = fix;
  }

  public Action action() {
    return action;
  }

  public String cause() {
    return cause;
  }

  public String fix() {
    return fix;
  }
}
