package space2time.drivers.emulator;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import space2time.drivers.link.LinkSettings;
import space2time.drivers.link.LinkState;
import space2time.drivers.link.SupervisorBits;

/** The real link flies the emulated drone. */
class LinkFlightTest {
  @Test
  void everyFirmwareAndAirframeFliesTwiceWithoutARestart() {
    for (Firmware firmware : Firmware.values()) {
      for (Airframe airframe : List.of(Airframe.BRUSHED, Airframe.BRUSHLESS)) {
        Rig rig = new Rig(airframe, firmware);
        for (int flight = 0; flight < 2; flight++) {
          rig.takeOff().land();
          rig.link.arm(false);
          rig.run(0.1);
          // The link alone must see the firmware through its last two seconds of "flying".
          rig.pilot = () -> {};
          rig.run(7);
        }
        String name = firmware + " " + airframe;
        assertEquals(firmware.protocol(), rig.link.protocolVersion(), name);
        assertFalse(rig.states.contains(LinkState.INTERRUPTED), name);
        assertEquals(0, rig.imuGaps + rig.reboots + rig.link.statistics().badPackets(), name);
        assertTrue(rig.body.hardestImpactMps() < 0.5, name);
      }
    }
  }

  @Test
  void pitchRollAndYawMoveTheDroneTheWayTheirSignsSay() {
    Rig rig = new Rig().takeOff();
    rig.hold(0, 0.1, 0);
    rig.run(0.3);
    assertEquals(-5.73, rig.drone.wirePitchDeg(), 0.01);
    assertEquals(rig.body.rateRadS[1], rig.imu[4], 0.08);
    assertTrue(rig.imu[4] > 0.1);
    rig.run(0.7);
    assertTrue(rig.body.vx() > 0.4);
    rig.hold(0.1, 0, 0);
    rig.run(1);
    assertEquals(5.73, rig.drone.wireRollDeg(), 0.01);
    assertTrue(rig.body.vy() < -0.4);
    rig.hold(0, 0, 0.5);
    rig.run(2);
    // The heading lags its ramp by a sixth of a second.
    assertEquals(0.5 * (2 - 1.0 / 6), rig.body.yawRad(), 0.05);
    assertEquals(0.5, rig.imu[5], 0.08);
    assertEquals(9.81, rig.imu[2], 0.7);
  }

  @Test
  void thrustNeedsAReadyLinkAndAZeroFromTheCaller() {
    Rig rig = new Rig();
    rig.hold(0, 0, 0);
    rig.await(5, LinkState.READY);
    rig.run(1);
    assertEquals(0, rig.body.thrustN());
    assertTrue(rig.drone.setpoints() > 50);
    rig.takeOff();
  }

  @Test
  void numbersThatAreNotFiniteNeverReachTheDrone() {
    Rig rig = new Rig().takeOff();
    rig.posePeriodMs = 0;
    rig.run(0.05);
    long poses = rig.drone.poses();
    rig.pilot =
        () -> {
          rig.link.setpoint(0, Double.NaN, 0, 0.6, 0);
          rig.link.forwardPose(1e300, 0, 0, 0, 0, 0, 1);
        };
    rig.run(0.1);
    assertEquals(0, rig.drone.wirePitchDeg(), 1e-9);
    assertEquals(0, rig.drone.wireThrust());
    assertEquals(poses, rig.drone.poses());
  }

  @Test
  void theLinkWaitsForPosesAndForTheOnBoardFilter() {
    Rig rig = new Rig();
    rig.posePeriodMs = 0;
    rig.run(5);
    assertEquals(LinkState.SETTLING, rig.link.state());
    rig.posePeriodMs = 100;
    rig.faults.onboardFilterUnsettled = true;
    rig.run(10);
    assertEquals(LinkState.SETTLING, rig.link.state());
    rig.faults.onboardFilterUnsettled = false;
    assertTrue(rig.await(3, LinkState.READY) > 0.9);
  }

