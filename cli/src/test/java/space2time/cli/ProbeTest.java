package space2time.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.concurrent.SystemNanoClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import space2time.daemon.service.DroneClaim;
import space2time.drivers.emulator.Airframe;
import space2time.drivers.emulator.Emulator;
import space2time.drivers.emulator.EmulatorServer;
import space2time.drivers.emulator.Firmware;
import space2time.drivers.radio.DongleFault;

/** {@code probe} against the emulator. */
class ProbeTest {
  private record Result(int exit, List<String> lines, String errors) {
    JsonNode json(int line) throws IOException {
      return new ObjectMapper().readTree(lines.get(line));
    }
  }

  private final Emulator lab =
      new Emulator(1, Airframe.BRUSHED, Firmware.V2026_08, 200, SystemNanoClock.INSTANCE);

  @Test
  void mocapFramesArePrintedAsSentOneToALine() throws IOException {
    lab.body().place(1, 2, 3, 0);
    lab.faults().bodyName = "cf\u001b[2J";
    try (EmulatorServer server = new EmulatorServer(lab, 0, 0)) {
      server.start();
      Result result = probe(server.mocapUri(), "--frames", "30", "--json", "--timeout", "30");
      assertThat(result.exit()).isZero();
      assertThat(result.lines()).hasSize(30);
      assertThat(result.json(29).get("frame").asInt())
          .isGreaterThan(result.json(0).get("frame").asInt());
      JsonNode drone =
          result
              .json(29)
              .get("bodies")
              .valueStream()
              .filter(body -> body.get("id").asInt() == Emulator.BODY_ID)
              .findAny()
              .orElseThrow();
      assertThat(drone.get("position").get(1).asDouble()).isCloseTo(2, within(0.01));
      assertThat(Math.abs(drone.get("quaternion_xyzw").get(3).asDouble()))
          .isCloseTo(1, within(0.01));
      assertThat(drone.get("tracked").asBoolean()).isTrue();

      assertThat(probe(server.mocapUri(), "--frames", "1", "--timeout", "30").lines()).hasSize(1);

      synchronized (lab) {
        lab.faults().bodyHidden = true;
      }
      Result text = probe(server.mocapUri(), "--frames", "100", "--timeout", "30");
      assertThat(text.lines().get(99)).contains("'cf?[2J'", "LOST");
      assertThat(text.errors()).contains("NatNet 4.1", "'cf?[2J' (id 1)");
    }
  }

  @ParameterizedTest
  @CsvSource({"natnet, no mocap server answers", "udp, the drone does not answer"})
  void silenceIsAFailedCheck(String scheme, String cause) throws IOException {
    try (DatagramSocket mute = new DatagramSocket(new InetSocketAddress("127.0.0.1", 0))) {
      Result result =
          probe(scheme + "://127.0.0.1:" + mute.getLocalPort(), "--timeout", "0.1", "--json");
      assertThat(result.exit()).isOne();
      assertThat(result.lines()).isEmpty();
      assertThat(result.errors()).contains(cause);
    }
  }

  @Test
  void aDroneIsFoundAndWatchedButNotCommanded() throws IOException {
    assertThat(probe("radio://0").lines()).containsExactly(Emulator.RADIO_URI);
    Result result = probe(Emulator.RADIO_URI, "--frames", "2", "--json", "--timeout", "30");
    assertThat(result.exit()).isZero();
    assertThat(result.json(1).get("accel_mps2").get(2).asDouble()).isCloseTo(9.8, within(1.0));
    assertThat(result.json(1).get("battery_v").asDouble()).isBetween(3.5, 4.3);
    assertThat(lab.drone().setpoints()).isZero();
  }

  @Test
  void aScanSaysWhyItFoundNothing() {
    Result elsewhere = probe("radio://0", "--address", "e7e7e7e701");
    assertThat(elsewhere.exit()).isOne();
    assertThat(elsewhere.errors()).contains("E7E7E7E701", "--address");
    lab.faults().dongleFault = DongleFault.FORBIDDEN;
    assertThat(probe("radio://0").errors()).contains("udev");
  }

  @ParameterizedTest
  @CsvSource({
    "127.0.0.1, natnet://",
    "radio://0/80/3M, 2M",
    "radio://0 --address xyz, hexadecimal",
    "radio://0 --frames -1, 0 for no limit",
    "radio://0 --timeout NaN, seconds"
  })
  void badInputNamesItsFix(String arguments, String fix) {
    Result result = probe(arguments.split(" ", -1));
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.errors()).contains(fix);
  }

  private Result probe(String... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    PrintStream realOut = System.out;
    PrintStream realErr = System.err;
    System.setOut(new PrintStream(out, true, StandardCharsets.UTF_8));
    System.setErr(new PrintStream(err, true, StandardCharsets.UTF_8));
    try {
      CommandLine root = CommandTree.create();
      root.getSubcommands().get("probe").<ProbeCommand>getCommand().dongles = lab::dongle;
      int exit =
          root.execute(
              Stream.concat(Stream.of("probe"), Stream.of(arguments)).toArray(String[]::new));
      return new Result(
          exit,
          out.toString(StandardCharsets.UTF_8).lines().toList(),
          err.toString(StandardCharsets.UTF_8));
    } finally {
      System.setOut(realOut);
      System.setErr(realErr);
    }
  }

  @Test
  @SuppressWarnings("try") // The claim is only held.
  void aDroneThatIsHeldGetsNoPacket() {
    try (DroneClaim claim = DroneClaim.of(List.of(Emulator.RADIO_URI))) {
      Result direct = probe(Emulator.RADIO_URI);
      assertThat(direct.exit()).isOne();
      assertThat(direct.errors()).contains("is held by process");
      Result scan = probe("radio://0");
      assertThat(scan.lines()).isEmpty();
      assertThat(scan.errors()).contains("[78, 79, 80, 81, 82] were left out");
    }
  }
}
