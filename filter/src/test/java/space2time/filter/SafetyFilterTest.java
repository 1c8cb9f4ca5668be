package space2time.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static space2time.filter.Fixtures.CRAZYFLIE;
import static space2time.filter.Fixtures.POINT_MASS;
import static space2time.filter.Fixtures.room;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SafetyFilterTest {
  private static final double[] ODD = {
    Double.NaN, Double.POSITIVE_INFINITY, -Double.MAX_VALUE, Double.MAX_VALUE, 1e9, 0, -0.0, 1e-300
  };

  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void thrustIsRaisedExactlyToWhereTheConditionHolds() {
    SafetyFilter filter = overTheFloor();
    FilterStatus status = filter.apply(0, new double[] {-0.3, 0.6, 0, -1}, new double[] {0.1, 6});
    // V = 0.6 - 0.5 + 0.2 * 0.3 at tau = 0.3, where the bound is 0.3. The condition is
    // -0.2 - 1 + 0.5 (u - 9.81) - 0.3 (1 + 0.5) >= -5 (0.16 - 0.1).
    assertThat(status).isEqualTo(FilterStatus.FILTERED);
    assertThat(filter.timeToReturnS()).isCloseTo(0.3, within(1e-12));
    assertThat(filter.value()).isCloseTo(0.16, within(1e-3));
    assertThat(filter.thrust()).isCloseTo(12.51, within(0.01));
    assertThat(filter.pitch()).isCloseTo(0.1, within(1e-3));
  }

  @Test
  void eachOutcomeHasItsName() {
    SafetyFilter filter = overTheFloor();
    double[] high = {-0.3, 2, 0, 0};
    assertThat(filter.apply(0, high, new double[] {9, 10})).isEqualTo(FilterStatus.PASSED);
    assertThat(filter.pitch()).isEqualTo(0.2);

    assertThat(filter.apply(0, new double[] {-0.3, 0.1, 0, -1.8}, new double[] {0, 6}))
        .isEqualTo(FilterStatus.INFEASIBLE);
    assertThat(filter.thrust()).isEqualTo(16);

    assertThat(filter.apply(0, new double[] {9, 2, 0, 0}, new double[] {0.2, 10}))
        .isEqualTo(FilterStatus.OUTSIDE);
    assertThat(filter.pitch()).isNegative();
    assertThat(filter.value()).isEqualTo(-6);

    assertThat(filter.apply(0, high, new double[] {Double.NaN, 4})).isEqualTo(FilterStatus.INVALID);
    assertThat(filter.thrust()).isEqualTo(9.81);
  }

  @Test
  void theGuardIsNotFooledByAFalsifiedState() {
    Site site = room();
    SafetyFilter filter =
        new SafetyFilter(site, Method.ADAPTIVE, new ConstraintValue(site.problem()));
    double[] leaving = {-2.8, 0.5, 0, 0, 2, 0};
    double[] closing = {-2.8, -0.25, 0, 0, 2, 0};
    filter.apply(0, leaving, new double[] {0, 12});
    assertThat(filter.pitch()).isZero();
    filter.apply(0, leaving, closing, new double[] {0, 12});
    assertThat(filter.pitch()).isGreaterThan(0.1);
  }

  @ParameterizedTest
  @ValueSource(strings = {POINT_MASS, CRAZYFLIE})
  void whateverTheInputTheControlIsInBounds(String model) {
    Site site = room(model);
    Problem problem = site.problem();
    SafetyFilter filter = onRandomNetwork(site);
    for (int trial = 0; trial < 20_000; trial++) {
      double[] wind = spoil(random.doubles(problem.dynamics().windSize()).toArray());
      double[] times = spoil(random.doubles(2).toArray());
      filter.observeWind(times[0], wind, wind, spoil(wind.clone()));
      filter.apply(
          times[1],
          spoil(Fixtures.randomState(problem, random)),
          spoil(random.doubles(2, -20, 20).toArray()));
      assertThat(filter.pitch()).as("trial %d", trial).isBetween(-0.2, 0.2);
      assertThat(filter.thrust()).as("trial %d", trial).isBetween(4.0, 16.0);
      assertThat(filter.timeToReturnS()).as("trial %d", trial).isBetween(0.0, 5.0);
    }
  }

  @Test
  void aWarmQueryAllocatesNothing() {
    Site site = room();
    ValueFunction grid = Fixtures.grid(site.problem(), Game.ADAPTIVE, 3, (x, tau) -> x[5], 1.5);
    SafetyFilter[] filters = {onRandomNetwork(site), new SafetyFilter(site, Method.ADAPTIVE, grid)};
    double[][] states = new double[1000][];
    Arrays.setAll(states, i -> Fixtures.randomState(site.problem(), random));
    double[] wind = {0.2, 0.1};
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long bytes = -1;
    // Vectors stay off the heap only once the JIT has compiled them, which takes as long as it
    // takes.
    for (long endNs = System.nanoTime() + 60_000_000_000L;
        bytes != 0 && System.nanoTime() < endNs; ) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (double[] state : states) {
        for (SafetyFilter filter : filters) {
          filter.observeWind(0, wind, wind, wind);
          filter.apply(0, state, wind);
        }
      }
      bytes = threads.getCurrentThreadAllocatedBytes() - before;
    }
    assertThat(bytes).isZero();
  }

  private static SafetyFilter onRandomNetwork(Site site) {
    return new SafetyFilter(
        site, Method.ADAPTIVE, Fixtures.network(site.problem(), Encoding.Form.DIFF, true).open());
  }

  /** A filter for V = z + 0.5 vz + 0.2 tau, in a wind of 0.3. */
  private static SafetyFilter overTheFloor() {
    Site site =
        room(POINT_MASS, "adaptive.guard=false", "adaptive.margin=0.1", "adaptive.gamma_per_s=5");
    ValueFunction values =
        Fixtures.grid(
            site.problem(), Game.ADAPTIVE, 3, (x, tau) -> x[1] + 0.5 * x[3] + 0.2 * tau, 1.5);
    SafetyFilter filter = new SafetyFilter(site, Method.ADAPTIVE, values);
    double[] wind = {0.3, 0.3, 0.3, 0.3};
    filter.observeWind(0, wind, wind, new double[] {1.5, 1.5, 1.5, 1.5});
    return filter;
  }

  private double[] spoil(double[] numbers) {
    if (random.nextInt(4) == 0) {
      numbers[random.nextInt(numbers.length)] = ODD[random.nextInt(ODD.length)];
    }
    return numbers;
  }
}
