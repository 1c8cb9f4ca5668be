package space2time.flight;

/** What a cflib script is doing, as far as the flight is concerned. */
public enum ScriptStatus {
  /** No script has spoken in this flight. */
  NONE,
  /** It asks for nothing, or for the motors to stop. */
  STOPPED,
  /** It has ended its setpoints, and the drone hovers until a high-level command comes. */
  RELEASED,
  SETPOINTS,
  /** A high-level command is being flown. */
  PLAN,
  /** The last high-level command has been flown, and the drone hovers at its end. */
  PLAN_FINISHED,
  /** The flight is ending, whatever the script says. */
  OVERRULED
}
