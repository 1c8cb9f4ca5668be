package space2time.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class WindOutlookTest {
  private static final double[] WIND = {0.1, 0.3};
  private static final double[] PEAK = {0.4, 0.3};
  private static final double[] RATE = {0.6, 0.2};

  @Test
  void theRateIsRoundedUpAndTheSamplesAgeComesOffTheTime() {
    WindOutlook outlook = observed(Method.ADAPTIVE, WIND);
    assertThat(outlook.timeToReturnS()).isCloseTo(0.45 / 0.75, within(1e-12));
    assertThat(outlook.bound(1)).isCloseTo(0.3, within(1e-12));
    outlook.advanceTo(10.2);
    assertThat(outlook.timeToReturnS()).isCloseTo(0.4, within(1e-12));
    assertThat(outlook.bound(1)).isCloseTo(0.45, within(1e-12));
    outlook.advanceTo(11);
    assertThat(outlook.timeToReturnS()).isZero();
    assertThat(outlook.bound(1)).isEqualTo(0.75);
  }

  @Test
  void theNaiveMethodRoundsThePeakUpAndHoldsIt() {
    WindOutlook outlook = observed(Method.NAIVE, WIND);
    outlook.advanceTo(99);
    assertThat(outlook.bound(0)).isEqualTo(0.5);
  }

  @Test
  void withoutAUsableSampleTheWindIsAtItsBound() {
    assertThat(observed(Method.WORST_CASE, WIND).bound(0)).isEqualTo(0.75);
    assertThat(observed(Method.ADAPTIVE, new double[] {0, Double.NaN}).bound(0)).isEqualTo(0.75);
    WindOutlook forgotten = observed(Method.ADAPTIVE, WIND);
    forgotten.reset();
    forgotten.advanceTo(-5);
    assertThat(forgotten.bound(0)).isEqualTo(0.75);
  }

  private static WindOutlook observed(Method method, double[] wind) {
    double[] members =
        method == Method.NAIVE ? new double[] {0, 0.5, 0.75} : new double[] {0.15, 0.75, 1.5};
    Problem problem = Fixtures.room().problem();
    WindOutlook outlook =
        new WindOutlook(method, Fixtures.grid(problem, method.game(), 2, (x, tau) -> 1, members));
    outlook.observe(10, wind, PEAK, RATE);
    outlook.advanceTo(10);
    return outlook;
  }
}
