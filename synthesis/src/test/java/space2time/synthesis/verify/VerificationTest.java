package space2time.synthesis.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import space2time.filter.ConstraintValue;
import space2time.filter.GridLayout;
import space2time.filter.GridValue;
import space2time.filter.GridValue.Member;
import space2time.filter.Method;
import space2time.filter.Site;
import space2time.filter.ValueFunction;
import space2time.filter.scenario.Trials;
import space2time.filter.site.Progress;
import space2time.synthesis.Rooms;
import space2time.synthesis.solver.GridCache;
import space2time.synthesis.solver.GridPlan;

class VerificationTest {
  private static final Site SITE = Rooms.empty("adaptive.guard=false");
  private static final GridValue GRID =
      GridCache.get(GridPlan.forFlight(SITE, Method.ADAPTIVE), Progress.SILENT);
  private static final Trials TRIALS = new Trials(1, 100, Progress.SILENT);

  private static GridValue raisedBy(double offset) {
    Member member = GRID.members().get(0);
    short[][] slices = new short[member.slices().length][];
    for (int slice = 0; slice < slices.length; slice++) {
      slices[slice] = member.slices()[slice].clone();
      for (int cell = 0; cell < slices[slice].length; cell++) {
        slices[slice][cell] += (short) Math.round(offset / GridLayout.QUANTUM);
      }
    }
    Member raised = new Member(member.parameter(), member.durationS(), slices);
    return new GridValue(GRID.layout(), GRID.game(), List.of(raised), 0);
  }

  private static MarginSearch search(ValueFunction values) {
    return MarginSearch.run(SITE, Method.ADAPTIVE, values, 0, TRIALS);
  }

  @Test
  void measuresAKnownOptimism() {
    Optimism high = Optimism.measure(Method.ADAPTIVE, raisedBy(0.1), GRID, 5000, 1);
    assertThat(high.max()).isCloseTo(0.1, within(1e-3));
    assertThat(high.falseSafeMargin()).isCloseTo(0.1, within(0.005));
    Optimism low = Optimism.measure(Method.ADAPTIVE, raisedBy(-0.1), GRID, 5000, 1);
    assertThat(low.max()).isNotPositive();
    assertThat(low.falseSafeMargin()).isZero();
    assertThat(low.rms()).isCloseTo(0.1, within(0.01));
  }

  @Test
  void anOptimisticFunctionNeedsALargerMargin() {
    MarginSearch honest = search(GRID);
    MarginSearch hopeful = search(raisedBy(0.2));
    assertThat(honest.passed()).isTrue();
    assertThat(hopeful.failed()).contains(honest.margin());
    assertThat(search(GRID)).isEqualTo(honest);
  }

  @Test
  void statesTheBoundThatNoCrashGivesOverTheWholeLadder() {
    assertThat(search(GRID).crashBound()).isCloseTo(1 - Math.pow(0.01 / 25, 0.01), within(1e-9));
  }

  @Test
  void failsAFunctionThatKnowsNothingOfBraking() {
    Verification blind =
        Verification.run(SITE, Method.ADAPTIVE, new ConstraintValue(SITE.problem()), true, TRIALS);
    assertThat(blind.search().passed()).isFalse();
    assertThat(blind.optimism().max()).isGreaterThan(0.3);
    assertThat(blind.describe()).contains("No margin is enough");
  }

  @Test
  void failsAFunctionThatCallsNothingSafe() {
    Verification empty = Verification.run(SITE, Method.ADAPTIVE, raisedBy(-2), true, TRIALS);
    assertThat(empty.search().passed()).isFalse();
    assertThat(empty.safeSet().calmShare()).isZero();
  }

  @Test
  void safeSetAtRestInACalmIsAtMostTheRoomLessItsMargin() {
    SafeSet set = SafeSet.of(SITE, Method.ADAPTIVE, GRID);
    double margin = SITE.tuning(Method.ADAPTIVE).margin();
    double inside = (3 - 2 * margin) * (2 - 2 * margin) / 6;
    assertThat(set.calmShare()).isBetween(inside - 0.1, inside + 0.02);
    assertThat(set.windyShare()).isLessThan(set.calmShare());
  }
}
