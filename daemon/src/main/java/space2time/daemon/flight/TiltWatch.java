package space2time.daemon.flight;

import java.util.Arrays;
import space2time.filter.Crazyflie6d;
import space2time.filter.Dynamics;

/**
 * Compares the tilt that the model expects from the commands with the one that mocap sees. A body
 * that was defined facing the wrong way looks right at rest, and shows only here.
 */
final class TiltWatch {
  private static final double MEMORY_S = 0.5;
  private static final double SUBSTEP_S = 0.005;

  /** Smaller tilts drown in the errors of the body's definition and of the drone's trim. */
  private static final double LEAST_TILT_RAD = 0.04;

  /** After a longer gap in ticks, poses or telemetry, nobody knows what the drone was obeying. */
  private static final double GAP_S = 0.09;

  private final Crazyflie6d model;
  private final Senses senses;

  /**
   * For each axis: the expected angle, the model's rate state, and the command that drives them.
   */
  private final double[] pitch = new double[3];

  private final double[] roll = new double[3];
  private double squared;
  private double along;
  private double across;

  TiltWatch(Crazyflie6d model, Senses senses) {
    this.model = model;
    this.senses = senses;
  }

  void reset() {
    Arrays.fill(pitch, 0);
    Arrays.fill(roll, 0);
    forget();
  }

  /** Takes one tick, and returns whether the drone has lately tilted over 60° off the command. */
  boolean disagrees(Steering steering) {
    follow(pitch, steering.command[Dynamics.PITCH]);
    follow(roll, steering.rollRad);
    if (Math.max(senses.stepS, Math.max(senses.poseAgeS(), senses.nowS - senses.imuS)) > GAP_S) {
      forget();
      return false;
    }
    double seenPitchRad = senses.estimator.pitchRad();
    double seenRollRad = senses.estimator.rollRad();
    double weight = senses.stepS / MEMORY_S;
    squared += weight * (pitch[0] * pitch[0] + roll[0] * roll[0] - squared);
    along += weight * (pitch[0] * seenPitchRad + roll[0] * seenRollRad - along);
    across += weight * (pitch[0] * seenRollRad - roll[0] * seenPitchRad - across);
    boolean responds = 4 * (along * along + across * across) > squared * squared;
    return squared > LEAST_TILT_RAD * LEAST_TILT_RAD
        && responds
        && along * Math.sqrt(3) < Math.abs(across);
  }

  private void follow(double[] axis, double nextCommandRad) {
    for (double leftS = senses.stepS; leftS > 0; leftS -= SUBSTEP_S) {
      double stepS = Math.min(leftS, SUBSTEP_S);
      axis[1] += stepS * (model.n0() * axis[2] - model.d0() * axis[0]);
      axis[0] += stepS * (axis[1] - model.d1() * axis[0]);
    }
    axis[2] = nextCommandRad;
  }

  private void forget() {
    squared = 0;
    along = 0;
    across = 0;
  }
}
