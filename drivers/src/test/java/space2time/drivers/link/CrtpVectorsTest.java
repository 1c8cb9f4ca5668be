package space2time.drivers.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import space2time.drivers.SharedFiles;

/** The CRTP codecs against packets that cflib wrote and read. */
class CrtpVectorsTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final Map<String, Integer> LOG_TYPES =
      Map.of("uint16", 2, "uint32", 3, "int8", 4, "int16", 5, "float", 7, "fp16", 8);
  private static final Map<String, Integer> PARAM_TYPES =
      Map.of("int16", 1, "float", 6, "uint8", 8, "uint16", 9, "uint32", 10);

  @Test
  void everyPacketThatTheLinkSendsMatchesByteForByte() throws IOException {
    Set<String> unused = new HashSet<>();
    for (JsonNode vector : vectors().get("encode")) {
      ByteBuffer out = Crtp.buffer();
      if (vector.get("hex").size() == 1
          && encode(vector.get("op").asText(), vector.get("in"), out)) {
        assertThat(HEX.formatHex(out.array(), 0, out.limit()))
            .as("%s", vector)
            .isEqualTo(vector.get("hex").get(0).asText());
      } else {
        unused.add(
            vector.get("op").asText() + (vector.get("hex").size() == 1 ? "" : " with append"));
      }
    }
    assertThat(unused)
        .as("what cflib can send and the link never does")
        .containsExactlyInAnyOrder(
            "manual",
            "notify_stop",
            "position",
            "velocity_world",
            "hover",
            "zdistance",
            "emergency_watchdog",
            "supervisor_state_request",
            "link_source_request",
            "mem_count_request",
            "log_stop",
            "log_delete",
            "log_create with append",
            "param_write_by_name");
  }

  @Test
  void itemsOfBothTablesOfContentsDecode() throws IOException {
    assertThat(vectors().get("toc_item_decode")).isNotEmpty();
    for (JsonNode vector : vectors().get("toc_item_decode")) {
      JsonNode out = vector.get("out");
      Map<String, Integer> types = out.get("toc").asText().equals("log") ? LOG_TYPES : PARAM_TYPES;
      String name = out.get("group").asText() + "." + out.get("name").asText();
      Toc.Entry entry = Objects.requireNonNull(Toc.Entry.decode(packet(vector)));
      assertThat(new Toc.Entry(entry.id(), entry.type() & 0x0F, entry.name()))
          .isEqualTo(
              new Toc.Entry(out.get("id").asInt(), types.get(out.get("type").asText()), name));
    }
  }

  /** The vector of six floats, as the IMU block: its accelerations are scaled into range. */
  @Test
  void logDataDecodes() throws IOException {
    JsonNode vector = vectors().get("log_data_decode").get(0);
    JsonNode values = vector.get("out").get("values");
    ByteBuffer packet = packet(vector).put(1, (byte) 1);
    for (int i = 0; i < 3; i++) {
      // Eight less in the exponent: a 256th.
      packet.put(8 + 4 * i, (byte) (packet.get(8 + 4 * i) - 4));
    }
    List<double[]> samples = new ArrayList<>();
    LinkListener listener =
        new LinkListener() {
          @Override
          public void onImu(
              long sampleNs,
              long ms,
              double ax,
              double ay,
              double az,
              double gx,
              double gy,
              double gz) {
            samples.add(new double[] {ax, ay, az, gx, gy, gz, ms});
          }
        };
    Telemetry telemetry = new Telemetry(LinkSettings.DEFAULT, listener, new LinkStatistics());
    telemetry.start();
    // The first two stamps only set the clock.
    for (int i = 0; i < 3; i++) {
      telemetry.onPacket(packet, 0);
    }
    double[] expected = new double[7];
    for (int i = 0; i < 6; i++) {
      expected[i] = values.get(i).asDouble() * (i < 3 ? 9.80665 / 256 : Math.PI / 180);
    }
    expected[6] = vector.get("out").get("timestamp_ms").asDouble();
    assertThat(samples).hasSize(1);
    assertThat(samples.get(0)).containsExactly(expected, within(1e-12));
  }

  /** Returns false for a packet that the link has no use for. */
  private static boolean encode(String op, JsonNode in, ByteBuffer out) {
    int protocol = in.path("protocol").asInt();
    int table = in.path("toc").asText().equals("log") ? Crtp.LOG_TOC : Crtp.PARAM_TOC;
    double[] pose =
        Stream.of("x", "y", "z", "qx", "qy", "qz", "qw")
            .mapToDouble(key -> in.path(key).asDouble())
            .toArray();
    switch (op) {
      // cflib's pitch is right-handed like ours, but its yaw rate is clockwise.
      case "rpyt" ->
          Setpoint.encode(
              Math.toRadians(in.get("roll_deg").asDouble()),
              Math.toRadians(in.get("pitch_deg").asDouble()),
              -Math.toRadians(in.get("yawrate_dps").asDouble()),
              in.get("thrust").asDouble() / 65_535,
              out);
      case "stop" -> Crtp.stop(out);
      case "extpos" -> Crtp.position(out, pose);
      case "extpose" -> Crtp.pose(out, pose);
      case "arm" -> Crtp.arm(out, protocol, in.get("arm").asBoolean());
      case "crash_recovery" -> Crtp.recoverFromCrash(out, protocol);
      case "emergency_stop" -> Crtp.emergencyStop(out, protocol);
      case "protocol_version_request" -> Crtp.protocolVersion(out);
      case "log_reset" -> Crtp.logReset(out);
      case "toc_info" -> Crtp.tocInfo(out, table);
      case "toc_item" -> Crtp.tocItem(out, table, in.get("index").asInt());
      case "log_create" -> {
        List<Toc.Entry> variables = new ArrayList<>();
        in.get("vars").forEach(variable -> variables.add(entry(variable, LOG_TYPES)));
        Crtp.logCreate(out, in.get("block").asInt(), variables);
      }
      case "log_start" -> Crtp.logStart(out, in.get("block").asInt(), in.get("period_ms").asInt());
      case "param_write" ->
          Crtp.paramWrite(out, entry(in, PARAM_TYPES), in.get("value").asDouble());
      case "param_read" -> Crtp.paramRead(out, in.get("id").asInt());
      default -> {
        return false;
      }
    }
    return true;
  }

  private static Toc.Entry entry(JsonNode variable, Map<String, Integer> types) {
    return new Toc.Entry(
        variable.get("id").asInt(), types.get(variable.get("type").asText()), "a.b");
  }

  private static ByteBuffer packet(JsonNode vector) {
    return Crtp.buffer().put(HEX.parseHex(vector.get("hex").asText())).flip();
  }

  private static JsonNode vectors() throws IOException {
    return SharedFiles.json("reference/crtp-vectors.json");
  }
}
