package space2time.drivers.emulator;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static space2time.drivers.emulator.Wire.ascii;
import static space2time.drivers.emulator.Wire.floats;
import static space2time.drivers.emulator.Wire.rpyt;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** The emulated firmware, byte by byte, against what its source does. */
class FirmwareTest {
  private static final String STOP = "7c00";
  private static final String NOTIFY_STOP = "7d0000000000";

  private final Wire wire = new Wire();

  @Test
  void thrustIsLockedUntilAZeroAndClampedAfter() {
    wire.ask(STOP);
    wire.stream(rpyt(0, 0, 0, 50_000), 0.4);
    assertEquals(0, wire.body.thrustN());
    wire.ask(rpyt(0, 0, 0, 0));
    wire.stream(rpyt(0, 0, 0, 65_535), 0.6);
    assertEquals(60_000, wire.read("stabilizer.thrust"));
    wire.stream(rpyt(0, 0, 0, 900), 0.6);
    assertEquals(0, wire.body.thrustN(), 0.002);
  }

  @Test
  void positiveWireValuesGoBackwardRightAndClockwise() {
    wire.hover().stream(rpyt(5, 5, 0, 39_000), 1);
    assertTrue(wire.body.vx() < -0.3 && wire.body.vy() < -0.3);
    wire.stream(rpyt(0, 0, 40, 39_000), 2);
    assertEquals(-40 * (2 - 1.0 / 6), Math.toDegrees(wire.body.yawRad()), 3);
    assertEquals(-40, wire.read("gyro.z"), 5);
  }

  @Test
  void silenceLevelsAfterHalfASecondAndLocksAfterTwo() {
    // Looked up now, since it takes a millisecond for each entry of the table.
    wire.id("5c", "stabilizer.thrust");
    wire.hover().stream(rpyt(10, 0, 0, 39_000), 1);
    wire.stream("ff", 0.44);
    assertEquals(SupervisorState.FLYING, wire.drone.state());
    wire.stream("6c" + floats(0, 0, 0), 1.5);
    assertEquals(SupervisorState.LEVEL_OUT, wire.drone.state());
    assertEquals(0, wire.drone.onboardRollRad(), 0.02);
    assertEquals(39_000, wire.read("stabilizer.thrust"));
    wire.run(0.2);
    wire.stream(rpyt(0, 0, 0, 39_000), 1);
    assertEquals(SupervisorState.LOCKED, wire.drone.state());
    assertEquals(0, wire.body.thrustN());
  }

  @Test
  void oneStopAndSilenceLocksButNotAfterAHandOver() {
    // The drone counts as flying for 2 s, and the watchdog is checked first.
    wire.hover().ask(STOP);
    wire.run(3);
    assertEquals(SupervisorState.LOCKED, wire.drone.state());
    Wire other = new Wire();
    other.ask(rpyt(0, 0, 0, 0));
    other.stream(rpyt(0, 0, 0, 20_000), 1);
    other.ask(STOP);
    other.ask(NOTIFY_STOP);
    other.run(3);
    assertEquals(SupervisorState.LANDED, other.drone.state());
  }

  @Test
  void armingIsAnsweredInTheFormOfEachProtocol() {
    Wire latest = new Wire(Airframe.BRUSHLESS, Firmware.V2026_08);
    assertEquals("d1000c000000", latest.ask("dd00"));
    assertEquals("908c0100", latest.ask("9c0c"));
    assertEquals("91810101", latest.ask("9d0101"));
    assertEquals("d0010101", latest.ask("dc0101"));
    latest.run(0.4);
    assertEquals("908c0a00", latest.ask("9c0c"));
    assertEquals(0.8 * 7_000 / 65_535, latest.body.thrustN(), 2e-3);
    latest.run(30);
    assertEquals(SupervisorState.CAN_ARM, latest.drone.state());
    Wire older = new Wire(Airframe.BRUSHLESS, Firmware.V2025_09);
    assertEquals("", older.ask("9d0101"));
    assertEquals("d00101", older.ask("dc0101"));
  }

  @Test
  void aDisarmedBrushedDroneArmsItselfAndOldFirmwareLocks() {
    wire.hover().ask("9d0100");
    wire.stream(rpyt(0, 0, 0, 39_000), 0.1);
    assertFalse(wire.drone.state().allowsMotors());
    wire.stream(rpyt(0, 0, 0, 39_000), 0.3);
    assertEquals(SupervisorState.FLYING, wire.drone.state());
    Wire old = new Wire(Airframe.BRUSHED, Firmware.V2024_10).hover();
    old.ask("dc0100");
    old.run(0.1);
    assertEquals(SupervisorState.LOCKED, old.drone.state());
  }

