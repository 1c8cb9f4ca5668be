package space2time.estimator;

/** What the drone did between two accepted poses: means, unless a name says otherwise. */
final class PoseInterval {
  final double[] velocityGained = new double[3];
  final double[] velocity = new double[3];
  final double[] lean = new double[2];
  double durationS;
  double tiltCosine;
  boolean onImu;

  /**
   * fx - fz tan(theta), and the same along y, from the accelerometer; meaningful only while {@code
   * onImu}.
   */
  final double[] sensedSideways = new double[2];

  /** Fills everything but {@code sensedSideways} from the track at the two poses. */
  void between(Track start, Track end) {
    for (int i = 0; i < 3; i++) {
      velocityGained[i] = end.velocity[i] - start.velocity[i];
      velocity[i] = (end.velocity[i] + start.velocity[i]) / 2;
    }
    durationS = end.timeS - start.timeS;
    for (int i = 0; i < 2; i++) {
      lean[i] = (start.lean(i) + end.lean(i)) / 2;
    }
    tiltCosine = (start.tiltCosine() + end.tiltCosine()) / 2;
    onImu = end.onImu;
  }
}
