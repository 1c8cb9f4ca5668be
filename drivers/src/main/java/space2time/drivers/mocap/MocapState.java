package space2time.drivers.mocap;

/** How far the stream of poses has come. Each state includes what those before it lack. */
public enum MocapState {
  /** Nothing answers at the server's address. */
  NO_SERVER,
  /** The server answers, but no frame that decodes has come for half a second. */
  NO_FRAMES,
  /** Frames arrive without the drone's body. */
  NO_BODY,
  /** The body is in the frames, but has had no live pose for a quarter of a second. */
  UNTRACKED,
  /** Poses arrive. */
  TRACKING;

  /** Whether the stream has come at least as far as the other state. */
  public boolean atLeast(MocapState other) {
    return compareTo(other) >= 0;
  }
}
