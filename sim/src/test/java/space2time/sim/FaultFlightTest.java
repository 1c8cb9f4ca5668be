package space2time.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import space2time.filter.ConstraintValue;
import space2time.filter.Method;
import space2time.filter.scenario.WindShape;
import space2time.filter.site.Config;
import space2time.flight.Recorder;
import space2time.sim.EmulatedLab.Equipment;

class FaultFlightTest {
  private static FaultPlan inCruise(Fault fault) {
    double durationS = (fault.shortestS + fault.longestS) / 2;
    return new FaultPlan(
        fault,
        Equipment.STOCK,
        WindShape.CANYON,
        fault.needsController(),
        0.5,
        fault.needsCruise() ? 2 : 6,
        durationS);
  }

  private static FaultOutcome fly(Config config, FaultPlan plan) {
    return FaultFlight.fly(config, Method.ADAPTIVE, Rig.NETWORK.open(), 1, plan, Recorder.NONE);
  }

  @ParameterizedTest
  @EnumSource
  void eachFaultInCruiseMeetsItsFailsafeByTheDeadline(Fault fault) {
    FaultOutcome outcome = fly(Rig.SITE, inCruise(fault));
    assertThat(outcome.broken()).isEmpty();
    if (fault.failsafe != null) {
      assertThat(outcome.flight().failsafes()).contains(fault.failsafe);
      assertThat(outcome.responseS() < fault.failsafe.defaultLimitS() - 0.05)
          .as("too early")
          .isFalse();
    } else if (fault.isWithinLimits()) {
      assertThat(outcome.flight().failsafes()).isEmpty();
    }
  }

  @Test
  void seededFlightsBreakNoInvariant() {
    for (long seed = 1; seed <= Fault.values().length; seed++) {
      FaultOutcome outcome =
          FaultFlight.fly(Rig.SITE, Method.ADAPTIVE, Rig.NETWORK.open(), seed, Recorder.NONE);
      assertThat(outcome.broken()).as("seed %d", seed).isEmpty();
    }
  }

  /**
   * Five brake long in a tailwind with an updraft, in which the filter also wants to sink. Then one
   * swings just beyond the model, and in two a cell collapses under a changing thrust.
   */
  @ParameterizedTest
  @ValueSource(longs = {277, 1426, 1535, 3_001_181, 3_001_326, 1352, 2_251_034, 2_252_684})
  void hardFlightsInAPlaneBreakNoInvariant(long seed) {
    assertThat(
            FaultFlight.fly(Rig.SITE, Method.ADAPTIVE, Rig.NETWORK.open(), seed, Recorder.NONE)
                .broken())
        .isEmpty();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "a keen loop on slow motors is not rocked, 1, 2041082",
    "nor when it brakes on a low battery, 1, 2041665",
    "nor among others, 4, 2030023",
    "a wobble that mocap shows late is no wrong heading, 4, 2030026",
    "no landing spot is too narrow for the filter, 4, 2130208",
    "a cell that collapses as the motors start is not taken to sag, 1, 2140473",
    "a drone that has crashed on a shelf is found to be down, 1, 2141011",
    "a wand beside another drone is not taken for that drone, 4, 6060231",
    "a silent drone that has crashed is found to be down, 1, 2040403"
  })
  void hardFlightsInRoomsBreakNoInvariant(String name, int drones, long seed) {
    Config room = TestSites.shipped("room");
    Config drawn = DrawnSites.withRoom(room, seed);
    Config site = drones > 1 ? DrawnSites.withDrones(drawn, drones) : drawn;
    FaultOutcome outcome =
        FaultFlight.fly(site, Method.ADAPTIVE, room.readRoomNetwork().open(), seed, Recorder.NONE);
    assertThat(outcome.broken()).isEmpty();
  }

  @Test
  void aSeedGivesTheSameFlight() {
    assertThat(FaultFlight.fly(Rig.SITE, Method.ADAPTIVE, Rig.NETWORK.open(), 12, Recorder.NONE))
        .isEqualTo(
            FaultFlight.fly(Rig.SITE, Method.ADAPTIVE, Rig.NETWORK.open(), 12, Recorder.NONE));
  }

  @Test
  void theInvariantsCatchACollision() {
    ConstraintValue none = new ConstraintValue(Rig.SITE.site().problem());
    FaultOutcome outcome =
        FaultFlight.fly(
            Rig.SITE, Method.NONE, none, 1, inCruise(Fault.CONTROLLER_HANG), Recorder.NONE);
    assertThat(outcome.broken()).anyMatch(line -> line.startsWith("a collision"));
  }

  @Test
  void theInvariantsCatchAFailsafeThatNeverActs() {
    Config deaf = Rig.SITE.with(List.of("flight.low_battery_v=1"));
    assertThat(fly(deaf, inCruise(Fault.LOW_BATTERY)).broken())
        .first()
        .asString()
        .startsWith("the failsafe missed its deadline");
  }
}
