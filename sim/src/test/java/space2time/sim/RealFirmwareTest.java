package space2time.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import space2time.drivers.emulator.Airframe;
import space2time.drivers.emulator.Firmware;
import space2time.drivers.emulator.Obstacle;
import space2time.filter.FilterStatus;
import space2time.flight.Check;
import space2time.flight.Failsafe;
import space2time.flight.Phase;
import space2time.flight.TickField;
import space2time.sim.EmulatedLab.Equipment;

/** What the real firmware and real drones do to a flight, on the emulator's model of them. */
class RealFirmwareTest {
  @ParameterizedTest
  @ValueSource(strings = {"canyon-6d", "lab", "workshop"})
  void takeoffAndLandingDoNotShakeAndEndOnTheSpot(String site) {
    Rig rig = new Rig(TestSites.shipped(site)).inStillAir().takeOff(Phase.TAKEOFF);
    int ticks = 0;
    int saturated = 0;
    double goalXM = Double.NaN;
    while (rig.tick.phase().powered()) {
      if (rig.tick.phase() == Phase.FLYING) {
        rig.control.land();
      }
      if (rig.tick.phase() == Phase.TAKEOFF || rig.tick.phase() == Phase.LANDING) {
        ticks++;
        saturated +=
            Math.abs(rig.drone.wirePitchDeg()) > 11
                    || Math.abs(rig.tick.get(TickField.COMMAND_PITCH)) > 0.199
                ? 1
                : 0;
        goalXM = rig.tick.get(TickField.GOAL_X);
      }
      rig.run(0.02);
    }
    assertThat(saturated).isLessThan(ticks / 20);
    assertThat(Math.hypot(rig.body.x() - goalXM, rig.body.y())).isLessThan(0.05);
    rig.landsWith();
  }

  @Test
  void aNetworkForTheSlowModelHoldsOnTheFastLoop() {
    Rig rig = new Rig().inStillAir().takeOff();
    int[] lost = {0};
    rig.underHostilePilot(
        60,
        1,
        () ->
            lost[0] +=
                rig.tick.status() == FilterStatus.INFEASIBLE
                        || rig.tick.status() == FilterStatus.OUTSIDE
                    ? 1
                    : 0);

    assertThat(lost[0]).isLessThan(3000 / 50);
    rig.landsCleanly();
  }

  @ParameterizedTest
  @EnumSource
  void aDroneThatWasTurnedAndCarriedAfterConnectingStaysInItsColumn(Firmware firmware) {
    Rig rig = new Rig(new Equipment(Airframe.BRUSHED, firmware, 100)).inStillAir();
    rig.body.place(1.28, 0.5, 0, Math.PI / 2);
    rig.run(5).body.carry(-0.52, 0, 0, 0, 3);
    rig.run(20).takeOff().run(3);
    assertThat(Math.hypot(rig.body.x() + 0.52, rig.body.y())).isLessThan(0.1);
    assertThat(rig.drone.onboardYawRad()).isCloseTo(0, within(0.1));
  }

  @Test
  void anOnboardYawThatPartsFromMocapInFlightLandsTheDrone() {
    Rig rig =
        new Rig(new Equipment(Airframe.BRUSHED, Firmware.V2025_02, 100), "failsafe.off_plane_s=60")
            .inStillAir()
            .takeOff();
    rig.run(2, () -> rig.faults.headingErrorRad = Math.min(0.7, rig.faults.headingErrorRad + 0.02));
    assertThat(rig.tick.failsafes()).contains(Failsafe.ONBOARD_YAW);
  }

  @Test
  void reversingWindLeavesMostOfTheClearanceOfStillAir() {
    double still = clearanceAtAWall(0);
    double windy = clearanceAtAWall(0.75);

    assertThat(windy).isGreaterThan(0.8 * still);
  }

  /** The wind reverses every 4 s, as fast as its bound allows, while the pilot leans on a wall. */
  private static double clearanceAtAWall(double windMps2) {
    Rig rig = new Rig().inStillAir().takeOff();
    rig.inWind(
        (timeS, x, y, z, wind) ->
            wind[0] = Math.max(-windMps2, Math.min(windMps2, 1.5 * (Math.abs(timeS % 8 - 4) - 2))));
    rig.control.goTo(-2.5, 1.5);
    double[] leastM = {1};
    rig.run(3)
        .run(
            30,
            () -> {
              rig.control.controllerCommand(-0.2, 11.8 + 10 * (1.5 - rig.body.z() - rig.body.vz()));
              leastM[0] = Math.min(leastM[0], rig.body.x() + 3.2);
            });
    return leastM[0];
  }

