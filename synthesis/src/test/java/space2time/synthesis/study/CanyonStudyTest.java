package space2time.synthesis.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import space2time.filter.ConstraintValue;
import space2time.filter.Method;
import space2time.filter.Site;
import space2time.filter.SiteKeys;
import space2time.filter.config.Key;
import space2time.filter.config.Settings;
import space2time.filter.scenario.CanyonScenario;
import space2time.filter.scenario.Pilot;
import space2time.filter.scenario.Trials;
import space2time.filter.scenario.Wind;
import space2time.filter.scenario.WindShape;
import space2time.filter.site.Progress;
import space2time.synthesis.BufferedFilter;

class CanyonStudyTest {
  private final Site site = canyon4d();
  private final ConstraintValue noValues = new ConstraintValue(site.problem());

  @Test
  void goalsKeepToTheMiddleOfACanyonAndCycleThroughThreeHeights() {
    double[][] heights = {{1.8, 2.2}, {0.1, 0.4}, {1, 1.4}};
    int inWideCanyon = 0;
    for (int seed = 0; seed < 200; seed++) {
      CanyonScenario scenario = new CanyonScenario(site, seed);
      for (int goal = 0; goal < 10; goal++) {
        boolean wide = scenario.goalXM(goal - goal % 3) < 0;
        inWideCanyon += wide ? 1 : 0;
        assertThat(scenario.goalXM(goal)).isBetween(wide ? -0.975 : 1.4, wide ? -0.325 : 1.8);
        assertThat(scenario.goalZM(goal)).isBetween(heights[goal % 3][0], heights[goal % 3][1]);
      }
    }
    assertThat(inWideCanyon).isBetween(880, 1120);
  }

  @Test
  void theWindRampsUpWithDepthInsideACanyonOnly() {
    for (int seed = 0; seed < 200; seed++) {
      CanyonScenario scenario = new CanyonScenario(site, seed);
      assertThat(scenario.windSize(-0.5, 1.01)).isZero();
      assertThat(scenario.windSize(3.5, 0.5)).isZero();
      // k is from 3 to 7, and the peak from 0.1 to 1/3.
      assertThat(scenario.windSize(1.6, 0.8))
          .isBetween(0.75 * (1 - Math.exp(-3 * 0.2 / 0.9)), 0.75 * (1 - Math.exp(-7 * 0.3)));
    }
  }

  @ParameterizedTest
  @EnumSource(WindShape.class)
  void eachWindReachesItsBoundAndNeverExceedsIt(WindShape shape) {
    SplittableRandom random = new SplittableRandom(1);
    Wind wind = shape.draw(site, new CanyonScenario(site, 1), random);
    double[] gust = new double[4];
    double largest = 0;
    for (int step = 0; step < 2000; step++) {
      wind.blow(
          step / 40.0, new double[] {random.nextDouble(-4, 4), random.nextDouble(2.5), 0, 0}, gust);
      for (double component : gust) {
        largest = Math.max(largest, Math.abs(component));
      }
    }
    assertThat(largest).isBetween(0.7, 0.75);
  }

  @Test
  void aFlightFollowsTheClosedFormAndEndsAtTheSpeedLimit() {
    Wind wind =
        (timeS, state, gust) -> System.arraycopy(new double[] {0.5, 0, 0.25, 0}, 0, gust, 0, 4);
    Pilot pilot =
        (step, state, control) -> System.arraycopy(new double[] {0.1, 9.81}, 0, control, 0, 2);
    BufferedFilter loop = new BufferedFilter(site, Method.NONE, noValues);
    ModelFlight flight = new ModelFlight(site, loop, wind, pilot, new double[] {-3, 2.2, 0, 0});
    while (!flight.crashed()) {
      flight.step();
    }
    double timeS = flight.steps() / 40.0;
    assertThat(flight.steps()).isEqualTo((int) Math.ceil(40 * 1.9 / 1.231));
    assertThat(flight.state()[0])
        .isCloseTo(-3 + 0.5 * timeS + 1.231 * timeS * timeS / 2, within(1e-9));
  }

  @Test
  void aSeedGivesTheSameFlightInAnyBatch() {
    CanyonStudy study = new CanyonStudy(site, Method.NONE, WindShape.SQUALLS, true);
    Tally many = study.run(noValues, new Trials(1, 70, Progress.SILENT));
    Tally few = study.run(noValues, new Trials(66, 5, Progress.SILENT));
    assertThat(many.crashes()).isEqualTo(70);
    assertThat(few.outcomes())
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("trail")
        .isEqualTo(many.outcomes().subList(65, 70));
  }

  @Test
  void intervalsMatchTheTextbook() {
    List<FlightOutcome> outcomes = new ArrayList<>();
    for (int i = 0; i < 50; i++) {
      outcomes.add(new FlightOutcome(i < 17, i % 2, 1000, 0, 0, new float[0]));
    }
    // From the beta quantiles that define the Clopper-Pearson interval.
    assertThat(new Tally(outcomes).crashRateLow()).isCloseTo(0.2121, within(1e-4));
    assertThat(new Tally(outcomes).crashRateHigh()).isCloseTo(0.4877, within(1e-4));
    assertThat(new Tally(outcomes).goalDistanceHalfWidthM()).isCloseTo(0.14, within(1e-9));
    Tally clean = new Tally(outcomes.subList(20, 50));
    assertThat(clean.crashRateLow()).isZero();
    assertThat(clean.crashRateHigh()).isCloseTo(1 - Math.pow(0.025, 1 / 30.0), within(1e-9));
  }

  @Test
  void theOutlineOfARingIsTwoCircles() {
    double[][] samples = new double[41][41];
    for (int i = 0; i < 41 * 41; i++) {
      samples[i / 41][i % 41] = 4 - Math.abs(Math.hypot(i / 41 - 20, i % 41 - 20) - 11.5);
    }
    List<List<double[]>> loops = Contours.of(samples);
    assertThat(loops).hasSize(2);
    for (int loop = 0; loop < 2; loop++) {
      for (double[] point : loops.get(loop)) {
        assertThat(Math.hypot(point[0] - 20, point[1] - 20))
            .isCloseTo(loop == 0 ? 15.5 : 7.5, within(0.03));
      }
    }
  }

  private static Site canyon4d() {
    List<Key<?>> keys = new ArrayList<>(SiteKeys.ALL);
    keys.addAll(CanyonScenario.KEYS);
    Path file = Path.of(System.getProperty("space2time.home"), "config/canyon-4d.toml");
    return new Site(Settings.loadOwnTables(file, keys));
  }
}
