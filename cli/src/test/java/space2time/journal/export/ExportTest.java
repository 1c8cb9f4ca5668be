package space2time.journal.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static space2time.daemon.service.Product.HOME;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import space2time.cli.Sites;
import space2time.daemon.service.Product;
import space2time.filter.Method;
import space2time.filter.room.RoomValues;
import space2time.filter.site.Config;
import space2time.flight.Failsafe;
import space2time.flight.Phase;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.journal.JournalReader;
import space2time.journal.JournalWriter;
import space2time.journal.MadeUpFlight;

class ExportTest {
  private static final String SITE = "=1+1, \"hall\" é";

  @TempDir Path root;

  private JournalReader journal(int ticks) {
    MadeUpFlight flight = new MadeUpFlight().with(TickField.VZ, -0.1);
    flight.with(
        TickField.FAILSAFES,
        1 << Failsafe.POSE_LOST.ordinal() | 1 << Failsafe.LOW_BATTERY.ordinal());
    return JournalReader.open(
        flight.write(root, ticks, "site.name=" + SITE, "arena.circles_m=[[3.0,0.3,0.1]]"));
  }

  @Test
  void csvHasARowPerTickAndUnitsInItsHeader() throws IOException {
    Path file = root.resolve("flight.CSV");
    Export.write(journal(30), file);
    List<String> lines = Files.readAllLines(file);
    List<String> header = List.of(lines.get(0).split(","));
    assertThat(header).doesNotHaveDuplicates().contains("time_s", "wind_x_m_s2", "battery_v");
    assertThat(lines).hasSize(31);
    String[] row = lines.get(26).split(",", -1);
    assertThat(row).hasSameSizeAs(header);
    assertThat(List.of("time_s", "x_m", "vz_m_s", "value", "phase", "failsafes"))
        .map(name -> row[header.indexOf(name)])
        .containsExactly("0.5", "25.0", "-0.1", "", "flying", "pose_lost|low_battery");
  }

  @Test
  void anUnknownFormatLeavesTheFileAlone() throws IOException {
    Path file = Files.writeString(root.resolve("thesis.tex"), "words");
    assertThatThrownBy(() -> Export.write(journal(1), file)).hasMessageContaining(".csv or .mcap");
    assertThat(file).hasContent("words");
  }

  @Test
  void mcapIsReadBackByAnIndependentReader() throws IOException, InterruptedException {
    JournalReader journal = journal(3000);
    JsonNode read = readMcap(journal);

    assertThat(read.path("chunks").asInt()).isGreaterThan(1);
    assertThat(read.path("streamed").asInt())
        .isEqualTo(read.path("counted").asInt())
        .isEqualTo(3 * 3000 + 1 + 3);
    assertThat(read.at("/metadata/site").asText()).isEqualTo(SITE);
    JsonNode topics = read.path("topics");
    for (JsonNode topic : topics) {
      assertConforms(topic.at("/messages/0/body"), topic.path("schema"));
    }
    JsonNode last = topics.path("/tick").at("/messages/2999");
    assertThat(last.at("/body/x_m").asDouble()).isEqualTo(2999);
    assertThat(Instant.ofEpochSecond(0, last.path("ns").asLong()))
        .isEqualTo(journal.header().startedAt().plusMillis(2999 * 20));
    assertThat(topics.path("/pose").path("name").asText()).isEqualTo("foxglove.PoseInFrame");
    assertThat(topics.path("/tf").at("/messages/7/body/translation/x").asDouble()).isEqualTo(7);
    assertThat(topics.path("/arena").at("/messages/0/body/entities/0/cubes")).hasSize(1 + 3);
    assertThat(topics.path("/arena").at("/messages/0/body/entities/0/cylinders")).hasSize(1);
    assertThat(topics.path("/log").at("/messages/1/body/message").asText()).startsWith("pose_lost");
  }

  private static void assertConforms(JsonNode value, JsonNode schema) {
    String type = schema.path("type").asText().replace("integer", "number");
    assertThat(value.getNodeType().name()).as("%s", value).isEqualToIgnoringCase(type);
    if (value.isArray()) {
      value.forEach(item -> assertConforms(item, schema.path("items")));
    } else if (value.isObject()) {
      value.forEachEntry(
          (name, part) -> assertConforms(part, schema.path("properties").path(name)));
    }
  }

  @Test
  void aRoomsMcapHasItsObstaclesAndEachDronesScene() throws IOException, InterruptedException {
    Config config =
        Sites.parse(
            """
    [room]
    min_m = [-2, -2, 0]
    max_m = [2, 2, 2]
    [[obstacles]]
    shape = "cylinder"
    center_m = [0, 0, 1]
    size_m = [0.4, 0.4, 2]
    [[drones]]
    name = "ada"
    [[drones]]
    name = "bob"
    """,
            "pair.toml",
            List.of());
    TickRecord tick = new TickRecord();
    tick.set(TickField.PHASE, Phase.FLYING.ordinal());
    Map.of(
            TickField.X,
            -1.0,
            TickField.Z,
            1.0,
            TickField.GOAL_X,
            1.0,
            TickField.GOAL_Z,
            1.0,
            TickField.YAW,
            Math.PI)
        .forEach(tick::set);
    try (JournalWriter writer =
        JournalWriter.simulated(
            root, config, Method.NONE, RoomValues.none(config.room().problem()))) {
      writer.recorder().begin();
      for (int drone = 0; drone < 2; drone++) {
        tick.setDrone(drone);
        tick.set(TickField.Y, drone * 1.5);
        writer.recorder().tick(tick);
      }
      writer.recorder().end();
    }
    JsonNode topics = readMcap(JournalReader.open(root)).path("topics");

    assertThat(
            topics.path("/arena").at("/messages/0/body/entities/0/cylinders/0/size/z").asDouble())
        .isEqualTo(2);
    assertThat(topics.path("/bob/tick").at("/messages/0/body/y_m").asDouble()).isEqualTo(1.5);
    JsonNode scene = topics.path("/ada/scene");
    assertConforms(scene.at("/messages/0/body"), scene.path("schema"));
    JsonNode ada = scene.at("/messages/0/body/entities/0");
    assertThat(ada.at("/arrows/0/pose/orientation/z").asDouble()).as("its heading").isEqualTo(1);
    assertThat(ada.at("/lines/0/points").valueStream())
        .as("its route round the pillar")
        .anyMatch(point -> Math.abs(point.path("y").asDouble()) > 0.45);
    assertThat(ada.path("cubes")).as("its reach and its safe box").hasSize(2);
  }

  private JsonNode readMcap(JournalReader journal) throws IOException, InterruptedException {
    assumeTrue(Files.exists(HOME.resolve("node_modules/@mcap/core")), "needs node and `npm ci`");
    Path file = root.resolve("flight.mcap");
    Export.write(journal, file);
    String script = HOME + "/cli/src/test/js/read-mcap.mjs";
    try (Product node = new Product(root, Map.of(), List.of("node", script, file.toString()))) {
      assertThat(node.exitCode()).as(node.err()).isZero();
      return new ObjectMapper().readTree(node.out());
    }
  }
}
