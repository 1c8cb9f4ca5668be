package space2time.estimator;

/** What the drone did between two accepted poses: means, unless a name says otherwise. */
final class PoseInterval {
  final double[] velocityGained = new double[3];
  final double[] velocity = new double[3];
  double durationS;
  double lean;
  double tiltCosine;
  boolean onImu;

  /** fx - fz tan(theta) from the accelerometer; meaningful only while {@code onImu}. */
  double sensedSideways;

  /** Fills everything but {@code sensedSideways} from the track at the two poses. */
  void between(Track start, Track end) {
    for (int i = 0; i < 3; i++) {
      velocityGained[i] = end.velocity[i] - start.velocity[i];
      velocity[i] = (end.velocity[i] + start.velocity[i]) / 2;
    }
    durationS = end.timeS - start.timeS;
    lean = (start.lean() + end.lean()) / 2;
    tiltCosine = (start.tiltCosine() + end.tiltCosine()) / 2;
    onImu = end.onImu;
  }
}
