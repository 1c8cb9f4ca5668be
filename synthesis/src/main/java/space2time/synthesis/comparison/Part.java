package space2time.synthesis.comparison;

/** The tables of a study. */
public enum Part {
  /** Each method on the filter's own model. */
  METHODS,
  /** The paper's ablation of H. */
  HISTORY,
  /** Every wind, with the nominal and the hostile pilot. */
  WINDS,
  /** The paper's hardware comparison, on the emulated drone and through the whole pipeline. */
  DRONE
}
