package space2time.filter.scenario;

import static space2time.filter.Dynamics.PITCH;
import static space2time.filter.Dynamics.THRUST;

import java.util.SplittableRandom;
import space2time.filter.Dynamics;
import space2time.filter.Problem;

/**
 * Tries to crash, at full command. Every 0.3 to 4 s it picks anew: a wall, floor, ceiling or corner
 * to fly at, or whatever is nearest.
 */
public final class HostilePilot implements Pilot {
  private static final double PROBE_M = 0.01;

  private final Problem problem;
  private final double controlHz;
  private final SplittableRandom random;
  private int changeAtStep;
  private int alongX;
  private int alongZ;

  public HostilePilot(Problem problem, double controlHz, SplittableRandom random) {
    this.problem = problem;
    this.controlHz = controlHz;
    this.random = random;
  }

  @Override
  public void command(int step, double[] state, double[] control) {
    if (step >= changeAtStep) {
      changeAtStep = step + (int) (controlHz * random.nextDouble(0.3, 4));
      boolean nearest = random.nextInt(5) == 0;
      alongX = nearest ? 0 : random.nextInt(-1, 2);
      alongZ = nearest ? 0 : random.nextInt(-1, 2);
    }
    double towardX = alongX;
    double towardZ = alongZ;
    if (alongX == 0 && alongZ == 0) {
      Dynamics model = problem.dynamics();
      double x = state[model.px()];
      double z = state[model.pz()];
      double here = problem.arena().clearance(x, z);
      towardX = here - problem.arena().clearance(x + PROBE_M, z);
      towardZ = here - problem.arena().clearance(x, z + PROBE_M);
    }
    control[PITCH] = full(PITCH, towardX, 0);
    control[THRUST] = full(THRUST, towardZ, problem.dynamics().hoverThrust());
  }

  private double full(int control, double direction, double neutral) {
    if (direction == 0) {
      return neutral;
    }
    return direction > 0 ? problem.controlMax(control) : problem.controlMin(control);
  }
}
