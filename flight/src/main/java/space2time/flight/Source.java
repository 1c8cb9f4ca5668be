package space2time.flight;

/** Who chose a tick's nominal command. */
public enum Source {
  /** The supervisor: on the ground, in take-off and landing, and in a failsafe. */
  SUPERVISOR,
  /** The built-in controller, toward the operator's goal. */
  GOAL,
  /** The built-in controller, toward a mission's goal. */
  MISSION,
  /** An external controller, by command or by goal. */
  CONTROLLER,

  /** A cflib script, through the proxy. */
  SCRIPT
}