  @Test
  void everyKindOfEmergencyLocksUntilARestart() {
    String byParameter = "2f00" + ascii("stabilizer\0stop\0") + "0801";
    for (String packet : new String[] {"9d03", "6d03", "9d04", "6d04", byParameter}) {
      Wire parked = new Wire();
      parked.ask(packet);
      parked.run(packet.endsWith("04") ? 0.9 : 0);
      assertEquals(SupervisorState.READY, parked.drone.state(), packet);
      parked.run(0.3);
      assertEquals(SupervisorState.LOCKED, parked.drone.state(), packet);
      parked.drone.powerCycle();
      parked.run(2.2);
      assertEquals(SupervisorState.READY, parked.drone.state(), packet);
    }
  }

  @Test
  void aDroneOnItsBackIsCrashedUntilItIsRightedAndRecovered() {
    wire.hover().stream(rpyt(85, 0, 0, 39_000), 0.8);
    double floorM = wire.body.z();
    wire.lab.surface((x, y, z) -> floorM);
    wire.stream(rpyt(0, 0, 0, 0), 1);
    assertEquals(SupervisorState.CRASHED, wire.drone.state());
    assertEquals("91820000", wire.ask("9d02"));
    wire.body.place(0, 0, floorM, 0);
    wire.stream(rpyt(0, 0, 0, 0), 0.4);
    assertEquals(SupervisorState.CRASHED, wire.drone.state());
    assertEquals("91820101", wire.ask("9d02"));
    wire.stream(rpyt(0, 0, 0, 0), 1);
    assertTrue(wire.drone.state().allowsMotors());
  }

  @Test
  void genericSetpointsFlyAndTheirOldTypesTurnTheOtherWay() {
    wire.lab.wind((timeS, x, y, z, wind) -> wind[2] = -0.5);
    wire.stream("7c07" + floats(0.5, -0.5, 1, 90), 15);
    assertArrayEquals(
        new double[] {0.5, -0.5, 1},
        new double[] {wire.body.x(), wire.body.y(), wire.body.z()},
        0.03);
    wire.stream("7c0a" + floats(0.4, 0, 0, 1), 4);
    assertEquals(0.4, wire.body.vy(), 0.03);
    wire.stream("7c08" + floats(0.4, 0, 0.2, 10), 4);
    assertEquals(0.4, wire.body.vx(), 0.03);
    assertEquals(0.2, wire.body.vz(), 0.02);
    assertEquals(130, Math.toDegrees(wire.body.yawRad()), 2);
    wire.stream("7c02" + floats(0, 0, 10, 1), 4);
    assertEquals(90 + 10.0 / 6, Math.toDegrees(wire.body.yawRad()), 2);
    assertEquals(1, wire.body.z(), 0.06);
  }

  @Test
  void anUnknownTypeStopsAndAWrongLengthRestarts() {
    String manual = "7c0b" + floats(0, 0, 0) + Wire.u16(30_000) + "00";
    Wire old = new Wire(Airframe.BRUSHED, Firmware.V2025_02).hover();
    old.stream(manual, 0.6);
    assertEquals(0, old.body.thrustN());
    wire.stream(manual, 0.6);
    assertTrue(wire.body.thrustN() > 0.2, "a manual setpoint needs no unlocking");
    wire.ask(manual + "00");
    assertEquals("", wire.ask("dd00"));
    assertEquals(SupervisorState.NOT_READY, wire.drone.state());
  }

  @Test
  void logBlocksReportTheFirmwaresErrors() {
    String acc = "77" + wire.id("5c", "acc.z");
    assertEquals("5002", wire.ask("5c02ff00"));
    assertEquals("51030102", wire.ask("5d03010a"));
    assertEquals("51060102", wire.ask("5d060177ff00"));
    assertEquals("51060111", wire.ask("5d0601" + acc));
    assertEquals("51070107", wire.ask("5d0701" + acc.repeat(7)));
    assertEquals("51000108", wire.ask("5d0001"));
    for (int block = 2; block <= 17; block++) {
      assertTrue(wire.ask("5d06%02x".formatted(block)).endsWith(block <= 16 ? "00" : "0c"));
    }
    assertEquals("51050000", wire.ask("5d05"));
    assertEquals(0, wire.drone.logBlocks());
  }

  @Test
  void logDataIsConvertedStampedIn24BitsAndEndsASecondAfterTheUplink() {
    String volts = wire.id("5c", "pm.vbat");
    wire.ask("5d0601" + "71" + volts + "78" + volts + "77" + volts);
    wire.drone.setUptimeMs((1 << 24) - 15);
    wire.ask("5d030101");
    wire.run(3);
    assertEquals("5201fbffff" + "04" + "3344" + floats(4.2), wire.received.get(1));
    assertTrue(wire.received.get(2).startsWith("5201050000"));
    assertEquals(1 + 100, wire.received.size());
    assertEquals(0, wire.drone.logBlocks());
  }