  @Test
  void lostPosesUnsettleAParkedDroneButNotAFlyingOne() {
    Rig rig = new Rig().takeOff();
    rig.posePeriodMs = 0;
    rig.run(3);
    assertEquals(LinkState.READY, rig.link.state());
    assertEquals(1, rig.body.z(), 0.05);
    rig.land();
    rig.await(3, LinkState.SETTLING);
    rig.posePeriodMs = 10;
    rig.takeOff();
  }

  @Test
  void oldFirmwareFliesFacingBackward() {
    Rig rig = new Rig(Airframe.BRUSHED, Firmware.V2025_09);
    rig.body.place(0, 0, 0, 2.5);
    rig.takeOff().run(3);
    assertEquals(0, rig.body.rollRad(), 0.01);
    assertTrue(rig.drone.poses() > 200);
  }

  @Test
  void whatTheLastUserLeftIsUndone() {
    Rig rig = new Rig();
    List<String> packets =
        List.of(
            "2f00" + Wire.ascii("flightmode\0althold\0") + "0801",
            "2f00" + Wire.ascii("flightmode\0stabModePitch\0") + "0800",
            "2f00" + Wire.ascii("flightmode\0yawMode\0") + "0801",
            "5d0601" + "770000".repeat(6),
            "5d030101",
            "5d0607770000",
            "5d030701");
    packets.forEach(packet -> rig.drone.receiveDirectly(Wire.bytes(packet)));
    rig.clock.advance(900_000_000);
    rig.lab.advance();
    assertEquals(2, rig.drone.logBlocks());
    rig.takeOff().hold(0, 0.1, 0);
    rig.run(3);
    assertEquals(0.1, rig.drone.onboardPitchRad(), 0.01);
    assertEquals(0, rig.body.rollRad(), 0.01);
    assertEquals(0, rig.imuGaps + rig.link.statistics().badPackets());
  }

  @Test
  void aFloodOfPosesIsCappedAndHoldsUpNoSetpoint() {
    Rig rig = new Rig().takeOff();
    rig.posePeriodMs = 1;
    rig.pilot = () -> {};
    long poses = rig.drone.poses();
    for (int tick = 0; tick < 100; tick++) {
      rig.link.setpoint(0, 0, 0, 1, 0);
      rig.link.setpoint(0, 0, 0, (38_800.0 + tick) / 65_535, 0);
      rig.run(0.002);
      assertEquals(38_800 + tick, rig.drone.wireThrust());
      rig.run(0.018);
    }
    assertEquals(100, rig.drone.poses() - poses, 5);
  }

  @Test
  void setpointsAt1kHzLeaveRoomForPosesAndTelemetry() {
    Rig rig = new Rig().takeOff();
    long poses = rig.drone.poses();
    long setpoints = rig.drone.setpoints();
    for (int ms = 0; ms < 2_000; ms++) {
      rig.pilot.run();
      rig.run(0.001);
    }
    assertTrue(rig.drone.setpoints() - setpoints > 1_850);
    assertTrue(rig.drone.poses() - poses > 85);
    assertEquals(0, rig.imuGaps);
  }

  @Test
  void aHungControllerLeavesALevelDroneToTheFirmwaresWatchdog() {
    Rig rig = new Rig().takeOff();
    rig.run(5);
    rig.pilot = () -> {};
    rig.link.setpoint(0, 0.2, 0, 0.9, 0);
    rig.run(0.25);
    assertEquals(0, rig.drone.wirePitchDeg(), 1e-9);
    assertEquals(rig.drone.hoverThrust(), rig.drone.wireThrust(), 2_000);
    assertEquals(2, rig.await(3, () -> rig.drone.state() == SupervisorState.LOCKED), 0.15);
  }

