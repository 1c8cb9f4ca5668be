package space2time.flight;

/** Facts about the surroundings that each tick event carries, one bit each. */
public enum Condition {
  /** The drone acknowledges packets. */
  RADIO_UP,
  /** The drone is set up: logging runs and the thrust lock is open. */
  DRONE_READY,
  /** The drone's own filter has been reset and has settled. */
  ONBOARD_FILTER_SETTLED,
  /** The mocap server has answered. */
  MOCAP_SERVER,
  /** Mocap frames arrive. */
  MOCAP_FRAMES,
  /** The frames hold the configured body. */
  MOCAP_BODY,
  /** The journal could take another flight. */
  JOURNAL_READY,
  /** The journal has lost records of this flight. */
  JOURNAL_GAP,
  /** The value network has fallen back from the GPU to the CPU. */
  GPU_FALLBACK,
  /** The drone has restarted since the last tick. */
  DRONE_RESTARTED,
  /** A stage outside the flight logic has thrown an error since the last tick. */
  STAGE_ERROR,

  /** Poses are the drone's own estimate, and there is no mocap. */
  ONBOARD_POSE;

  /** This condition's bit if it holds, else 0. */
  public int when(boolean holds) {
    return holds ? 1 << ordinal() : 0;
  }

  /** Whether this condition's bit is set. */
  public boolean in(int conditions) {
    return (conditions & when(true)) != 0;
  }
}
