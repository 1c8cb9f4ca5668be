package space2time.flight;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BatteryMonitorTest {
  private final BatteryMonitor battery = new BatteryMonitor(3.2);

  /** Hovers for 3 s while the voltage moves evenly, and returns the last verdict. */
  private boolean hover(double fromV, double toV) {
    boolean low = false;
    for (int tick = 1; tick <= 150; tick++) {
      low = battery.isLow(fromV + (toV - fromV) * tick / 150, 1, true, 0.02);
    }
    return low;
  }

  @Test
  void aDipBelowTheLimitIsNotHeldAgainstACellThatRecovers() {
    battery.reset(3.8);
    assertThat(hover(3.8, 3.18)).isTrue();
    assertThat(hover(3.18, 3.24)).isFalse();
  }

  @Test
  void aCellThatFallsAtOnceIsLowSooner() {
    battery.reset(3.8);
    assertThat(hover(3.8, 3.7)).isFalse();
    assertThat(hover(3.24, 3.24)).isTrue();
  }
}
