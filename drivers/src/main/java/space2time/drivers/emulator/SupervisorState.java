package space2time.drivers.emulator;

/** The states of the firmware's supervisor. */
public enum SupervisorState {
  NOT_READY(false),
  CAN_ARM(false),
  ARMING(false),
  READY(true),
  FLYING(true),
  /** Setpoints are more than 500 ms old: the attitude is levelled and the thrust is kept. */
  LEVEL_OUT(true),
  LANDED(true),
  RESET(false),
  CRASHED(false),
  FREE_FALL(false),
  /** Only a restart leaves this state. */
  LOCKED(false);

  private final boolean motorsAllowed;

  SupervisorState(boolean motorsAllowed) {
    this.motorsAllowed = motorsAllowed;
  }

  public boolean allowsMotors() {
    return motorsAllowed;
  }
}
