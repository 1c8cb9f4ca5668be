package space2time.estimator;

/**
 * Refuses poses that the drone cannot have reached.
 *
 * <p>The gate widens with the track's uncertainty, so that the drone is found again after a
 * dropout. That alone would in time admit a swapped or flipped body. So after a jump, a pose stays
 * refused while it is nearer to the last refused one than to the track.
 */
final class JumpGate {
  private static final double DEVIATIONS = 5;

  /** How fast the attitude may turn unseen, beyond the flip limit, while there is no gyro. */
  private static final double UNSEEN_TURN_RAD_PER_S = 2;

  private final double jumpM;
  private final double flipRad;
  private final double flipHalfCosine;
  private final double[] refusedInnovation = new double[3];
  private boolean displaced;
  private boolean flipped;

  JumpGate(EstimatorSettings settings) {
    jumpM = settings.jumpM();
    flipRad = settings.flipRad();
    flipHalfCosine = StrictMath.cos(flipRad / 2);
  }

  void reset() {
    displaced = false;
    flipped = false;
  }

  /**
   * Judges one pose.
   *
   * @param innovation its position less the track's
   * @param deviationM the standard deviation of the track's position
   * @param halfCosine the cosine of half the angle between its attitude and the track's
   * @param unseenS how long the track's attitude has gone without a pose or a gyro
   */
  boolean admits(double[] innovation, double deviationM, double halfCosine, double unseenS) {
    double toTrack = 0;
    double toRefused = 0;
    for (int i = 0; i < 3; i++) {
      double difference = innovation[i] - refusedInnovation[i];
      toTrack += innovation[i] * innovation[i];
      toRefused += difference * difference;
      refusedInnovation[i] = innovation[i];
    }
    double reachM = jumpM + DEVIATIONS * deviationM;
    displaced = toTrack > reachM * reachM || (displaced && toRefused < toTrack);
    flipped =
        halfCosine < flipHalfCosine
            && (flipped
                || 2 * StrictMath.acos(halfCosine) > flipRad + UNSEEN_TURN_RAD_PER_S * unseenS);
    return !displaced && !flipped;
  }

  /** Whether the last pose was refused for its position, whatever its attitude. */
  boolean isDisplaced() {
    return displaced;
  }
}
