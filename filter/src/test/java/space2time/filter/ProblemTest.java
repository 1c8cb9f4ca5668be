package space2time.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static space2time.filter.Fixtures.POINT_MASS;
import static space2time.filter.Fixtures.room;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import space2time.filter.config.BadInputException;

class ProblemTest {
  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void thePointMassFollowsThePapersEquations() {
    double[] slope = new double[4];
    room(POINT_MASS)
        .problem()
        .dynamics()
        .derivative(
            new double[] {1, 2, 0.3, -0.4},
            new double[] {0.1, 12},
            new double[] {0.01, 0.02, 0.03, 0.04},
            slope);
    assertThat(slope).containsExactly(new double[] {0.31, -0.38, 1.011, 2.23}, within(1e-12));
  }

  @Test
  void theCrazyflieFollowsThePapersEquations() {
    Problem problem = room().problem();
    double[] slope = new double[6];
    for (int trial = 0; trial < 100; trial++) {
      double[] x = Fixtures.randomState(problem, random);
      double[] u = {random.nextDouble(-0.2, 0.2), random.nextDouble(4, 16)};
      double[] d = random.doubles(2, -0.75, 0.75).toArray();
      problem.dynamics().derivative(x, u, d, slope);
      double[] expected = {
        x[1],
        9.81 * Math.tan(x[2]) + d[0] - 0.3 * x[1],
        -4.5 * x[2] + x[3],
        -20 * x[2] + 18 * u[0],
        x[5],
        0.83 * u[1] - 9.81 + d[1]
      };
      assertThat(slope).containsExactly(expected, within(1e-9));
    }
  }

  @Test
  void noRhythmOfFullCommandsSwingsThePitchLoopOutOfTheDomain() {
    Problem problem = room().problem();
    double[] slope = new double[6];
    double widest = 0;
    for (int halfPeriodMs = 50; halfPeriodMs < 1500; halfPeriodMs += 50) {
      double[] x = new double[6];
      for (int ms = 0; ms < 6000; ms++) {
        double[] u = {ms / halfPeriodMs % 2 == 0 ? 0.2 : -0.2, 0};
        problem.dynamics().derivative(x, u, new double[2], slope);
        for (int i = 2; i <= 3; i++) {
          x[i] += slope[i] / 1000;
          widest = Math.max(widest, Math.abs(x[i]) / problem.domainMax(i));
        }
      }
    }
    assertThat(widest).isBetween(0.8, 1.0);
  }

  @Test
  void clearanceIsTheDistanceToTheNearestPointOfAnySurface() {
    List<double[]> surface = new ArrayList<>();
    for (int i = 0; i <= 2000; i++) {
      double s = i / 2000.0;
      surface.add(new double[] {-3 + 6 * s, 0});
      surface.add(new double[] {-3 + 6 * s, 2.5});
      surface.add(new double[] {-3, 2.5 * s});
      surface.add(new double[] {3, 2.5 * s});
      surface.add(new double[] {0.5, s});
      surface.add(new double[] {1.5, s});
      surface.add(new double[] {0.5 + s, 1});
      surface.add(new double[] {-1.5 + 0.3 * Math.cos(7 * s), 1 + 0.3 * Math.sin(7 * s)});
    }
    Arena arena = room().problem().arena();
    for (int trial = 0; trial < 300; trial++) {
      double x = random.nextDouble(-3, 3);
      double z = random.nextDouble(0, 2.5);
      if ((x > 0.5 && x < 1.5 && z < 1) || Math.hypot(x + 1.5, z - 1) < 0.3) {
        assertThat(arena.clearance(x, z)).isNegative();
      } else {
        double nearest =
            surface.stream().mapToDouble(p -> Math.hypot(p[0] - x, p[1] - z)).min().orElseThrow();
        assertThat(arena.clearance(x, z)).isCloseTo(nearest, within(0.002));
      }
    }
    assertThat(arena.clearance(3.2, 1)).isCloseTo(-0.2, within(1e-12));
  }

  @Test
  void speedCountsInTheConstraintAndTheTarget() {
    Problem problem = room(POINT_MASS).problem();
    assertThat(problem.constraint(new double[] {0, 1.9, 0, -2})).isCloseTo(-0.1, within(1e-12));
    assertThat(problem.target(new double[] {0, 1.9, 0, 0})).isCloseTo(0.3, within(1e-12));
    assertThat(problem.target(new double[] {0, 1.9, 1.2, 0})).isCloseTo(-0.2, within(1e-12));
  }

  @Test
  void theNominalControllerSettlesOnItsGoal() {
    Site site = room();
    Dynamics model = site.problem().dynamics();
    NominalController nominal = new NominalController(site);
    double[] x = model.restingAt(-2, 2);
    double[] u = new double[2];
    double[] slope = new double[6];
    for (int step = 0; step < 2000; step++) {
      nominal.command(x, 1, 1.5, u);
      model.derivative(x, u, new double[2], slope);
      for (int i = 0; i < 6; i++) {
        x[i] += 0.01 * slope[i];
      }
    }
    assertThat(x).containsExactly(model.restingAt(1, 1.5), within(1e-3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bounds.thrust=[4, 11]             | must lie either side of hover thrust, 11.82
          bounds.wind_rate_max=0.1          | is below wind_max / horizon_s
          arena.x_m=[3, -3]                 | 3.0 is not below -3.0
          arena.boxes_m=[[0, 1, 2, 2]]      | 2.0 is not below 2.0
          arena.circles_m=[[0, 1, 0]]       | the radius comes last
          arena.target_m=[0.6, 1, 0.1, 0.5] | has its centre in an obstacle
          rates.wind_hz=60                  | is above rates.control_hz
          """)
  void anImpossibleValueIsNamedWithItsPlace(String override, String cause) {
    assertThatThrownBy(() -> room(override))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("--set " + override)
        .hasMessageContaining(cause);
  }
}
