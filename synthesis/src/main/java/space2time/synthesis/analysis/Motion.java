package space2time.synthesis.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import space2time.estimator.Attitude;

/**
 * The airborne part of a recording, as fits read it: at any time, and with hindsight. Each value is
 * NaN where the drone was not airborne or not seen.
 */
final class Motion {
  static final double STEP_S = 0.01;

  /** Half the length of a window, in steps. */
  private static final int HALF = 25;

  private static final double HALF_S = HALF * STEP_S;
  private static final double GAP_S = 0.101;

  /** The channels of {@link #attitude}. The first three are the thrust axis, in world axes. */
  static final int PITCH = 3;

  static final int YAW_COSINE = 4;
  static final int YAW_SINE = 5;

  private final Recording recording;
  private final Estimates estimates;
  private final Signal attitude = new Signal(6);

  Motion(Recording recording, Estimates estimates) {
    this.recording = recording;
    this.estimates = estimates;
    Attitude turn = new Attitude();
    double[] up = new double[3];
    for (int i = 0; recording.hasAttitude && i < recording.pose.size(); i++) {
      double[] p = recording.pose.sample(i);
      turn.set(p[3], p[4], p[5], p[6]);
      turn.toWorld(0, 0, 1, up);
      double yaw = turn.yawRad();
      attitude.add(
          recording.pose.timeS(i),
          up[0],
          up[1],
          up[2],
          turn.pitchRad(),
          StrictMath.cos(yaw),
          StrictMath.sin(yaw));
    }
  }

  /** The middles of the half-second windows that the drone spent airborne and in view. */
  List<Double> windows() {
    List<Double> middlesS = new ArrayList<>();
    double dueS = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < attitude.size(); i++) {
      double timeS = attitude.timeS(i);
      if (timeS >= dueS) {
        dueS = timeS + HALF_S - STEP_S / 2;
        if (Double.isFinite(mean(timeS, t -> attitude(t, 2)) + acceleration(timeS, 0))) {
          middlesS.add(timeS);
        }
      }
    }
    return middlesS;
  }

  double attitude(double timeS, int channel) {
    return estimates.airborneAt(timeS)
        ? attitude.interpolatedAt(timeS, channel, GAP_S)
        : Double.NaN;
  }

  double imu(double timeS, int channel) {
    return recording.imu.interpolatedAt(timeS, channel, GAP_S);
  }

  /**
   * The second difference of position, which is exactly the window's {@link #mean} acceleration.
   */
  double acceleration(double middleS, int axis) {
    double ends = position(middleS + HALF_S, axis) + position(middleS - HALF_S, axis);
    return (ends - 2 * position(middleS, axis)) / (HALF_S * HALF_S);
  }

  /** Too noisy for anything but a {@link #mean}. */
  double velocity(double timeS, int axis) {
    return (position(timeS + STEP_S / 2, axis) - position(timeS - STEP_S / 2, axis)) / STEP_S;
  }

  /** The mean of a function of time over a window, with weights that form a triangle. */
  static double mean(double middleS, DoubleUnaryOperator signal) {
    double sum = 0;
    for (int step = 1 - HALF; step < HALF; step++) {
      sum += (HALF - Math.abs(step)) * signal.applyAsDouble(middleS + step * STEP_S);
    }
    return sum / (HALF * HALF);
  }

  private double position(double timeS, int axis) {
    return recording.pose.interpolatedAt(timeS, axis, GAP_S);
  }
}
