package space2time.estimator;

import java.util.Arrays;

/**
 * Finds the true tilt. An attitude that is wrong by a small angle turns thrust into a sideways
 * acceleration that the poses do not bear out: a track's {@code unsensed}, g times the angle.
 *
 * <p>Under a mocap attitude that angle is how askew the body was defined, and is kept as a bias.
 * Mocap that tracks one marker repeats one quaternion for ever. The gyro then carries the attitude,
 * and the angle is its drift, which is taken out.
 */
final class TiltCorrector {
  private static final double BIAS_MEMORY_S = 2;
  private static final double MOST_BIAS = 0.1;
  private static final double DRIFT_MEMORY_S = 0.5;

  /** A quaternion that has repeated for this long is not a measurement. */
  private static final double CONSTANT_S = 0.2;

  /** What to add to the tangent of the tilt toward +x and +y. */
  final double[] leanBias = new double[2];

  private final double gravity;
  private final Attitude last = new Attitude();
  private double verticalBiasMps2;
  private double changedS;
  private double seenS;

  TiltCorrector(double gravity) {
    this.gravity = gravity;
  }

  void reset() {
    Arrays.fill(leanBias, 0);
    verticalBiasMps2 = 0;
    changedS = Double.NaN;
    seenS = Double.NaN;
  }

  /** Takes a pose's attitude, and returns whether it is that of the pose before. */
  boolean repeats(double timeS, Attitude attitude) {
    boolean repeats = !Double.isNaN(seenS) && attitude.isExactly(last);
    last.copy(attitude);
    changedS = repeats ? changedS : timeS;
    seenS = timeS;
    return repeats;
  }

  boolean isMocapConstant() {
    return seenS - changedS >= CONSTANT_S;
  }

  /** Learns from a track that a pose has just corrected, with or without an attitude. */
  void learn(Track track, boolean measured, double intervalS) {
    if (!track.onImu) {
      return;
    }
    double weight = intervalS / ((measured ? BIAS_MEMORY_S : DRIFT_MEMORY_S) + intervalS);
    verticalBiasMps2 += weight * (track.unsensed[2] - verticalBiasMps2);
    if (!measured) {
      track.attitude.lean(
          weight * track.unsensed[0] / gravity, weight * track.unsensed[1] / gravity);
    }
    for (int axis = 0; axis < 2; axis++) {
      double lean = Math.max(-MOST_BIAS, Math.min(MOST_BIAS, track.unsensed[axis] / gravity));
      leanBias[axis] += weight * (lean - leanBias[axis]);
      track.unsensed[axis] *= measured ? 1 : 1 - weight;
    }
  }

  /** Gives a track the mean bias. The newest one is too noisy to be integrated for seconds. */
  void steadyBias(Track track) {
    track.unsensed[0] = gravity * leanBias[0];
    track.unsensed[1] = gravity * leanBias[1];
    track.unsensed[2] = verticalBiasMps2;
  }
}
