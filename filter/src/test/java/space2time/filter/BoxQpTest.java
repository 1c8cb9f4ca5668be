package space2time.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class BoxQpTest {
  private static final int STEPS = 150;

  @Test
  void noPointOfAFineLatticeBeatsTheAnswer() {
    SplittableRandom random = new SplittableRandom(1);
    int infeasible = 0;
    for (int trial = 0; trial < 1500; trial++) {
      double[] weights = {Math.exp(random.nextDouble(-4, 6)), Math.exp(random.nextDouble(-2, 2))};
      BoxQp qp = box(weights);
      double[] nominal = {random.nextDouble(-0.4, 0.4), random.nextDouble(2, 18)};
      double[] a = {sometimesZero(random, 20), sometimesZero(random, 1)};
      double b = 10 * a[1] + random.nextDouble(-5, 6);
      double[] u = new double[2];
      boolean feasible = qp.solve(nominal, a, b, u);

      double leastCost = Double.POSITIVE_INFINITY;
      double greatest = Double.NEGATIVE_INFINITY;
      for (int i = 0; i <= STEPS; i++) {
        for (int j = 0; j <= STEPS; j++) {
          double pitch = -0.2 + 0.4 * i / STEPS;
          double thrust = 4 + 12.0 * j / STEPS;
          greatest = Math.max(greatest, a[0] * pitch + a[1] * thrust);
          if (a[0] * pitch + a[1] * thrust >= b) {
            leastCost = Math.min(leastCost, cost(weights, nominal, pitch, thrust));
          }
        }
      }
      assertThat(u[0]).isBetween(-0.2, 0.2);
      assertThat(u[1]).isBetween(4.0, 16.0);
      assertThat(feasible).as("trial %d", trial).isEqualTo(greatest >= b);
      assertThat(a[0] * u[0] + a[1] * u[1]).isGreaterThan(Math.min(b, greatest) - 1e-9);
      assertThat(cost(weights, nominal, u[0], u[1])).isLessThanOrEqualTo(leastCost + 1e-9);
      infeasible += feasible ? 0 : 1;
    }
    assertThat(infeasible).isBetween(100, 1000);
  }

  @Test
  void anInteriorAnswerIsTheWeightedProjection() {
    double[] u = new double[2];
    box(new double[] {100, 1}).solve(new double[] {0, 10}, new double[] {10, 1}, 12, u);
    assertThat(u).containsExactly(new double[] {0.1, 11}, within(1e-12));
  }

  @Test
  void aControlThatCannotHelpStaysNominal() {
    double[] u = new double[2];
    boolean feasible =
        box(new double[] {1, 1}).solve(new double[] {0.05, 10}, new double[] {0, 1}, 99, u);
    assertThat(feasible).isFalse();
    assertThat(u).containsExactly(0.05, 16);
  }

  private static BoxQp box(double[] weights) {
    BoxQp qp = new BoxQp(weights);
    qp.min[0] = -0.2;
    qp.max[0] = 0.2;
    qp.min[1] = 4;
    qp.max[1] = 16;
    return qp;
  }

  private static double sometimesZero(SplittableRandom random, double size) {
    return random.nextInt(8) == 0 ? 0 : random.nextDouble(-size, size);
  }

  private static double cost(double[] weights, double[] nominal, double pitch, double thrust) {
    return weights[0] * Math.pow(pitch - nominal[0], 2)
        + weights[1] * Math.pow(thrust - nominal[1], 2);
  }
}