  @Test
  void posesLostOverAnImaginaryBuildingDoNotCutTheMotorsAtItsRoof() {
    Rig rig = new Rig().inStillAir();
    rig.simulation.lab().emulator().world(EmulatedWorld.of(Rig.SITE, false));
    rig.takeOff().control.goTo(0.5, 1);
    rig.run(4).faults.bodyHidden = true;
    rig.until(record -> !record.phase().powered());
    assertThat(rig.body.z()).isZero();
    assertThat(rig.body.hardestImpactMps()).isLessThan(1);
  }

  @Test
  void aStartFromAPadCutsNothingOverARoofAndLandsOnTheLowerFloor() {
    Rig rig = new Rig().inStillAir();

    rig.body.place(-0.65, 0, 0.115, 0);
    rig.simulation
        .lab()
        .emulator()
        .world(EmulatedWorld.of(Rig.SITE).with(Obstacle.box(-0.65, 0, 0, 0.05, 0.05, 0.23)));
    rig.takeOff().control.goTo(0.5, 0.4);
    assertThat(rig.run(10).tick.phase()).isEqualTo(Phase.FLYING);
    rig.control.land();
    rig.until(record -> !record.phase().powered());
    assertThat(rig.body.z()).isZero();
  }

  @Test
  void brakesAtOnceWhenPosesStopAndDoesNotShowACoastedPosition() {
    Rig rig = new Rig().inStillAir().takeOff().run(1.2);
    rig.run(1, () -> rig.control.controllerCommand(0.2, 11.8)).faults.bodyHidden = true;
    assertThat(
            rig.run(0.08, () -> rig.control.controllerCommand(0.2, 11.8))
                .tick
                .get(TickField.NOMINAL_PITCH))
        .isNegative();
    assertThat(rig.run(0.3).tick.get(TickField.X)).isNaN();
  }

  @Test
  void hoverThrustFollowsTheBatteryAndItsDrainIsNoWind() {
    Rig rig = new Rig().inStillAir().takeOff();
    double first = rig.tick.get(TickField.HOVER_THRUST);
    rig.run(100, () -> assertThat(rig.tick.get(TickField.WIND_Z)).isCloseTo(0, within(0.2)));
    assertThat(rig.tick.get(TickField.HOVER_THRUST)).isGreaterThan(first + 2500);
    rig.landsCleanly();
  }

  @Test
  void aBatteryThatSagsDeeplyIsNotTakenForAnEmptyOne() {
    Rig rig = new Rig().inStillAir();
    rig.faults.batterySagV = 1.04;
    rig.takeOff().underHostilePilot(15, 2, () -> {}).landsCleanly();
  }

  @Test
  void aNetworkThatCountsOnMoreLiftThanThereIsIsRefusedWithFigures() {
    Rig rig = new Rig("flight.hover_thrust=58800", "flight.thrust_reserve=0");
    assertThat(rig.refusals()).containsExactly(Check.THRUST_RESERVE);
    assertThat(rig.control.hardware().explain(Check.THRUST_RESERVE))
        .contains("58800", "0.20 m/s²", "3.47 m/s²", "lighten", "train");
  }

  @Test
  void mocapWithoutAttitudeFliesOnTheImuAndReadsNoWind() {
    Rig rig = new Rig().inStillAir();
    rig.faults.orientationConstant = true;
    rig.takeOff()
        .underHostilePilot(
            30, 3, () -> assertThat(rig.tick.get(TickField.WIND_X)).isCloseTo(0, within(0.3)))
        .landsCleanly();
  }

  @ParameterizedTest
  @ValueSource(doubles = {90, 180})
  void mocapWithoutAttitudeShowsADroneThatFacesTheWrongWay(double degrees) {
    Rig rig = new Rig().inStillAir();
    rig.faults.orientationConstant = true;
    rig.body.place(-0.52, 0.05, 0, Math.toRadians(degrees));
    rig.takeOff(Phase.TAKEOFF).until(Failsafe.WRONG_HEADING);
    assertThat(Math.hypot(rig.body.x() + 0.52, rig.body.y())).isLessThan(0.3);
    rig.until(Phase.LANDED);
    assertThat(rig.body.hardestImpactMps()).isLessThan(2);
  }

  @Test
  void aQuaternionThatFlipsIsRefusedByName() {
    Rig rig = new Rig();
    rig.faults.orientationAlternates = true;
    assertThat(rig.refusals()).containsExactly(Check.POSE_STEADY);
    assertThat(rig.tick.get(TickField.X)).isCloseTo(rig.body.x(), within(0.01));
  }
}
