package space2time.filter;

import static space2time.filter.Dynamics.PITCH;
import static space2time.filter.Dynamics.THRUST;

import java.util.stream.Stream;
import space2time.filter.Arena.Box;

/**
 * Narrows the QP's box to the commands after which the drone can still brake short of every surface
 * and speed limit, if the wind jumps to d_max at once.
 *
 * <p>V's one inequality serves one constraint at a time, trusts a fitted gradient, and assumes a
 * bound on the wind's growth. The guard needs none of these, and gives each axis its own bounds. It
 * cannot see that a passage is too narrow to stay in; V does. One thread; it allocates nothing.
 */
final class BrakingGuard {
  /** Directions. That of a control is {@code 2 * control}, and its opposite comes next. */
  private static final int LEFT = 0;

  private static final int RIGHT = 1;
  private static final int DOWN = 2;
  private static final int UP = 3;

  private final Problem problem;
  private final double margin;
  private final Box[] obstacles;
  private final Braking[] braking;
  private final double[] roomM = new double[4];

  /** Keeps {@code margin} from surfaces, in m, and from the speed limit, in m/s. */
  BrakingGuard(Problem problem, double margin, double holdS) {
    this.problem = problem;
    this.margin = margin;
    Arena arena = problem.arena();
    double speedMps = arena.speedLimitMps() - margin;
    obstacles =
        Stream.concat(arena.boxes().stream(), arena.circles().stream().map(Arena.Circle::bounds))
            .toArray(Box[]::new);
    braking =
        new Braking[] {
          new Braking(problem, PITCH, -1, holdS, speedMps),
          new Braking(problem, PITCH, 1, holdS, speedMps),
          new Braking(problem, THRUST, -1, holdS, speedMps),
          new Braking(problem, THRUST, 1, holdS, speedMps)
        };
  }

  /**
   * Writes the least and the greatest [pitch, thrust] to allow in a state, and may raise the thrust
   * that is wanted.
   */
  void narrow(double[] state, double[] wanted, double[] min, double[] max) {
    for (int direction = 0; direction < 4; direction++) {
      braking[direction].predict(state, wanted[direction / 2]);
    }
    measureRoom(state[problem.dynamics().px()], state[problem.dynamics().pz()]);
    for (int control = 0; control < 2; control++) {
      double low = boldest(control, 2 * control);
      double high = boldest(control, 2 * control + 1);
      // Where opposite sides ask for more than there is, V chooses between their demands.
      min[control] = Math.min(low, high);
      max[control] = Math.max(low, high);
    }
    if (problem.dynamics() instanceof Crazyflie6d) {
      keepRotorsLoaded(wanted, min, max);
    }
  }

  /**
   * The model's axes are independent, but a real drone's tilt brakes in proportion to its thrust.
   * So the share of full tilt that must brake needs that share of hover thrust, if the ceiling
   * allows. Where it is too late to stop, the way out may be a dive, so V may still take less.
   */
  private void keepRotorsLoaded(double[] wanted, double[] min, double[] max) {
    double share = Math.max(min[PITCH], -max[PITCH]) / problem.controlMax(PITCH);
    double loaded = Math.min(max[THRUST], share * problem.dynamics().hoverThrust());
    if (canStop(LEFT) && canStop(RIGHT)) {
      min[THRUST] = Math.max(min[THRUST], loaded);
    } else {
      wanted[THRUST] = Math.max(wanted[THRUST], loaded);
    }
  }

  private boolean canStop(int direction) {
    return braking[direction].brakedReachM() <= roomM[direction];
  }

  private double boldest(int control, int direction) {
    return problem.clipControl(
        control, braking[direction].boldestCommand(roomM[direction] - margin));
  }

  /** Of two sides that can both be kept, the better leaves more room for the wanted command. */
  private boolean suitsBetter(int direction, double gapM, int other, double otherGapM) {
    double spareM = gapM - braking[direction].brakedReachM();
    double otherSpareM = otherGapM - braking[other].brakedReachM();
    return (spareM < margin || otherSpareM < margin)
        ? spareM >= otherSpareM
        : gapM - braking[direction].wantedReachM() >= otherGapM - braking[other].wantedReachM();
  }

  /** To miss a box it is enough to stay beyond one of its sides. */
  private void measureRoom(double x, double z) {
    Box limits = problem.arena().limits();
    roomM[LEFT] = x - limits.minX();
    roomM[RIGHT] = limits.maxX() - x;
    roomM[DOWN] = z - limits.minZ();
    roomM[UP] = limits.maxZ() - z;
    for (Box box : obstacles) {
      int alongX = x < box.centerX() ? RIGHT : LEFT;
      int alongZ = z < box.centerZ() ? UP : DOWN;
      double gapX = alongX == RIGHT ? box.minX() - x : x - box.maxX();
      double gapZ = alongZ == UP ? box.minZ() - z : z - box.maxZ();
      if (gapX > 0 && (gapZ <= 0 || suitsBetter(alongX, gapX, alongZ, gapZ))) {
        roomM[alongX] = Math.min(roomM[alongX], gapX);
      } else if (gapZ > 0) {
        roomM[alongZ] = Math.min(roomM[alongZ], gapZ);
      }
    }
  }
}
