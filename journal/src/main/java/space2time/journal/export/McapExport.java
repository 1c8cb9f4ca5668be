package space2time.journal.export;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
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

/** A journal as the topics that docs/formats.md lists, timed from the wall clock at its start. */
final class McapExport implements JournalReader.Visitor {
  private final McapWriter writer;
  private final Set<TickField> fields;
  private final Map<String, McapWriter.Channel> channels = new HashMap<>();
  private long nowNs;
  private @Nullable Long wallMinusEventNs;
  private Phase phase = Phase.IDLE;
  private List<Failsafe> failsafes = List.of();

  private McapExport(McapWriter writer, JournalReader journal) {
    this.writer = writer;
    fields = journal.fields();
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
      export.publish(
          "/arena",
          "foxglove.SceneUpdate",
          Foxglove.sceneUpdate(export.nowNs, header.config().site().problem().arena()));
      return journal.read(export);
    }
  }

  @Override
  public void event(FlightEvent event) {
    if (wallMinusEventNs == null) {
      wallMinusEventNs = nowNs - event.timeNs();
    }
    nowNs = Math.max(nowNs, event.timeNs() + wallMinusEventNs);
    double[] values = IntStream.range(0, event.size()).mapToDouble(event::value).toArray();
    if (event.type() == EventType.POSE && Arrays.stream(values).allMatch(Double::isFinite)) {
      double[] positionM = Arrays.copyOfRange(values, 1, 4);
      double[] quaternion = Arrays.copyOfRange(values, 4, 8);
      publish("/pose", "foxglove.PoseInFrame", Foxglove.poseInFrame(nowNs, positionM, quaternion));
      publish(
          "/tf", "foxglove.FrameTransform", Foxglove.frameTransform(nowNs, positionM, quaternion));
    } else if (event.type() != EventType.POSE && event.type() != EventType.TICK) {
      publishInput(event.type(), values);
    }
  }

  private void publishInput(EventType type, double[] values) {
    ObjectNode message = Foxglove.object();
    ObjectNode example = Foxglove.object();
    for (int i = 0; i < values.length; i++) {
      example.put(type.valueNames().get(i), 0.0);
      if (Double.isFinite(values[i])) {
        message.put(type.valueNames().get(i), values[i]);
      }
    }
    String name = TickField.label(type);
    publish("/input/" + name, "space2time." + name, () -> Foxglove.schemaOf(example), message);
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
    publish("/tick", "space2time.tick", this::tickSchema, message);
    if (record.phase() != phase) {
      phase = record.phase();
      log(Foxglove.INFO, TickField.label(phase));
    }
    for (Failsafe failsafe : record.failsafes()) {
      if (!failsafes.contains(failsafe)) {
        log(Foxglove.WARNING, TickField.label(failsafe) + ": " + failsafe.cause());
      }
    }
    failsafes = record.failsafes();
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
