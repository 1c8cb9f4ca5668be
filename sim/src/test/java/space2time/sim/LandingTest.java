package space2time.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import space2time.filter.config.BadInputException;
import space2time.flight.Phase;

class LandingTest {
  @ParameterizedTest
  @CsvSource({
    "-2.9,1.5",
    "-1.8,1.5",
    "-1.1,1.4",
    "-0.5,0.2",
    "0.1,1.0",
    "0.5,0.9",
    "0.9,1.6",
    "1.28,0.4",
    "1.4,1.6",
    "2.1,1.7"
  })
  void landsOnTheFloorClearOfBuildingsFromAnywhere(double xM, double zM) {
    Rig rig = new Rig().takeOff();
    rig.control.goTo(xM, 1.6);
    rig.run(4).control.goTo(xM, zM);
    rig.run(3).landsCleanly();
    assertThat(rig.body.z()).isZero();
    assertThat(Rig.SITE.site().problem().arena().obstacleClearance(rig.body.x(), 0))
        .isGreaterThan(0.15);
    assertThat(rig.run(1).tick.failedChecks()).as("the next take-off").isEmpty();
    assertThat(rig.body.hardestImpactMps()).isLessThan(0.6);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.9, 1.1, 2.5})
  void callsOffATakeoffAtAnyMoment(double afterS) {
    Rig rig = new Rig().takeOff(Phase.TAKEOFF).run(afterS);
    rig.control.land();
    assertThat(rig.finish().collisions()).isZero();
    assertThat(rig.body.isOnGround()).isTrue();
  }

  @Test
  void takesOffFromARoofAndLandsOnTheFloor() {
    Rig rig = new Rig();
    rig.body.place(0.5, 0, 0.75, 0);
    rig.takeOff().control.land();
    rig.until(Phase.IDLE);
    assertThat(rig.body.z()).isZero();
  }

  @Test
  void refusesASiteWithNowhereToLand() {
    assertThatThrownBy(() -> new Rig("flight.column_clearance_m=0.6"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("no spot of floor");
  }
}
