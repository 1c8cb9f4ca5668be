package space2time.synthesis.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Fits theta'' + d1 theta' + d0 theta = n0 S by running it on the recorded commands, and comparing
 * with the recorded pitch. That needs no derivative of a noisy angle.
 */
final class PitchLoopFit {
  /** The pitch must vary by this much, and the loop must explain this share of its variance. */
  private static final double LEAST_SPREAD_RAD = 0.01;

  private static final double LEAST_EXPLAINED = 0.6;
  private static final int LEAST_STEPS = 200;

  /** The firmware's own tilt estimate drifts, so whatever is slower than this is not compared. */
  private static final double SLOW_S = 0.1;

  /** A stretch starts from an unknown state, so it is compared only after this many steps. */
  private static final int SETTLING_STEPS = 100;

  /** The search stays within these natural frequencies, in rad/s, and damping ratios. */
  private static final double[] LEAST = {1.5, 0.2};

  private static final double[] GREATEST = {40, 2.4};

  /** A fitted loop, and the share of the pitch's variance that it explains. */
  record Loop(double d0, double d1, double n0, double explained) {}

  /** Pairs of command and pitch, a step apart. The pitch is NaN where it is not compared. */
  private final List<double[]> steps = new ArrayList<>();

  private PitchLoopFit(Recording recording, Motion motion, List<Double> windowsS) {
    double timeS = Double.NEGATIVE_INFINITY;
    for (double middleS : windowsS) {
      timeS = Math.max(timeS, middleS - SETTLING_STEPS * Motion.STEP_S);
      for (; timeS < middleS + 0.25; timeS += Motion.STEP_S) {
        double sentS = timeS - Motion.STEP_S / 2 - recording.commandDelayS;
        double command = recording.pitchCommand.heldAt(sentS, 0);
        boolean known = !Double.isNaN(command);
        boolean compared =
            known && timeS >= middleS - Motion.STEP_S && steps.size() >= SETTLING_STEPS;
        steps.add(
            new double[] {
              known ? command : 0, compared ? motion.attitude(timeS, Motion.PITCH) : Double.NaN
            });
      }
    }
  }

  /** The best loop, unless the commands explain too little of what the drone did. */
  static Optional<Loop> fit(Recording recording, Motion motion, List<Double> windowsS) {
    Loop loop = new PitchLoopFit(recording, motion, windowsS).search();
    return loop.explained() >= LEAST_EXPLAINED ? Optional.of(loop) : Optional.empty();
  }

  /** A compass search over frequency and damping, by factors that shrink to a thousandth. */
  private Loop search() {
    double[] best = {8, 0.8};
    Loop bestLoop = tryLoop(best);
    double factor = 2;
    while (factor > 1.001) {
      double[] from = best;
      for (int direction = 0; direction < 9; direction++) {
        int[] powers = {direction / 3 - 1, direction % 3 - 1};
        double[] next = new double[2];
        for (int i = 0; i < 2; i++) {
          next[i] =
              Math.max(
                  LEAST[i], Math.min(GREATEST[i], from[i] * StrictMath.pow(factor, powers[i])));
        }
        Loop loop = tryLoop(next);
        if (loop.explained() > bestLoop.explained()) {
          best = next;
          bestLoop = loop;
        }
      }
      factor = best == from ? Math.sqrt(factor) : factor;
    }
    return bestLoop;
  }

  /** Runs a loop of unit gain by the trapezoidal rule, then regresses the pitch on its response. */
  private Loop tryLoop(double[] frequencyAndDamping) {
    double d0 = frequencyAndDamping[0] * frequencyAndDamping[0];
    double d1 = 2 * frequencyAndDamping[0] * frequencyAndDamping[1];
    double dt = Motion.STEP_S;
    double response = 0;
    double rate = 0;
    double n = 0;
    double[] sums = new double[5];
    double slowResponse = 0;
    double slowPitch = Double.NaN;
    for (double[] step : steps) {
      double meanRate =
          (rate + dt / 2 * d0 * (step[0] - response)) / (1 + dt / 2 * d1 + dt * dt / 4 * d0);
      response += dt * meanRate;
      rate = 2 * meanRate - rate;
      if (Double.isNaN(slowPitch)) {
        slowResponse = response;
        slowPitch = step[1];
      }
      slowResponse += dt / SLOW_S * (response - slowResponse);
      slowPitch += dt / SLOW_S * (step[1] - slowPitch);
      if (!Double.isNaN(slowPitch)) {
        double x = response - slowResponse;
        double y = step[1] - slowPitch;
        n++;
        sums[0] += x;
        sums[1] += y;
        sums[2] += x * x;
        sums[3] += x * y;
        sums[4] += y * y;
      }
    }
    double responseSquares = sums[2] - sums[0] * sums[0] / n;
    double products = sums[3] - sums[0] * sums[1] / n;
    double pitchSquares = sums[4] - sums[1] * sums[1] / n;
    double gain = products / responseSquares;
    boolean usable =
        n >= LEAST_STEPS
            && pitchSquares > n * LEAST_SPREAD_RAD * LEAST_SPREAD_RAD
            && gain > 0.3
            && gain < 3;
    return new Loop(d0, d1, gain * d0, usable ? gain * products / pitchSquares : 0);
  }
}
