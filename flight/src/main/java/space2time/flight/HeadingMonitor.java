package space2time.flight;

import java.util.Arrays;

/**
 * Compares the direction in which the gyro feels the drone tip with that in which mocap sees it
 * tip. A body that was defined facing the wrong way looks right at rest, and shows only here.
 */
final class HeadingMonitor {
  /** Both tilts are forgotten at this pace, which takes out every bias. */
  private static final double TILT_MEMORY_S = 0.5;

  /** The least tilt, held for this long, is enough to judge by. */
  private static final double EVIDENCE_S = 0.4;

  /**
   * A heading does not change in flight, so evidence lasts. A quick wobble that one stream shows
   * later than the other must not outweigh it.
   */
  private static final double MEMORY_S = 10;

  private static final double LEAST_TILT_RAD = 0.015;

  /** After a longer gap in either stream, the two cannot be compared. */
  private static final double GAP_S = 0.06;

  private final double[] feltRad = new double[2];
  private final double[] seenRad = new double[2];
  private final double[] lastSeenRad = new double[2];
  private double feltS;
  private double seenS;
  private double along;
  private double across;

  void reset() {
    feltS = VehicleState.NEVER;
    seenS = VehicleState.NEVER;
    Arrays.fill(lastSeenRad, 0);
    along = 0;
    across = 0;
    forget();
  }

  void onGyro(double sampleS, double rollRateRadS, double pitchRateRadS, double yawRateRadS) {
    double stepS = sampleS - feltS;
    feltS = sampleS;
    if (stepS > GAP_S) {
      forget();
      return;
    }
    // A drone that turns while it is tilted trades roll for pitch.
    feltRad[0] +=
        stepS * (rollRateRadS + yawRateRadS * lastSeenRad[1] - feltRad[0] / TILT_MEMORY_S);
    feltRad[1] +=
        stepS * (pitchRateRadS - yawRateRadS * lastSeenRad[0] - feltRad[1] / TILT_MEMORY_S);
    if (Math.abs(feltS - seenS) > 2 * GAP_S) {
      forget();
    }
    along += stepS * (feltRad[0] * seenRad[0] + feltRad[1] * seenRad[1] - along / MEMORY_S);
    across += stepS * (feltRad[0] * seenRad[1] - feltRad[1] * seenRad[0] - across / MEMORY_S);
  }

  /** Takes the direction of up in the mocap body's axes. */
  void onPose(double exposureS, double upX, double upY) {
    double stepS = exposureS - seenS;
    seenS = exposureS;
    if (stepS > GAP_S) {
      forget();
    } else {
      seenRad[0] += upY - lastSeenRad[0] - stepS * seenRad[0] / TILT_MEMORY_S;
      seenRad[1] += -upX - lastSeenRad[1] - stepS * seenRad[1] / TILT_MEMORY_S;
    }
    lastSeenRad[0] = upY;
    lastSeenRad[1] = -upX;
  }

  /** Whether the two have lately been over 60° apart. */
  boolean disagrees() {
    double least = LEAST_TILT_RAD * LEAST_TILT_RAD * EVIDENCE_S;
    return along * along + across * across > least * least
        && along * Math.sqrt(3) < Math.abs(across);
  }

  void copyTilts(VehicleState state) {
    System.arraycopy(feltRad, 0, state.feltTiltRad, 0, 2);
    System.arraycopy(seenRad, 0, state.seenTiltRad, 0, 2);
  }

  private void forget() {
    Arrays.fill(feltRad, 0);
    Arrays.fill(seenRad, 0);
  }
}
