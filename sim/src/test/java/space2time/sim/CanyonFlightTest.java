package space2time.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import space2time.filter.ConstraintValue;
import space2time.filter.Method;
import space2time.filter.ValueFunction;
import space2time.filter.scenario.CanyonScenario;
import space2time.filter.site.Config;
import space2time.flight.TickField;

class CanyonFlightTest {
  private static List<FlightSummary> fly(Method method, ValueFunction values) {
    return LongStream.rangeClosed(1, 8)
        .mapToObj(seed -> DemoFlight.USUAL.fly(Rig.SITE, method, values, seed))
        .toList();
  }

  @Test
  void theFilterPreventsCollisionsAndStillNearsTheGoals() {
    List<FlightSummary> filtered = fly(Method.ADAPTIVE, Rig.NETWORK.open());
    assertThat(filtered)
        .allMatch(
            flight ->
                flight.collisions() == 0
                    && flight.landed()
                    && flight.failsafes().isEmpty()
                    && flight.interventions() > 0);
    assertThat(
            filtered.stream().mapToDouble(FlightSummary::meanGoalDistanceM).average().orElseThrow())
        .isLessThan(0.35);
    assertThat(fly(Method.NONE, new ConstraintValue(Rig.SITE.site().problem())))
        .filteredOn(flight -> flight.collisions() > 0)
        .hasSizeGreaterThanOrEqualTo(4);
  }

  @Test
  void theEstimatorFindsTheWindThatTheEmulatorBlows() {
    Rig rig = new Rig().takeOff();
    rig.control.goTo(-0.6, 0.3);
    double size =
        new CanyonScenario(Rig.SITE.site(), 1).windSize(rig.run(6).body.x(), rig.body.z());
    assertThat(size).isGreaterThan(0.5);
    assertThat(rig.tick.get(TickField.WIND_X)).isCloseTo(size, within(0.2));
    assertThat(rig.tick.get(TickField.WIND_Z)).isCloseTo(-size, within(0.25));
  }

  @Test
  void anInjectedWindShowsInTheObservedVelocitiesOfADroneInStillAir() {
    Rig rig = new Rig("flight.inject_wind=true").takeOff();
    rig.control.goTo(-0.3, 0.0);
    double size =
        new CanyonScenario(Rig.SITE.site(), 1).windSize(rig.run(6).body.x(), rig.body.z());
    assertThat(size).isGreaterThan(0.3);
    assertThat(rig.tick.get(TickField.VX) - rig.body.vx()).isCloseTo(size, within(0.04));
    assertThat(rig.tick.get(TickField.VZ) - rig.body.vz()).isCloseTo(-size, within(0.04));
    assertThat(rig.tick.get(TickField.WIND_X)).isCloseTo(size, within(0.2));
    assertThat(rig.body.pitchRad()).as("no real wind to lean into").isCloseTo(0, within(0.03));
    rig.landsCleanly();
  }

  @Test
  void theLabSiteIsThePapersUntilItIsEdited() {
    Config lab = TestSites.shipped("lab");
    assertThat(lab.site().problem().toToml()).isEqualTo(Rig.SITE.site().problem().toToml());
    assertThat(lab.site().tuning(Method.ADAPTIVE))
        .isEqualTo(Rig.SITE.site().tuning(Method.ADAPTIVE));
  }
}
