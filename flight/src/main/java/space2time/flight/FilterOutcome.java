package space2time.flight;

import org.jspecify.annotations.Nullable;
import space2time.estimator.StateEstimator;
import space2time.filter.FilterStatus;

/** What the filter made of a tick, and of the flight so far. {@link FilterStage} writes it. */
final class FilterOutcome {
  /** The motion and the wind that the filter was shown, which may include an injected wind. */
  final double[] motion = new double[StateEstimator.SPATIAL_SIZE];

  final double[] windMps2 = new double[3];

  /** The growth that it assumes of each component. */
  final double[] windRateMps3 = new double[3];

  /** Null while the filter is not in charge. */
  @Nullable FilterStatus status;

  double value;
  double timeToReturnS;

  /** Whether the drone could be handed to a pilot: it is in the safe set, by the margin. */
  boolean safe;

  /**
   * Whether it gave more thrust than was asked for, as it does above another drone. One that is
   * outside the free space may be lying on something, and is not held up.
   */
  boolean heldUp;

  /** Whether the filter has failed to answer in this flight. It is then not asked again. */
  boolean broken;

  long interventions;
  long infeasible;
  long boundViolations;
  long rateViolations;
}
