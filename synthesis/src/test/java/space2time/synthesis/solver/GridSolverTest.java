package space2time.synthesis.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import space2time.filter.Dynamics;
import space2time.filter.Game;
import space2time.filter.GridValue;
import space2time.filter.Problem;
import space2time.filter.Site;
import space2time.filter.ValueSample;
import space2time.filter.config.Settings;
import space2time.filter.site.Progress;
import space2time.synthesis.Rooms;
import space2time.synthesis.StateSampler;

class GridSolverTest {
  private static GridValue solve(Site site, Game game, double... parameters) {
    GridPlan all = GridPlan.whole(site, game);
    return Ensembles.solve(
        new GridPlan(all.layout(), game, parameters, all.slices(), all.settleS()), Progress.SILENT);
  }

  private static double at(GridValue grid, double parameter, double tauS, double... state) {
    ValueSample sample = new ValueSample(grid.problem().dynamics());
    grid.evaluate(state, new double[] {parameter}, tauS, sample);
    return sample.value;
  }

  @Test
  void avoidValueIsClearanceLessBrakingDistance() {
    GridValue grid = solve(Rooms.empty("grid.nodes=[43,31,29,29]"), Game.NAIVE, 0, 0.4);
    for (double wind : new double[] {0, 0.4}) {
      // In 4D the wind adds to the speed as well as taking from the brake.
      double closing = 0.9 + wind;
      assertThat(at(grid, wind, 0, 2.4, 1, 0.9, 0))
          .isCloseTo(0.6 - closing * closing / (2 * (9.81 * 0.2 - wind)), within(0.015));
      assertThat(at(grid, wind, 0, 1.5, 0.45, 0, -0.9))
          .isCloseTo(0.45 - closing * closing / (2 * (13 - 9.81 - wind)), within(0.015));
    }
  }

  @Test
  void growingWindMatchesABrakeFlownStepByStep() {
    Site site = Rooms.empty("grid.nodes=[43,21,29,15]", "grid.slices=9");
    GridValue grid = solve(site, Game.ADAPTIVE, 0.5);
    for (double tauS : new double[] {0, 0.3, 0.8}) {
      double x = 2.2;
      double speed = 0.9;
      double least = 1;
      for (double t = 0; t < 1.5; t += 1e-4) {
        double wind = Math.min(0.4, 0.4 - 0.5 * (tauS - t));
        x += 1e-4 * (speed + wind);
        speed += 1e-4 * (wind - 9.81 * 0.2);
        least = Math.min(least, 3 - x);
      }
      assertThat(at(grid, 0.5, tauS, 2.2, 1, 0.9, 0)).isCloseTo(least, within(0.015));
    }
  }

  @Test
  void sixStatesMatchABrakeFlownStepByStep() {
    Site site =
        Rooms.empty(
            "dynamics.model=\"crazyflie-6d\"",
            "bounds.thrust=[4,16]",
            "grid.nodes=[36,15,7,7,11,7]");
    GridValue grid = solve(site, Game.NAIVE, 0.4);
    Dynamics model = site.problem().dynamics();
    for (double theta : new double[] {-0.1, 0, 0.1}) {
      double[] start = {2.2, 0.7, theta, 4.5 * theta, 1, 0};
      double[] state = start.clone();
      double[] slope = new double[6];
      double least = 1;
      for (int step = 0; step < 15_000; step++) {
        model.derivative(
            state, new double[] {-0.2, model.hoverThrust()}, new double[] {0.4, 0}, slope);
        Arrays.setAll(state, i -> state[i] + 1e-4 * slope[i]);
        least = Math.min(least, 3 - state[0]);
      }
      assertThat(at(grid, 0.4, 0, start)).isCloseTo(least, within(0.04));
    }
  }

  @Test
  void reachAvoidValueIsHowDeepIntoTheTargetFullThrustGets() {
    Site site = Rooms.empty("grid.nodes=[22,41,15,29]", "bounds.wind_max=0.01", "grid.slices=5");
    GridValue grid = solve(site, Game.PAPER, 0.025);
    for (double tauS : new double[] {0, 0.1, 0.2}) {
      double climbM = 0.2 * tauS + (13 - 9.81) * tauS * tauS / 2;
      assertThat(at(grid, 0.025, tauS, 1.5, 0.4, 0, 0.2)).isCloseTo(climbM - 0.2, within(0.01));
    }
  }

  @Test
  void adaptiveValueLiesBetweenTheWorstCaseAndTheCalm() {
    Site site = Rooms.empty("arena.circles_m=[[2.4,0.5,0.3]]");
    GridValue adaptive = solve(site, Game.ADAPTIVE, 1.5);
    GridValue constant = solve(site, Game.NAIVE, 0, 0.4);
    SplittableRandom random = new SplittableRandom(1);
    double[] state = new double[4];
    int safe = 0;
    for (int i = 0; i < 2000; i++) {
      StateSampler.anywhere(site.problem(), random, state);
      double value = at(adaptive, 1.5, random.nextDouble(0.3), state);
      if (value > 0) {
        safe++;
        assertThat(value)
            .isBetween(at(constant, 0.4, 0, state) - 0.02, at(constant, 0, 0, state) + 0.02);
      }
    }
    assertThat(safe).isGreaterThan(100);
  }

  @Test
  @Tag("long")
  void agreesWithAnIndependentSolverOnTheCanyon() throws IOException {
    Path home = Path.of(System.getProperty("space2time.home"));
    Path csv = home.resolve("../shared/data/canyon-4d-values.csv");
    assumeTrue(Files.exists(csv), "needs ../shared/data/canyon-4d-values.csv");
    Site site = new Site(Settings.loadOwnTables(home.resolve("config/canyon-4d.toml"), Rooms.KEYS));
    Problem problem = site.problem();
    GridValue calm = solve(site, Game.NAIVE, 0);
    GridValue adaptive = solve(site, Game.ADAPTIVE, problem.windRateMax());
    List<double[]> rows =
        Files.readAllLines(csv).stream()
            .skip(1)
            .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
            .toList();
    assertThat(meanError(rows, 4, calm, 0, 0)).isLessThan(0.01);
    assertThat(meanError(rows, 5, adaptive, 1.5, 0)).isLessThan(0.01);
    assertThat(meanError(rows, 6, adaptive, 1.5, 0.5)).isLessThan(0.01);
  }

  /** Values below -0.2 feel the grid's edge, so they are left out. */
  private static double meanError(
      List<double[]> rows, int column, GridValue grid, double parameter, double tauS) {
    return rows.stream()
        .filter(row -> row[column] > -0.2)
        .mapToDouble(
            row -> Math.abs(at(grid, parameter, tauS, Arrays.copyOf(row, 4)) - row[column]))
        .average()
        .orElseThrow();
  }
}
