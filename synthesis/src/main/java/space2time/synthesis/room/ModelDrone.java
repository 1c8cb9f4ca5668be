package space2time.synthesis.room;

import java.util.SplittableRandom;
import space2time.filter.config.Settings;
import space2time.filter.room.RoomKeys;
import space2time.filter.room.RoomProblem;
import space2time.filter.room.RoomSite;

/**
 * A drone with its three axes coupled by thrust, and with loops and a delay drawn from all that the
 * site must hold for. It shares no code with the games.
 */
public final class ModelDrone {
  /**
   * The quickest drone, as shares of the slowest: 19 rad/s for 12, damping 0.8 for 1.2, 40 ms for
   * 80.
   */
  private static final double QUICKEST_RATE = 19 / 12.0;

  private static final double LEAST_DAMPING = 0.8 / 1.2;
  private static final double LEAST_LAG = 0.5;

  private static final double LONGEST_STEP_S = 0.005;

  private final double[] state = new double[RoomProblem.STATES];
  private final double gravityMps2;
  private final double radPerS;
  private final double damping;
  private final double lagS;
  private final int steps;
  private final double stepS;
  private final double[][] underWay;
  private int oldest;

  /** At rest at a place. Half of the drawn quantities lie on an end of their range. */
  public ModelDrone(RoomSite site, double[] place, SplittableRandom random) {
    System.arraycopy(place, 0, state, 0, 3);
    Settings settings = site.settings();
    gravityMps2 = site.problem().gravityMps2();
    radPerS = settings.get(RoomKeys.ATTITUDE_RATE) * draw(random, 1, QUICKEST_RATE);
    damping = settings.get(RoomKeys.ATTITUDE_DAMPING) * draw(random, LEAST_DAMPING, 1);
    lagS = settings.get(RoomKeys.THRUST_LAG) * draw(random, LEAST_LAG, 1);
    steps = (int) Math.ceil(1 / (site.controlHz() * LONGEST_STEP_S));
    stepS = 1 / (site.controlHz() * steps);
    underWay =
        new double[1 + (int) Math.round(site.problem().delayS() * draw(random, 0, 1) / stepS)][3];
  }

  private static double draw(SplittableRandom random, double least, double most) {
    return least + (most - least) * Math.max(0, Math.min(1, random.nextDouble(-0.5, 1.5)));
  }

  /** The live state, laid out as {@link RoomProblem} says. */
  public double[] state() {
    return state;
  }

  /** Flies one control period. */
  public void fly(double[] control, double[] wind) {
    for (int step = 0; step < steps; step++) {
      System.arraycopy(control, 0, underWay[oldest], 0, 3);
      oldest = (oldest + 1) % underWay.length;
      double[] acting = underWay[oldest];
      for (int axis = 0; axis < 3; axis++) {
        double acceleration = wind[axis];
        if (axis < 2) {
          int tilt = RoomProblem.TILT + axis;
          int rate = RoomProblem.TILT_RATE + axis;
          acceleration += (gravityMps2 + state[RoomProblem.LIFT]) * StrictMath.tan(state[tilt]);
          state[rate] =
              (state[rate] + stepS * radPerS * radPerS * (acting[axis] - state[tilt]))
                  / (1 + stepS * 2 * damping * radPerS);
          state[tilt] += stepS * state[rate];
        } else {
          acceleration += state[RoomProblem.LIFT];
          state[RoomProblem.LIFT] +=
              (acting[axis] - state[RoomProblem.LIFT]) * stepS / (lagS + stepS / 2);
        }
        state[axis] += stepS * (state[RoomProblem.VELOCITY + axis] + stepS * acceleration / 2);
        state[RoomProblem.VELOCITY + axis] += stepS * acceleration;
      }
    }
  }
}