  @Test
  void parametersAreReadWrittenAndForgottenByARestart() {
    String id = wire.id("2c", "stabilizer.estimator");
    assertEquals("22" + id + "02", wire.ask("2e" + id + "02"));
    assertEquals("21" + id + "0002", wire.ask("2d" + id));
    assertEquals("21ff0002", wire.ask("2dff00"));
    assertEquals("", wire.ask("2e" + wire.id("2c", "system.selftestPassed") + "00"));
    String name = "00" + ascii("kalman\0initialX\0");
    assertEquals("23" + name + "16", wire.ask("2f" + name + "0801"));
    assertEquals("23" + name + "00", wire.ask("2f" + name + "06" + floats(1.5)));
    wire.drone.failAssertion();
    wire.run(1.1);
    assertEquals("21" + id + "0001", wire.ask("2d" + id));
    assertNotEquals(
        id, new Wire(Airframe.BRUSHED, Firmware.V2025_02).id("2c", "stabilizer.estimator"));
  }

  @Test
  void fullPosesPast90DegreesUpsetOnlyOldFirmware() {
    for (Firmware firmware : new Firmware[] {Firmware.V2025_09, Firmware.V2026_04}) {
      Wire turned = new Wire(Airframe.BRUSHED, firmware);
      turned.ask("2e" + turned.id("2c", "stabilizer.estimator") + "02");
      turned.body.place(0, 0, 0, 2.5);
      turned.ask("2e" + turned.id("2c", "kalman.initialYaw") + floats(2.5));
      turned.ask("2e" + turned.id("2c", "kalman.resetEstimation") + "01");
      turned.stream("6d08" + floats(0, 0, 0, 0, 0, Math.sin(1.25), Math.cos(1.25)), 12);
      double tiltRad = Math.hypot(turned.drone.onboardRollRad(), turned.drone.onboardPitchRad());
      assertEquals(firmware == Firmware.V2025_09, tiltRad > 0.1, firmware + ": " + tiltRad);
    }
  }

  @Test
  void theRadioChipKeepsSafelinkAndAnswersLate() {
    assertEquals("ff0501", byRadio("ff0501"));
    assertEquals("", byRadio("ff0501"));
    assertEquals("ff0501", byRadio("ff0501"));
    assertEquals("f3", byRadio("f0aa"));
    assertEquals("f3", byRadio("f0bb"), "a repeat gets the same ack, and is dropped");
    assertEquals("f7", byRadio("ff"));
    assertEquals("f0aa", byRadio("f3"));
    assertEquals("f0aa", byRadio("f3"));
    assertEquals("f7", byRadio("ff"));
    assertEquals("f3", byRadio("f3"));
  }

  @Test
  void randomPacketsBreakNothing() {
    SplittableRandom random = new SplittableRandom(1);
    int answered = 0;
    for (int i = 0; i < 30_000; i++) {
      byte[] packet = new byte[1 + random.nextInt(32)];
      random.nextBytes(packet);
      for (int k = 1; k < packet.length; k++) {
        packet[k] =
            random.nextInt(3) == 0
                ? packet[k]
                : (byte) (random.nextBoolean() ? 0 : random.nextInt(12));
      }
      answered += wire.ask(HexFormat.of().formatHex(packet)).isEmpty() ? 0 : 1;
      if (i % 50 == 0) {
        wire.drone.failAssertion();
        wire.drone.setUptimeMs(5_000);
        wire.run(0.2);
      }
      assertTrue(Double.isFinite(wire.body.z() + wire.body.yawRad() + wire.drone.batteryV()));
    }
    assertTrue(answered > 2_000, answered + " answered");
  }

  private String byRadio(String hex) {
    ByteBuffer ack = PacketQueue.buffer();
    assertTrue(wire.drone.receiveByRadio(Wire.bytes(hex), ack));
    wire.run(0.001);
    return Wire.hex(ack.flip());
  }

  @Test
  void memoriesKeepWhatIsWrittenWithinTheirSize() {
    assertEquals("400103", wire.ask("4c01"));
    assertEquals("40020112001000000000000000000000", wire.ask("4c0201"));
    assertEquals("4201fe0f000000", wire.ask("4e01fe0f0000abcd"));
    assertEquals("4101fd0f00000000abcd", wire.ask("4d01fd0f000003"));
    assertEquals("4201ff0f000005", wire.ask("4e01ff0f0000abcd"));
  }

  @Test
  void aStoredParameterOutlastsARestart() {
    String id = wire.id("2c", "ring.effect");
    wire.ask("2e" + id + "0a");
    assertEquals("2303" + id + "00", wire.ask("2f03" + id));
    wire.drone.failAssertion();
    wire.run(1.1);
    assertEquals("2304" + id + "01060a", wire.ask("2f04" + id));
    assertEquals(10, wire.drone.parameter("ring.effect"));
  }

  @Test
  void rangersMeasureToABox() {
    wire.lab.world(World.floor(0, 0.06).with(Obstacle.box(2, 0, 0, 1, 1, 1)));
    assertEquals(1_440, wire.read("range.front"), 6);
    assertEquals(32_767, wire.read("range.left"));
  }
}
