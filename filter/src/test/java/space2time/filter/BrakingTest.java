package space2time.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static space2time.filter.Dynamics.PITCH;
import static space2time.filter.Dynamics.THRUST;
import static space2time.filter.Fixtures.POINT_MASS;
import static space2time.filter.Fixtures.room;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class BrakingTest {
  private static final double HOLD_S = 0.05;

  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void aPointMassStopsWhereTheClosedFormSays() {
    Braking right = new Braking(room(POINT_MASS).problem(), PITCH, 1, HOLD_S, 1.9);
    for (double vx = -0.5; vx < 1.9; vx += 0.1) {
      right.predict(new double[] {0, 1, vx, 0}, 0);
      double expectedM = Math.pow(vx + 0.75, 2) / (2 * (9.81 * 0.2 - 0.75));
      assertThat(right.brakedReachM()).as("at %.1f", vx).isCloseTo(expectedM, within(0.012));
    }
  }

  @Test
  void theBoldestCommandUsesTheRoomAndNoMore() {
    Problem problem = room().problem();
    int bound = 0;
    for (int trial = 0; trial < 400; trial++) {
      int control = trial % 2;
      int sign = trial / 2 % 2 * 2 - 1;
      Braking braking = new Braking(problem, control, sign, HOLD_S, 99);
      double[] state = Fixtures.randomState(problem, random);
      state[Crazyflie6d.THETA] /= 2;
      state[Crazyflie6d.OMEGA] /= 2;
      double command = random.nextDouble(problem.controlMin(control), problem.controlMax(control));
      double roomM = reachM(problem, state, control, sign, command);
      if (roomM > 0.05) {
        bound++;
        braking.predict(state, command);
        assertThat(braking.wantedReachM()).isCloseTo(roomM, within(0.006 + 0.015 * roomM));
        assertThat(braking.boldestCommand(braking.wantedReachM())).isCloseTo(command, within(1e-6));
      }
    }
    assertThat(bound).isGreaterThan(100);
  }

  @Test
  void theGuardAloneHoldsAPilotOffEachSurfaceInFullWind() {
    Site site = room();
    Problem problem = site.problem();
    BrakingGuard guard = new BrakingGuard(problem, 0.05, HOLD_S);
    for (int way = 0; way < 9; way++) {
      double[] wanted = {0.2 * (way % 3 - 1), way / 3 == 0 ? 4 : way / 3 == 1 ? 11 : 16};
      double[] wind = {0.75 * (way % 3 - 1), way / 3 == 2 ? 0.75 : -0.75};
      double[] state = problem.dynamics().restingAt(-0.4, 1.5);
      double[] min = new double[2];
      double[] max = new double[2];
      double least = 1;
      for (int step = 0; step < 500; step++) {
        guard.narrow(state, wanted, min, max);
        double[] control = {
          Math.max(min[PITCH], Math.min(max[PITCH], wanted[PITCH])),
          Math.max(min[THRUST], Math.min(max[THRUST], wanted[THRUST]))
        };
        fly(problem, state, control, wind, 20);
        least = Math.min(least, problem.constraint(state));
      }
      assertThat(least).as("way %d", way).isBetween(0.02, 0.15);
    }
  }

  @Test
  void fullBrakingByTiltKeepsHoverThrust() {
    Problem problem = room().problem();
    double[] min = new double[2];
    double[] max = new double[2];
    BrakingGuard guard = new BrakingGuard(problem, 0.05, HOLD_S);
    Braking toWall = new Braking(problem, PITCH, 1, HOLD_S, 9);
    toWall.predict(new double[] {0, 1.2, 0, 0, 1.6, 0}, 0.2);
    double lastChanceM = problem.arena().limits().maxX() - toWall.brakedReachM();
    guard.narrow(
        new double[] {lastChanceM - 0.02, 1.2, 0, 0, 1.6, 0}, new double[] {0.2, 4}, min, max);
    assertThat(max[PITCH]).isEqualTo(-0.2);
    assertThat(min[THRUST]).isCloseTo(9.81 / 0.83, within(1e-9));
    double[] wanted = {0.2, 4};
    guard.narrow(new double[] {lastChanceM + 0.02, 1.2, 0, 0, 1.6, 0}, wanted, min, max);
    assertThat(wanted[THRUST]).as("too late to stop").isCloseTo(9.81 / 0.83, within(1e-9));
    assertThat(min[THRUST]).as("V may still dive").isLessThan(wanted[THRUST]);
    guard.narrow(new double[] {2.5, 1.2, 0, 0, 2.4, 1}, new double[] {0.2, 4}, min, max);
    assertThat(max[THRUST]).as("under the ceiling").isEqualTo(4);
  }

  /** Holds a command, then brakes, on the model itself. */
  private static double reachM(
      Problem problem, double[] start, int control, int sign, double command) {
    Dynamics model = problem.dynamics();
    int position = control == PITCH ? model.px() : model.pz();
    double[] state = start.clone();
    double[] commands = {0, model.hoverThrust()};
    double[] wind = {0.75 * sign, 0.75 * sign};
    double brake = sign > 0 ? problem.controlMin(control) : problem.controlMax(control);
    double reachM = 0;
    for (int ms = 0; ms < 3000; ms += 10) {
      commands[control] = ms < 1000 * HOLD_S ? command : brake;
      fly(problem, state, commands, wind, 10);
      reachM = Math.max(reachM, sign * (state[position] - start[position]));
    }
    return reachM;
  }

  private static void fly(
      Problem problem, double[] state, double[] control, double[] wind, int milliseconds) {
    double[] slope = new double[state.length];
    for (int ms = 0; ms < milliseconds; ms++) {
      problem.dynamics().derivative(state, control, wind, slope);
      for (int i = 0; i < state.length; i++) {
        state[i] += slope[i] / 1000;
      }
    }
  }
}
