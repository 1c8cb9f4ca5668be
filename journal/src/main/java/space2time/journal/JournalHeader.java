package space2time.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import space2time.filter.GridValue;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.config.BadInputException;
import space2time.filter.config.Key;
import space2time.filter.room.RoomGrid;
import space2time.filter.site.Config;
import space2time.filter.site.ConfigLoader;
import space2time.filter.site.Drone;
import space2time.flight.LogicVersion;
import space2time.flight.TickField;

/** A journal's first record: who flew what, and the names of the numbers that follow. */
public final class JournalHeader {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** What answered the filter's queries. */
  enum Values {
    /** A network, which the journal holds. */
    NETWORK,
    /** A grid. The config determines a planar one, and the journal holds a room's. */
    GRID,
    /** The bare constraint. */
    CONSTRAINT
  }

  private final Path file;
  private final int format;
  private final JsonNode json;
  private final Instant startedAt;
  private final Method method;
  private final Values values;
  private final Schema schema;
  private final ConfigLoader loader;

  private JournalHeader(Path file, int format, JsonNode json, ConfigLoader loader) {
    this.loader = loader;
    this.file = file;
    this.format = format;
    this.json = json;
    startedAt = Instant.parse(json.path("started_at").asText());
    method = Method.valueOf(constant("method"));
    values = Values.valueOf(constant("values"));
    schema = new Schema(json);
  }

  /** All of a header that is the same for each flight of one process. */
  static ObjectNode describe(Config config, Method method, SafetyValues values, int valueBytes) {
    Values kind =
        values instanceof GridValue || values instanceof RoomGrid
            ? Values.GRID
            : valueBytes > 0 ? Values.NETWORK : Values.CONSTRAINT;
    ObjectNode json = JSON.createObjectNode();
    json.put("build", Build.id()).put("site", config.name());
    json.put("logic_version", LogicVersion.CURRENT);
    json.put("method", method.label()).put("values", TickField.label(kind));
    json.put("backend", values.backend().label()).put("value_file_bytes", valueBytes);
    json.put("config", config.settings().toToml());
    if (config.isSwarm()) {
      config.drones().stream().map(Drone::name).forEach(json.putArray("drones")::add);
    }
    if (!config.bodies().isEmpty()) {
      config.bodies().forEach(json.putArray("bodies")::add);
    }
    Schema.describe(json);
    return json;
  }

  static byte[] encode(ObjectNode description, Instant startedAt) {
    byte[] text = description.put("started_at", startedAt.toString()).toString().getBytes(UTF_8);
    return ByteBuffer.allocate(Integer.BYTES + text.length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(
            description.has("drones") || description.has("bodies")
                ? Records.FORMAT
                : Records.FORMAT_WITHOUT_INDEX)
        .put(text)
        .array();
  }

  static JournalHeader decode(Path file, ByteBuffer body, ConfigLoader loader) {
    int format = body.remaining() < Integer.BYTES ? 0 : body.getInt();
    if (format > Records.FORMAT) {
      throw new BadInputException(
          "%s has format %d, and this release reads up to %d. Upgrade space2time."
              .formatted(file, format, Records.FORMAT));
    }
    try {
      return new JournalHeader(file, format, JSON.readTree(UTF_8.decode(body).toString()), loader);
    } catch (IOException | IllegalArgumentException | DateTimeException e) {
      throw new BadInputException(
          file + " has a header that this release cannot read. Upgrade space2time.", e);
    }
  }

  private String constant(String name) {
    return json.path(name).asText().toUpperCase(Locale.ROOT).replace('-', '_');
  }

  public int format() {
    return format;
  }

  /** The {@link Build#id} of the code that flew. */
  public String build() {
    return json.path("build").asText();
  }

  /** The {@link LogicVersion} that flew. The first one's journals do not name it. */
  public int logicVersion() {
    return json.path("logic_version").asInt(1);
  }

  /** Whether this release may decide differently from the one that flew. */
  public boolean flownByOtherLogic() {
    return logicVersion() != LogicVersion.CURRENT;
  }

  /** The wall clock at the take-off request, which is time 0 of the ticks. */
  public Instant startedAt() {
    return startedAt;
  }

  /** The site's name. */
  public String site() {
    return json.path("site").asText();
  }

  /** The drones' names by index; empty for a site without {@code [[drones]]}, which has one. */
  public List<String> drones() {
    return json.path("drones").valueStream().map(JsonNode::asText).toList();
  }

  public Method method() {
    return method;
  }

  /** The back end that the process started on: simd, cuda or opencl. */
  public String backend() {
    return json.path("backend").asText();
  }

  /** Every key as it was in flight, defaults included. */
  public String configToml() {
    return json.path("config").asText();
  }

  /** The config as it flew, less any keys that its reader does not know. */
  public Config config() {
    return config("the config in " + file);
  }

  /** The same, as if it had been read from {@code source}. */
  Config config(String source) {
    Set<String> known = loader.keys().stream().map(Key::name).collect(Collectors.toSet());
    String toml =
        configToml()
            .lines()
            .filter(line -> known.contains(line.split(" = ", 2)[0]))
            .collect(Collectors.joining("\n"));
    return loader.parse(toml, source, List.of());
  }

  ConfigLoader loader() {
    return loader;
  }

  Values values() {
    return values;
  }

  int valueFileBytes() {
    return json.path("value_file_bytes").asInt();
  }

  Schema schema() {
    return schema;
  }
}
