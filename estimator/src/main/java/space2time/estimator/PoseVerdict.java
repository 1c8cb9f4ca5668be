package space2time.estimator;

/** What became of a mocap pose. Only an accepted pose counts as a sight of the drone. */
public enum PoseVerdict {
  /** It corrected the estimate. */
  ACCEPTED,
  /** It was exposed no later than one already used, or over half a second ago. */
  OUT_OF_ORDER,
  /** It repeats the last position exactly, in flight: the server is holding a hidden body. */
  FROZEN,
  /** The drone cannot have moved or turned so far, or it continues such a pose. */
  JUMP,
  /** A number is not finite or absurdly large, or the quaternion is far from unit length. */
  INVALID
}
