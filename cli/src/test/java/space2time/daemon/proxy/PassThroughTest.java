package space2time.daemon.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static space2time.daemon.proxy.ScriptRig.floats;
import static space2time.daemon.proxy.ScriptRig.goTo;
import static space2time.daemon.proxy.ScriptRig.shorts;
import static space2time.daemon.proxy.ScriptRig.takeOff;
import static space2time.daemon.proxy.ScriptRig.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import space2time.flight.TickField;

class PassThroughTest {
  private final ScriptRig rig = new ScriptRig();

  private long samples(String block, double durationS) {
    rig.received.clear();
    return rig.run(durationS).received.stream()
        .filter(packet -> packet.startsWith("52" + block))
        .count();
  }

  @Test
  void aScriptsLogBlocksLeaveOursAloneAndOutlastAnOutage() {
    String x = rig.id("5c", "stateEstimate.x");
    assertThat(rig.ask("5d05")).isEqualTo("050000");
    assertThat(rig.ask("5d0201")).as("ours is not its block 1").isEqualTo("020102");
    assertThat(rig.ask("5d060177" + x)).isEqualTo("060100");
    assertThat(rig.ask("5d060277ffff")).as("a raw address").isEqualTo("060202");
    assertThat(rig.ask("5d030102")).isEqualTo("030100");
    assertThat(samples("01", 1)).isBetween(49L, 51L);
    rig.simulation.lab().emulator().faults().radioOutage = true;
    rig.run(1.5).simulation.lab().emulator().faults().radioOutage = false;
    rig.run(1);
    assertThat(samples("01", 1)).isBetween(49L, 51L);
    rig.ask("5d05");
    assertThat(rig.drone.logBlocks()).isEqualTo(2);
    assertThat(rig.run(0.5).tick.get(TickField.TELEMETRY_AGE)).isLessThan(0.1);
  }

  @Test
  void tooMuchLoggingIsSlowedAndNoSetpointIsLost() {
    String x = rig.id("5c", "stateEstimate.x");
    for (int block = 0; block < 8; block++) {
      rig.ask("5d060" + block + "77" + x);
      rig.ask("5d080" + block + shorts(1));
    }
    long before = rig.hover().drone.setpoints();
    assertThat(samples("", 2)).isBetween(500L, 820L);
    assertThat(rig.drone.setpoints() - before).isBetween(99L, 101L);
    assertThat(rig.failsafes).isEmpty();
    assertThat(rig.notices.get(0)).contains("slower than asked");
  }

  @Test
  void parametersMemoriesAndTheConsoleReachTheDroneAndComeBack() {
    assertThat(rig.received)
        .anyMatch(packet -> packet.startsWith("00" + text("SYS").substring(0, 6)));
    String effect = rig.id("2c", "ring.effect");
    assertThat(rig.ask("2e" + effect + "0d")).isEqualTo(effect + "0d");
    assertThat(rig.drone.parameter("ring.effect")).isEqualTo(13);
    assertThat(rig.ask("2f00" + text("led.bitmask") + "0881"))
        .isEqualTo("00" + text("led.bitmask") + "00");
    assertThat(rig.drone.parameter("led.bitmask")).isEqualTo(0x81);
    assertThat(rig.ask("4c01")).isEqualTo("0103");
    assertThat(rig.ask("4e0010000000beef")).isEqualTo("001000000000");
    assertThat(rig.ask("4d001000000002")).isEqualTo("001000000000beef");
    assertThat(rig.notices).isEmpty();
  }

  @Test
  void whatWouldDefeatTheFilterIsAnsweredNotAppliedAndToldOnce() {
    List<String> names =
        List.of(
            "motorPowerSet.enable",
            "stabilizer.controller",
            "flightmode.posSet",
            "kalman.resetEstimation");
    List<String> ids = names.stream().map(name -> rig.id("2c", name)).toList();
    rig.hover();
    for (int round = 0; round < 2; round++) {
      ids.forEach(id -> assertThat(rig.ask("2e" + id + "02")).isEqualTo(id + "02"));
      assertThat(rig.ask("2f00" + text(names.get(0)) + "0801")).endsWith("0000");
      rig.stream(0.5, "6c" + floats(5, 5, 5));
    }
    assertThat(names.stream().map(rig.drone::parameter)).containsExactly(0.0, 1.0, 0.0, 0.0);
    assertThat(rig.ask("2d" + ids.get(1))).isEqualTo(ids.get(1) + "0001");
    assertThat(rig.ask("4e0010000000beef")).as("the EEPROM in flight").isEqualTo("001000000005");
    assertThat(rig.notices).hasSize(6);
    assertThat(rig.body.z()).isCloseTo(0.5, within(0.08));
    assertThat(rig.failsafes).isEmpty();
  }

  @Test
  void mangledPacketsAndFloodsAreCountedAndHarmNothing() {
    String stopId = rig.id("2c", "stabilizer.stop");
    rig.hover();
    List.of(
            "",
            "7c07" + floats(0, 0, Double.NaN, 0),
            "7c0700",
            "3c00",
            "8c07",
            "8c63",
            "ac00",
            "7c" + "00".repeat(31))
        .forEach(rig::send);
    assertThat(rig.proxy.dropped()).isEqualTo(8);
    for (int i = 0; i < 2_000; i++) {
      rig.send(goTo(0, 0, 0.5, 1)).send("2d0000");
    }
    assertThat(rig.proxy.dropped()).isGreaterThan(2_500);
    Random random = new Random(1);
    List<String> seeds = new ArrayList<>(ScriptFlightTest.styles());
    seeds.addAll(
        List.of(
            takeOff(1, 1),
            "5d0601770100",
            "5d030101",
            "2e010001",
            "2f00" + text("led.bitmask") + "0801",
            "4e0100000000ff",
            "4d010000000018",
            "4c0201",
            "8c06000101000000000" + "1",
            "8c0d0001000000" + floats(1),
            "2c020000",
            "dd00",
            "9c0c",
            "7d0000000000"));
    for (int i = 0; i < 8_000; i++) {
      byte[] bytes = HexFormat.of().parseHex(seeds.get(random.nextInt(seeds.size())));
      bytes[1 + random.nextInt(bytes.length - 1)] = (byte) random.nextInt();
      // Short of the one parameter that is the emergency stop, which must work.
      if (bytes[0] != 0x2e || !HexFormat.of().formatHex(bytes, 1, 3).equals(stopId)) {
        rig.send(
            HexFormat.of()
                .formatHex(
                    Arrays.copyOf(
                        bytes, random.nextInt(4) == 0 ? 1 + random.nextInt(31) : bytes.length)));
      }
      rig.run(i % 20 == 0 ? 0.02 : 0);
    }
    rig.proxy.disconnect();
    rig.assertLands();
    assertThat(rig.failsafes).isEmpty();
  }
}
