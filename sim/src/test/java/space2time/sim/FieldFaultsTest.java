package space2time.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import space2time.drivers.emulator.Airframe;
import space2time.drivers.emulator.Firmware;
import space2time.drivers.emulator.SupervisorState;
import space2time.drivers.mocap.Axes;
import space2time.drivers.mocap.MocapSettings;
import space2time.drivers.radio.DongleFault;
import space2time.filter.FilterStatus;
import space2time.flight.Check;
import space2time.flight.Condition;
import space2time.flight.Failsafe;
import space2time.flight.Phase;
import space2time.flight.TickField;
import space2time.sim.EmulatedLab.Equipment;

/** What goes wrong for people who fly from motion capture, through drivers, pipeline and logic. */
class FieldFaultsTest {
  @Test
  void tellsNoServerNoFramesAndNoBodyApart() {
    Rig rig = new Rig();
    rig.faults.mocapOffline = true;
    assertThat(rig.refusals()).containsExactly(Check.MOCAP_SERVER);
    rig.faults.mocapOffline = false;
    rig.faults.mocapPaused = true;
    assertThat(rig.refusals()).containsExactly(Check.MOCAP_FRAMES);

    rig = new Rig();
    rig.faults.bodyName = "crazyflie";
    assertThat(rig.refusals()).containsExactly(Check.MOCAP_BODY);
    assertThat(rig.control.hardware().explain(Check.MOCAP_BODY))
        .contains("cf1", "crazyflie", "wand", "7");
  }

  @Test
  void refusesYUpTakenForZUpAndFliesOnceTold() {
    Rig rig = new Rig();
    rig.faults.yUp = true;
    rig.body.place(-0.52, 0, 0, Math.toRadians(10));
    assertThat(rig.refusals()).containsExactly(Check.UP_AXIS);
    rig.body.place(-0.52, 0.2, 0, 0);
    assertThat(rig.refusals()).containsExactly(Check.CLEAR_COLUMN);

    MocapSettings yUp = new MocapSettings("cf1", Axes.Y_UP, 0, 0, 0, 1, 0);
    rig = new Rig(new Equipment(Airframe.BRUSHED, Firmware.V2026_08, 100, yUp));
    rig.faults.yUp = true;
    rig.takeOff().landsCleanly();
  }

  /** Standing exactly on the x axis and along it, a drone looks the same with either axis up. */
  @Test
  void callsOffALiftoffThatShowsAWrongUpAxisWhichRestHid() {
    Rig rig = new Rig();
    rig.faults.yUp = true;
    rig.takeOff(Phase.TAKEOFF).until(Failsafe.UNSEEN_LIFTOFF);
    rig.run(1, () -> assertThat(rig.body.z()).isLessThan(0.15));
  }

  @ParameterizedTest
  @ValueSource(doubles = {90, 180, -45})
  void refusesABodyDefinedWithTheWrongHeading(double degrees) {
    Rig rig = new Rig();
    rig.faults.headingErrorRad = Math.toRadians(degrees);
    assertThat(rig.refusals()).containsExactly(Check.HEADING);
  }

  @ParameterizedTest
  @ValueSource(doubles = {90, 180, -90})
  void callsOffATakeoffThatShowsAHeadingErrorWhichRestHid(double degrees) {
    Rig rig = new Rig();
    rig.body.place(-0.52, 0, 0, Math.toRadians(degrees));
    rig.faults.headingErrorRad = -Math.toRadians(degrees);
    rig.takeOff(Phase.TAKEOFF).until(Failsafe.WRONG_HEADING);
    assertThat(rig.body.z()).isLessThan(0.3);
    rig.until(Phase.LANDED);
  }

  @Test
  void neitherUsesNorForwardsTheLastPoseOfAHiddenBody() {
    Rig rig = new Rig().takeOff();
    rig.faults.bodyHidden = true;
    long forwarded = rig.run(0.06).drone.poses();
    rig.run(0.2);
    assertThat(rig.drone.poses()).isEqualTo(forwarded);
    assertThat(rig.tick.get(TickField.POSE_AGE)).isCloseTo(0.26, within(0.02));
  }

