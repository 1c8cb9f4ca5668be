package space2time.estimator;

import java.util.Arrays;

/**
 * The Kalman filter that corrects a {@link Track} with poses. Its state per axis is position (p),
 * velocity (v) and unsensed acceleration (a); the three axes share one covariance.
 *
 * <p>The noise of the positions is measured as it goes, from the differences between successive
 * innovations, so one setting serves a sharp mocap system and a noisy one.
 */
final class PoseFilter {
  /** Spectral density of the IMU's acceleration error, in m^2/s^3. */
  private static final double IMU_NOISE = 0.02;

  /** Spectral density of the drift of its bias, in m^2/s^5. */
  private static final double IMU_DRIFT = 0.02;

  /** Spectral density of a small quadrotor's jerk, in m^2/s^5. */
  private static final double JERK = 30;

  /** One pose counts toward the measured noise as at most this many times its variance. */
  private static final double OUTLIER = 9;

  /** Near the floor, an innovation of this many deviations is an impact. */
  private static final double IMPACT_DEVIATIONS = 5;

  private static final double NOISE_MEMORY_S = 0.5;
  private static final double BODY_RATE_MEMORY_S = 0.03;

  private final double leastVariance;
  private final double[] lastInnovation = new double[3];
  private final double[] rotationRad = new double[3];
  private double measuredVariance;
  private double pp;
  private double pv;
  private double pa;
  private double vv;
  private double va;
  private double aa;
  private boolean onImu;

  PoseFilter(double poseNoiseM) {
    leastVariance = poseNoiseM * poseNoiseM;
  }

  /** Starts from one pose: the position is known, the motion is not. */
  void reset() {
    Arrays.fill(lastInnovation, 0);
    measuredVariance = leastVariance;
    pp = leastVariance;
    pv = 0;
    pa = 0;
    vv = 0.25;
    va = 0;
    aa = 1;
    onImu = false;
  }

  double positionDeviationM() {
    return Math.sqrt(pp);
  }

  /** Grows the covariance over a step of the track. */
  void advance(double dt, boolean withImu) {
    if (withImu != onImu) {
      onImu = withImu;
      pa = 0;
      va = 0;
      aa = withImu ? 0.1 : 1;
    }
    double half = dt * dt / 2;
    double pvMoved = pv + dt * vv + half * va;
    double paMoved = pa + dt * va + half * aa;
    double vaMoved = va + dt * aa;
    double white = withImu ? IMU_NOISE * dt : 0;
    double drift = (withImu ? IMU_DRIFT : JERK) * dt;
    pp += dt * (pv + pvMoved) + half * (pa + paMoved) + half * (white / 1.5 + drift * half / 5);
    pv = pvMoved + dt * paMoved + dt * (white / 2 + drift * half / 4);
    pa = paMoved + drift * half / 3;
    vv += dt * (va + vaMoved) + white + drift * half / 1.5;
    va = vaMoved + drift * dt / 2;
    aa += drift;
  }

  /**
   * Before {@link #correct}: if the pose is too far off for any force but the floor's, forgets the
   * acceleration and lets the velocity jump.
   */
  void allowForImpact(Track track, double[] innovation, double intervalS) {
    double squares = 0;
    for (int i = 0; i < 3; i++) {
      squares += innovation[i] * innovation[i];
    }
    if (squares > IMPACT_DEVIATIONS * IMPACT_DEVIATIONS * (pp + poseVariance())) {
      Arrays.fill(track.sensed, 0);
      Arrays.fill(track.unsensed, 0);
      pp += squares;
      pv += squares / intervalS;
      vv += 2 * squares / (intervalS * intervalS);
    }
  }

  /** Corrects a track that has been advanced to a pose, {@code intervalS} after the last one. */
  void correct(Track track, double[] innovation, Attitude attitude, double intervalS) {
    measureNoise(innovation, intervalS);
    double perVariance = 1 / (pp + poseVariance());
    double gainP = pp * perVariance;
    double gainV = pv * perVariance;
    double gainA = pa * perVariance;
    track.attitude.turnTo(attitude, rotationRad);
    track.attitude.copy(attitude);
    double gainRate = track.onImu ? 0 : 1 / (BODY_RATE_MEMORY_S + intervalS);
    for (int i = 0; i < 3; i++) {
      track.position[i] += gainP * innovation[i];
      track.velocity[i] += gainV * innovation[i];
      track.unsensed[i] += gainA * innovation[i];
      track.bodyRate[i] += gainRate * rotationRad[i];
    }
    aa -= gainA * pa;
    va -= gainV * pa;
    vv -= gainV * pv;
    pa -= gainP * pa;
    pv -= gainP * pv;
    pp -= gainP * pp;
  }

  private double poseVariance() {
    return Math.max(leastVariance, measuredVariance);
  }

  /** White noise of variance R gives differences of variance 2R, and a little more for feedback. */
  private void measureNoise(double[] innovation, double intervalS) {
    double squares = 0;
    for (int i = 0; i < 3; i++) {
      double difference = innovation[i] - lastInnovation[i];
      squares += difference * difference;
      lastInnovation[i] = innovation[i];
    }
    if (intervalS > StateEstimator.GAP_S) {
      // After a gap the innovation is the track's drift, and says nothing of the mocap.
      Arrays.fill(lastInnovation, 0);
    } else {
      double variance = Math.min(squares / 9, OUTLIER * poseVariance());
      measuredVariance += (variance - measuredVariance) * intervalS / NOISE_MEMORY_S;
    }
  }
}