  @Test
  void anEmergencyStopCutsTheMotorsWhateverElseIsAsked() {
    for (Firmware firmware : Firmware.values()) {
      Rig rig = new Rig(Airframe.BRUSHED, firmware).takeOff();
      rig.faults.uplinkLoss = 0.3;
      rig.faults.ackLoss = 0.3;
      rig.link.emergencyStop();
      rig.run(0.08);
      assertTrue(rig.body.thrustN() < 0.05, firmware.tag());
      rig.run(5);
      assertEquals(SupervisorState.LOCKED, rig.drone.state());
      assertEquals(LinkState.STOPPED, rig.link.state());
      rig.drone.powerCycle();
      rig.await(5, LinkState.SETTLING);
      rig.takeOff();
    }
  }

  @Test
  void armingRecoversADroneThatWasPutBackOnItsFeet() {
    Rig rig = new Rig(Airframe.BRUSHLESS, Firmware.V2025_02).takeOff();
    rig.pilot = () -> rig.link.setpoint(1.5, 0, 0, 0.4, 0);
    rig.await(3, rig.body::isOnGround);
    rig.idle();
    rig.await(3, () -> (rig.bits & SupervisorBits.CRASHED) != 0);
    rig.body.place(0, 0, 0, 0);
    rig.takeOff();
  }

  @Test
  void theTimestampWrapIsNoRestart() {
    Rig rig = new Rig();
    rig.drone.setUptimeMs((1 << 24) - 8_000);
    rig.takeOff().run(6);
    assertTrue(rig.firmwareMs > 1 << 24);
    assertEquals(0, rig.imuGaps + rig.reboots + rig.link.statistics().reconnects());
    assertEquals(0, rig.imuAgeNs, 3e6);
  }

  @Test
  void cachedTablesSaveTheDownloadAndDamagedOnesAreReplaced(@TempDir Path cache)
      throws IOException {
    double coldS = connect(cache, Firmware.V2026_08);
    assertTrue(connect(cache, Firmware.V2026_08) < coldS / 2);
    assertEquals(coldS, connect(cache, Firmware.V2025_02), 0.06);
    try (Stream<Path> listing = Files.list(cache)) {
      List<Path> files = listing.toList();
      assertEquals(4, files.size());
      for (String[] damage : new String[][] {{"\n", "?"}, {"info", "inf"}, {"stabilizer", "s"}}) {
        for (Path file : files) {
          Files.writeString(file, Files.readString(file).replace(damage[0], damage[1]));
        }
        connect(cache, Firmware.V2026_08);
        assertTrue(connect(cache, Firmware.V2026_08) < coldS / 2);
      }
      Path noDirectory = files.get(0);
      connect(noDirectory, Firmware.V2026_08);
    }
  }

  /** Takes off, and returns how long the first telemetry took. */
  private static double connect(Path cache, Firmware firmware) {
    Rig rig = new Rig(1, Airframe.BRUSHED, firmware, new LinkSettings(10, 50, cache, false));
    double durationS = rig.await(10, LinkState.SETTLING);
    rig.takeOff();
    return durationS;
  }

  @Test
  void aStopCountsAsAcknowledgedOnlyOnceTheDroneHasIt() {
    Rig rig = new Rig().takeOff();
    rig.faults.radioOutage = true;
    rig.link.emergencyStop();
    rig.run(0.3);
    assertFalse(rig.link.isStopAcknowledged());
    rig.faults.radioOutage = false;
    rig.await(0.1, rig.link::isStopAcknowledged);
    rig.run(0.05);
    assertFalse(rig.drone.state().allowsMotors());
  }

  @Test
  void aDroneWhoseTablesAreDownloadingIsNotToBeRestarted() {
    Rig rig = new Rig();
    rig.await(1, () -> rig.link.protocolVersion() > 0);
    while (rig.link.state() == LinkState.CONNECTING) {
      assertTrue(rig.link.diagnosis().startsWith("downloading"), rig.link.diagnosis());
      rig.run(0.01);
    }
    assertEquals(LinkState.SETTLING, rig.link.state());
  }
}
