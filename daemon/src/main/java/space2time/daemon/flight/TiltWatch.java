package space2time.daemon.flight;

import space2time.filter.Dynamics;

/**
 * Compares the direction in which the drone was told to tilt with the one that mocap sees. A body
 * that was defined facing the wrong way looks right at rest, and shows only here.
 */
final class TiltWatch {
  /** About how long the attitude takes to follow a command. */
  private static final double LAG_S = 0.25;

  private static final double MEMORY_S = 0.5;

  /** Smaller commands drown in the errors of the body's definition. */
  private static final double LEAST_TILT_RAD = 0.04;

  private double pitchRad;
  private double rollRad;
  private double squared;
  private double along;
  private double across;

  void reset() {
    pitchRad = 0;
    rollRad = 0;
    squared = 0;
    along = 0;
    across = 0;
  }

  /** Takes one tick, and returns whether the two directions have lately been over 60° apart. */
  boolean disagrees(Steering steering, Senses senses) {
    pitchRad += senses.stepS / LAG_S * (steering.command[Dynamics.PITCH] - pitchRad);
    rollRad += senses.stepS / LAG_S * (steering.rollRad - rollRad);
    double seenPitchRad = senses.estimator.pitchRad();
    double seenRollRad = senses.estimator.rollRad();
    double weight = senses.stepS / MEMORY_S;
    squared += weight * (pitchRad * pitchRad + rollRad * rollRad - squared);
    along += weight * (pitchRad * seenPitchRad + rollRad * seenRollRad - along);
    across += weight * (pitchRad * seenRollRad - rollRad * seenPitchRad - across);
    return squared > LEAST_TILT_RAD * LEAST_TILT_RAD && along * Math.sqrt(3) < Math.abs(across);
  }
}
