package space2time.estimator;

/** What an acceleration that the model does not explain is put down to. */
public enum Regime {
  /** The floor: nothing is learnt, and the wind is zero. */
  GROUND,
  /** Airborne in still air, as in take-off: vertically, the scale of the thrust. */
  CALIBRATING,
  /** The wind. The thrust scale stays as it was learnt. */
  FLYING
}