  @Test
  void takesAFrozenPoseThatClaimsToBeTrackedForALoss() {
    Rig rig = new Rig().takeOff();
    rig.control.goTo(0.5, 1.4);
    rig.run(1).faults.bodyFrozen = true;
    assertThat(rig.until(Phase.DESCENDING)).isLessThan(0.36);
  }

  @Test
  void coastsThroughADropoutAndDescendsAfterTheLimit() {
    Rig rig = new Rig().takeOff();
    rig.control.goTo(-0.5, 0.8);
    rig.run(0.3).faults.bodyHidden = true;
    rig.run(
        0.26, () -> assertThat(rig.tick.get(TickField.Z)).isCloseTo(rig.body.z(), within(0.03)));
    rig.faults.bodyHidden = false;
    assertThat(rig.run(2).tick.phase()).isEqualTo(Phase.FLYING);
    rig.faults.bodyHidden = true;
    assertThat(rig.until(Phase.DESCENDING)).isBetween(0.28, 0.34);
    rig.until(Phase.LANDED);
    assertThat(rig.run(0.5).body.hardestImpactMps()).isBetween(0.1, 1.0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSwapOrAFlipIsALossEvenWhenItPersists(boolean swap) {
    Rig rig = new Rig().takeOff();
    rig.faults.bodiesSwapped = swap;
    rig.faults.orientationFlipped = !swap;
    assertThat(rig.until(Failsafe.POSE_JUMP)).isLessThan(0.34);
    long forwarded = rig.drone.poses();
    rig.until(record -> record.phase() != Phase.DESCENDING);
    assertThat(rig.body.z()).isLessThan(0.01);
    assertThat(rig.drone.poses()).isEqualTo(forwarded);
    assertThat(rig.body.hardestImpactMps()).isLessThan(1);
  }

  @Test
  void timesPosesThatComeInBurstsByTheirStamps() {
    Rig rig = new Rig();
    rig.faults.mocapBurstS = 0.05;
    rig.faults.mocapJitterS = 0.015;
    rig.takeOff().control.goTo(1, 1.4);
    rig.run(3, () -> assertThat(rig.tick.get(TickField.VX)).isCloseTo(rig.body.vx(), within(0.08)));
    rig.landsCleanly();
  }

  @Test
  void refusesPosesThatHaveBecomeLate() {
    Rig rig = new Rig().run(2);
    rig.faults.mocapDelayS = 0.1;
    assertThat(rig.refusals()).containsExactly(Check.POSE_AGE);
  }

  @ParameterizedTest
  @CsvSource({"2,5", "2,10", "3,1", "4,3"})
  void takesTheLayoutFromTheServerAndDropsBadPackets(int major, int minor) {
    Rig rig = new Rig();
    rig.faults.natNetMajor = major;
    rig.faults.natNetMinor = minor;
    assertThat(rig.takeOff().control.hardware().badPackets()).isZero();
    rig.faults.mocapCorruption = 0.2;
    assertThat(rig.run(3).control.hardware().badPackets()).isPositive();
    rig.landsCleanly();
  }

  @Test
  void followsAServerThatComesBackUpgraded() {
    Rig rig = new Rig();
    rig.faults.natNetMajor = 3;
    rig.run(3).faults.mocapOffline = true;
    rig.run(3).faults.natNetMajor = 4;
    rig.faults.mocapOffline = false;
    rig.takeOff().landsCleanly();
  }

  @Test
  void aFastMocapDoesNotDelaySetpoints() {
    Rig rig = new Rig(new Equipment(Airframe.BRUSHED, Firmware.V2026_08, 1000)).takeOff();
    long poses = rig.drone.poses();
    long setpoints = rig.drone.setpoints();
    rig.run(2);
    assertThat(rig.drone.poses() - poses).isBetween(90L, 101L);
    assertThat(rig.drone.setpoints() - setpoints).isEqualTo(100);
    rig.control.stop();
    assertThat(rig.until(record -> rig.body.thrustN() < 0.1)).isLessThan(0.1);
  }

  @ParameterizedTest
  @EnumSource(names = {"V2023_02", "V2023_11", "V2025_09", "V2026_08"})
  void startsTheMotorsAfterEachConnectAndReboot(Firmware firmware) {
    Airframe airframe = firmware == Firmware.V2023_02 ? Airframe.BRUSHED : Airframe.BRUSHLESS;
    Rig rig = new Rig(new Equipment(airframe, firmware, 100));
    rig.takeOff().landsCleanly();
    rig.drone.powerCycle();
    assertThat(rig.run(1.5).takeOff().body.z()).isGreaterThan(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void fliesASecondTimeWithoutAReboot(boolean brushless) {
    Rig rig =
        new Rig(
            new Equipment(
                brushless ? Airframe.BRUSHLESS : Airframe.BRUSHED, Firmware.V2026_08, 100));
    rig.takeOff().landsCleanly();
    assertThat(rig.run(35).drone.state()).isNotEqualTo(SupervisorState.LOCKED);
    assertThat(rig.takeOff().body.z()).isGreaterThan(1);
  }

  @Test
  void movesAndTurnsInTheDirectionsCommanded() {
    Rig rig = new Rig();
    rig.body.place(-0.52, 0.2, 0, 0.3);
    rig.takeOff().run(1);
    assertThat(rig.body.y()).isCloseTo(0, within(0.08));
    assertThat(rig.body.yawRad()).isCloseTo(0, within(0.03));
    rig.run(0.5, () -> rig.control.controllerCommand(0.1, 11.8));
    assertThat(rig.drone.wirePitchDeg()).isNegative();
    assertThat(rig.body.pitchRad()).isCloseTo(0.085, within(0.02));
    assertThat(rig.body.vx()).isGreaterThan(0.08);
  }

  @ParameterizedTest
  @CsvSource({"V2023_11, 0.8", "V2025_09, 1.03", "V2026_08, 1.0"})
  void learnsTheHoverThrust(Firmware firmware, double massFactor) {
    Rig rig =
        new Rig(new Equipment(Airframe.BRUSHED.scaled(massFactor, 1), firmware, 100)).takeOff();
    assertThat(rig.tick.get(TickField.HOVER_THRUST) / rig.drone.hoverThrust())
        .isCloseTo(1, within(0.025));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.35, 2})
  void givesUpAFlightWithTooLittleThrustInReserve(double massFactor) {
    Rig rig =
        new Rig(new Equipment(Airframe.BRUSHED.scaled(massFactor, 1), Firmware.V2026_08, 100));
    rig.takeOff(Phase.TAKEOFF).until(record -> record.phase() != Phase.TAKEOFF);
    assertThat(rig.tick.phase()).isIn(Phase.LANDING, Phase.LANDED);
    FlightSummary summary = rig.finish();
    assertThat(summary.failsafes()).containsExactly(Failsafe.THRUST_RESERVE);
    assertThat(summary.collisions()).isZero();
  }

  @Test
  void refusesAConfiguredHoverThrustWithoutReserve() {
    assertThat(new Rig("flight.hover_thrust=55000").refusals())
        .containsExactly(Check.THRUST_RESERVE);
  }

  @Test
  void waitsForTheOnboardFilter() {
    Rig rig = new Rig();
    rig.faults.onboardFilterUnsettled = true;
    assertThat(rig.refusals()).containsExactly(Check.ONBOARD_FILTER);
    rig.faults.onboardFilterUnsettled = false;
    assertThat(rig.takeOff().body.z()).isGreaterThan(1);
  }

  @Test
  void oldFirmwareSurvivesBeingTurnedAround() {
    Rig rig = new Rig(new Equipment(Airframe.BRUSHED, Firmware.V2025_02, 100));
    rig.body.place(-0.52, 0, 0, 2.5);
    assertThat(rig.refusals()).containsExactly(Check.HEADING);
    rig.body.place(-0.52, 0, 0, 0);
    assertThat(rig.takeOff().run(2).tick.failsafes()).isEmpty();
  }

  @Test
  void judgesAHungFirmwareByItsTelemetryThoughTheRadioAcks() {
    Rig rig = new Rig();
    rig.run(3).faults.firmwareHung = true;
    assertThat(rig.refusals()).containsExactly(Check.TELEMETRY);

    rig = new Rig().takeOff();
    rig.faults.firmwareHung = true;
    assertThat(rig.until(Failsafe.TELEMETRY_STALE)).isLessThan(0.54);
    assertThat(rig.tick.has(TickField.CONDITIONS, Condition.RADIO_UP)).isTrue();
  }

  @Test
  void rebuildsLogBlocksThatAnOutageDeletedAndReplacesLeftOverOnes() {
    Rig rig = new Rig().run(3);
    for (int outage = 0; outage < 10; outage++) {
      rig.faults.radioOutage = true;
      rig.run(outage % 2 == 0 ? 1.5 : 0.6).faults.radioOutage = false;
      assertThat(rig.until(record -> record.get(TickField.TELEMETRY_AGE) < 0.1)).isLessThan(1);
    }
    rig.takeOff().landsCleanly();
  }

  @Test
  void eachDongleFaultHasItsOwnMessageAndClears() {
    Set<String> messages = new HashSet<>();
    for (DongleFault fault : DongleFault.values()) {
      Rig rig = new Rig();
      if (fault == DongleFault.UNPLUGGED) {
        rig.run(2);
      }
      rig.faults.dongleFault = fault;
      assertThat(rig.refusals()).containsExactly(Check.RADIO);
      String message = rig.control.hardware().explain(Check.RADIO);
      assertThat(message).contains(fault.message());
      messages.add(message);
      rig.faults.dongleFault = null;
      rig.takeOff();
    }
    assertThat(messages).hasSize(4);
  }

  @Test
  void reopensADongleThatWasUnpluggedInFlightAndLands() {
    Rig rig = new Rig().takeOff().run(1);
    rig.faults.dongleFault = DongleFault.UNPLUGGED;
    rig.run(0.3).faults.dongleFault = null;
    FlightSummary summary = rig.finish();
    assertThat(summary.failsafes()).contains(Failsafe.RADIO_LOST);
    assertThat(summary.landed()).isTrue();
    assertThat(summary.collisions()).isZero();
  }

  @Test
  void theBytesSentAreTheFiltersAnswerNotTheNominalCommand() {
    Rig rig = new Rig().takeOff();
    int filtered = 0;
    for (int i = 0; i < 300; i++) {
      rig.control.controllerCommand(0.2, 4);
      rig.run(0.02);
      filtered += rig.tick.status() == FilterStatus.PASSED ? 0 : 1;
      double pitchRad = rig.tick.get(TickField.SETPOINT_PITCH);
      double motors = rig.tick.get(TickField.MOTOR_THRUST);
      rig.control.controllerCommand(0.2, 4);
      rig.run(0.02);
      assertThat((double) rig.drone.wirePitchDeg())
          .isCloseTo(-Math.toDegrees(pitchRad), within(1e-4));
      assertThat((double) rig.drone.wireThrust()).isEqualTo(motors);
    }
    assertThat(filtered).isGreaterThan(200);
    assertThat(rig.drone.wireThrust()).as("far above the nominal thrust").isGreaterThan(30_000);
    rig.landsCleanly();
  }

  @Test
  void aStateOutsideTheDomainIsNamedAndTheDroneIsBroughtBack() {
    Rig rig = new Rig("failsafe.wind_beyond_bounds_s=60").takeOff();
    double calmS = rig.simulation.timeS() + 0.5;
    rig.simulation
        .lab()
        .emulator()
        .wind((timeS, x, y, z, wind) -> wind[2] = timeS < calmS ? 12 : 0);
    rig.until(Failsafe.OUTSIDE_DOMAIN);
    assertThat(rig.tick.status()).isEqualTo(FilterStatus.OUTSIDE);
    rig.until(
        record -> rig.body.z() < 1.7 && !record.has(TickField.FAILSAFES, Failsafe.OUTSIDE_DOMAIN));
    assertThat(rig.tick.phase().powered()).isTrue();
  }
}
