package space2time.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static space2time.filter.Fixtures.CRAZYFLIE;
import static space2time.filter.Fixtures.POINT_MASS;
import static space2time.filter.Fixtures.room;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ValueGradientTest {
  private static final double[] RATE = {0.75};

  private final SplittableRandom random = new SplittableRandom(1);

  @ParameterizedTest
  @ValueSource(strings = {POINT_MASS, CRAZYFLIE})
  void aGridReproducesAMultilinearFunction(String model) {
    Problem problem = room(model).problem();
    GridValue grid = Fixtures.grid(problem, Game.ADAPTIVE, 4, this::multilinear, RATE);
    for (int trial = 0; trial < 200; trial++) {
      double[] state = Fixtures.randomState(problem, random);
      double tauS = random.nextDouble(0.02, 0.98);
      assertThat(query(grid, state, tauS).value).isCloseTo(multilinear(state, tauS), within(2e-4));
      assertSlopes(grid, state, tauS, 1e-7, 2e-3);
    }
  }

  @Test
  void aGridsGradientApproachesThatOfACurvedFunction() {
    Problem problem = room(POINT_MASS).problem();
    GridValue grid =
        Fixtures.grid(
            problem, Game.ADAPTIVE, 21, (x, tau) -> Math.sin(x[0]) * Math.cos(x[3]), RATE);
    for (int trial = 0; trial < 200; trial++) {
      double[] x = {random.nextDouble(-2.5, 2.5), 1, 0, random.nextDouble(-1.8, 1.8)};
      double[] exact = {Math.cos(x[0]) * Math.cos(x[3]), 0, 0, -Math.sin(x[0]) * Math.sin(x[3])};
      assertThat(query(grid, x, 0.3).gradient).containsExactly(exact, within(0.04));
    }
  }

  @ParameterizedTest
  @EnumSource(Encoding.Form.class)
  void aNetworksGradientMatchesFiniteDifferences(Encoding.Form form) {
    Problem problem = room().problem();
    for (boolean slackClock : new boolean[] {false, true}) {
      ValueFunction network = Fixtures.network(problem, form, slackClock).open();
      for (int trial = 0; trial < 100; trial++) {
        // Nearest to the box's corner, where the constraint is curved but has no kink.
        double[] state = random.doubles(6, -0.2, 0.2).toArray();
        state[0] += 0.2;
        state[4] += 1.3;
        assertSlopes(network, state, random.nextDouble(0.1, 1), 2e-3, 2e-3);
      }
    }
  }

  private double multilinear(double[] state, double tauS) {
    double value = 0.3 * tauS + 0.1 * state[0] * state[3] - 0.2 * tauS * state[1];
    for (int i = 0; i < state.length; i++) {
      value += 0.07 * (i + 1) * state[i];
    }
    return value;
  }

  private static void assertSlopes(
      ValueFunction values, double[] state, double tauS, double step, double tolerance) {
    ValueSample sample = query(values, state, tauS);
    double rise = query(values, state, tauS + step).value - query(values, state, tauS - step).value;
    assertThat(sample.perTau).isCloseTo(rise / (2 * step), within(tolerance));
    for (int i = 0; i < state.length; i++) {
      double[] above = state.clone();
      double[] below = state.clone();
      above[i] += step;
      below[i] -= step;
      rise = query(values, above, tauS).value - query(values, below, tauS).value;
      assertThat(sample.gradient[i])
          .as("state " + i)
          .isCloseTo(rise / (2 * step), within(tolerance));
    }
  }

  private static ValueSample query(ValueFunction values, double[] state, double tauS) {
    ValueSample sample = new ValueSample(values.problem().dynamics());
    values.evaluate(state, RATE, tauS, sample);
    return sample;
  }
}
