package space2time.journal.export;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import space2time.filter.config.BadInputException;
import space2time.filter.room.RoomValues;
import space2time.filter.site.Config;
import space2time.filter.site.Progress;
import space2time.flight.EventType;
import space2time.flight.Failsafe;
import space2time.flight.FlightEvent;
import space2time.flight.Phase;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.journal.Build;
import space2time.journal.JournalHeader;
import space2time.journal.JournalReader;
import space2time.journal.TickText;
import space2time.journal.scene.PlacedFurniture;
import space2time.journal.scene.RoomOutlook;

/** A journal as the topics that docs/formats.md lists, timed from the wall clock at its start. */
final class McapExport implements JournalReader.Visitor {
  private final McapWriter writer;
  private final Set<TickField> fields;
  private final Map<String, McapWriter.Channel> channels = new HashMap<>();
  private long nowNs;
  private @Nullable Long wallMinusEventNs;

  /** The drones' names; none unless the site has several. */
  private final List<String> drones;

  private final Phase[] phases;
  private final List<List<Failsafe>> failsafes;
  private final List<String> bodies;
  private final List<DroneScene> scenes = new ArrayList<>();

  private McapExport(McapWriter writer, JournalReader journal) {
    this.writer = writer;
    fields = journal.fields();
    drones = journal.header().drones();
    bodies = journal.header().config().bodies();
    phases = new Phase[Math.max(1, drones.size())];
    Arrays.fill(phases, Phase.IDLE);
    failsafes = new ArrayList<>(Collections.nCopies(phases.length, List.of()));
    nowNs = ChronoUnit.NANOS.between(Instant.EPOCH, journal.header().startedAt());
  }

  static JournalReader.Ending write(JournalReader journal, OutputStream out) throws IOException {
    JournalHeader header = journal.header();
    try (McapWriter writer = new McapWriter(out, "space2time " + Build.id())) {
      Map<String, String> flight = new TreeMap<>();
      flight.putAll(Map.of("build", header.build(), "site", header.site()));
      flight.putAll(Map.of("method", header.method().label(), "config", header.configToml()));
      writer.addMetadata("flight", flight);
      McapExport export = new McapExport(writer, journal);
      export.drawSite(journal);
      return journal.read(export);
    }
  }

  private void drawSite(JournalReader journal) {
    Config config = journal.header().config();
    if (!config.isRoom()) {
      publishScene("/arena", SiteScene.of(nowNs, config.site().problem().arena()));
      return;
    }
    publishScene("/arena", SiteScene.of(nowNs, PlacedFurniture.room(journal)));
    try {
      RoomValues values = (RoomValues) journal.openValues(Progress.SILENT);
      RoomOutlook outlook =
          new RoomOutlook(
              config.room(),
              journal.header().method(),
              values,
              PlacedFurniture.routes(journal, values));
      config
          .drones()
          .forEach(drone -> scenes.add(new DroneScene(drone.name(), scenes.size(), outlook)));
    } catch (BadInputException e) {
      log(Foxglove.WARNING, "the drones' scenes are left out: " + e.getMessage());
    }
  }

  /** A swarm's topics begin with the drone's name. */
  private String topic(int drone, String name) {
    return drones.isEmpty() ? name : "/" + drones.get(drone) + name;
  }

  private void publishScene(String topic, SceneEntity... entities) {
    publish(topic, "foxglove.SceneUpdate", SceneEntity::updateSchema, SceneEntity.update(entities));
  }

  @Override
  public void event(FlightEvent event) {
    if (wallMinusEventNs == null) {
      wallMinusEventNs = nowNs - event.timeNs();
    }
    nowNs = Math.max(nowNs, event.timeNs() + wallMinusEventNs);
    double[] values = IntStream.range(0, event.size()).mapToDouble(event::value).toArray();
    if (event.type() == EventType.POSE || event.type() == EventType.BODY) {
      if (Arrays.stream(values).allMatch(Double::isFinite)) {
        publishPose(event, Arrays.copyOfRange(values, 1, 4), Arrays.copyOfRange(values, 4, 8));
      }
    } else if (event.type() != EventType.TICK) {
      publishInput(event.drone(), event.type(), values);
    }
  }

  private void publishPose(FlightEvent event, double[] positionM, double[] quaternion) {
    String frame;
    if (event.type() == EventType.BODY) {
      frame = "body/" + bodies.get(event.drone());
    } else {
      frame = drones.isEmpty() ? "drone" : "drone/" + drones.get(event.drone());
      publish(
          topic(event.drone(), "/pose"),
          "foxglove.PoseInFrame",
          Foxglove.poseInFrame(nowNs, positionM, quaternion));
    }
    publish(
        "/tf",
        "foxglove.FrameTransform",
        Foxglove.frameTransform(nowNs, frame, positionM, quaternion));
  }

  private void publishInput(int drone, EventType type, double[] values) {
    ObjectNode message = Foxglove.object();
    ObjectNode example = Foxglove.object();
    for (int i = 0; i < values.length; i++) {
      example.put(type.valueNames().get(i), 0.0);
      if (Double.isFinite(values[i])) {
        message.put(type.valueNames().get(i), values[i]);
      }
    }
    String name = TickField.label(type);
    publish(
        topic(drone, "/input/" + name),
        "space2time." + name,
        () -> Foxglove.schemaOf(example),
        message);
  }

  @Override
  public void tick(TickRecord record) {
    ObjectNode message = Foxglove.object();
    for (TickField field : fields) {
      JsonNode value = TickText.json(field, record);
      if (!value.isNull()) {
        message.set(TickText.name(field), value);
      }
    }
    int drone = record.drone();
    publish(topic(drone, "/tick"), "space2time.tick", this::tickSchema, message);
    if (!scenes.isEmpty()) {
      scenes
          .get(drone)
          .add(nowNs, record)
          .ifPresent(entities -> publishScene(topic(drone, "/scene"), entities));
    }
    String who = drones.isEmpty() ? "" : drones.get(drone) + ": ";
    if (record.phase() != phases[drone]) {
      phases[drone] = record.phase();
      log(Foxglove.INFO, who + TickField.label(record.phase()));
    }
    for (Failsafe failsafe : record.failsafes()) {
      if (!failsafes.get(drone).contains(failsafe)) {
        log(Foxglove.WARNING, who + TickField.label(failsafe) + ": " + failsafe.cause());
      }
    }
    failsafes.set(drone, record.failsafes());
  }

  @Override
  public void gap(long lostRecords) {
    log(Foxglove.WARNING, "the journal lost " + lostRecords + " records here");
  }

  private JsonNode tickSchema() {
    ObjectNode schema = Foxglove.object().put("type", "object");
    ObjectNode properties = schema.putObject("properties");
    for (TickField field : fields) {
      // At 1, a field of flags holds one label, which shows the type of its items.
      ObjectNode property = Foxglove.schemaOf(TickText.json(field, 1));
      properties.set(TickText.name(field), property.put("description", field.description()));
    }
    return schema;
  }

  private void log(int level, String text) {
    publish("/log", "foxglove.Log", Foxglove.log(nowNs, level, text));
  }

  private void publish(String topic, String schemaName, JsonNode message) {
    publish(topic, schemaName, () -> Foxglove.schemaOf(message), message);
  }

  private void publish(
      String topic, String schemaName, Supplier<JsonNode> schema, JsonNode message) {
    try {
      McapWriter.Channel channel = channels.get(topic);
      if (channel == null) {
        channel = writer.addChannel(topic, schemaName, schema.get().toString());
        channels.put(topic, channel);
      }
      writer.addMessage(channel, nowNs, message.toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
