package space2time.synthesis;

import java.util.SplittableRandom;
import space2time.filter.Dynamics;
import space2time.filter.Problem;

/**
 * Draws states. Positions and speeds are uniform over the domain. Attitude follows the model under
 * random commands, since most of its box cannot be reached. One thread.
 */
public final class StateSampler {
  private static final double STEP_S = 0.02;
  private static final int STEPS_PER_DRAW = 4;

  private final Problem problem;
  private final Dynamics model;
  private final SplittableRandom random;
  private final double[] walk;
  private final double[] slope;
  private final double[] control = new double[2];
  private final double[] calm;

  public StateSampler(Problem problem, SplittableRandom random) {
    this.problem = problem;
    this.random = random;
    model = problem.dynamics();
    walk = new double[model.size()];
    slope = new double[model.size()];
    calm = new double[model.windSize()];
  }

  /** Writes a state that is uniform over the whole domain. */
  public static void anywhere(Problem problem, SplittableRandom random, double[] state) {
    for (int i = 0; i < state.length; i++) {
      state[i] = random.nextDouble(problem.domainMin(i), problem.domainMax(i));
    }
  }

  /** Writes a state with an attitude that commands can bring about. */
  public void reachable(double[] state) {
    if (random.nextInt(4) == 0) {
      double pitchRad = problem.controlMax(Dynamics.PITCH) * random.nextDouble(-2, 2);
      control[Dynamics.PITCH] = problem.clipControl(Dynamics.PITCH, pitchRad);
    }
    for (int step = 0; step < STEPS_PER_DRAW; step++) {
      model.derivative(walk, control, calm, slope);
      for (int i = 0; i < walk.length; i++) {
        if (isAttitude(i)) {
          walk[i] =
              Math.max(
                  problem.domainMin(i),
                  Math.min(problem.domainMax(i), walk[i] + STEP_S * slope[i]));
        }
      }
    }
    anywhere(problem, random, state);
    for (int i = 0; i < walk.length; i++) {
      state[i] = isAttitude(i) ? walk[i] : state[i];
    }
  }

  private boolean isAttitude(int state) {
    return state != model.px() && state != model.pz() && state != model.vx() && state != model.vz();
  }
}
