package space2time.daemon.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import space2time.drivers.mocap.MocapClient;

/**
 * What is odd about a request that is obeyed all the same. Each reply carries its request's
 * warnings, and the log gets each once a connection. Owned by the connection's thread.
 */
final class RequestWarnings {
  private static final Logger LOG = LoggerFactory.getLogger(RequestWarnings.class);
  private static final int MAX_WARNINGS = 8;
  private static final int MAX_NAME_CHARS = 40;

  /** Ten times gravity: no drone's acceleration, but a small one of cflib's thrusts. */
  private static final double MAX_THRUST_MPS2 = 100;

  private static final List<String> COMMON_FIELDS = List.of("request", "wait", "drone");
  private static final Map<String, List<String>> OWN_FIELDS =
      Map.of(
          "goto", List.of("goal"), "mission", List.of("goals"), "step", List.of("nominal", "goal"));

  private final List<String> current = new ArrayList<>();
  private final Set<String> logged = new HashSet<>();

  void clear() {
    current.clear();
  }

  void checkFields(JsonNode request) {
    List<String> own = OWN_FIELDS.getOrDefault(request.path("request").asText(), List.of());
    for (Map.Entry<String, JsonNode> field : request.properties()) {
      String name = field.getKey();
      if (!COMMON_FIELDS.contains(name) && !own.contains(name)) {
        String shown = name.substring(0, Math.min(name.length(), MAX_NAME_CHARS));
        warn(
            "the field '%s' is ignored; this request takes %s."
                .formatted(
                    MocapClient.printable(shown),
                    Stream.concat(COMMON_FIELDS.stream(), own.stream())
                        .collect(Collectors.joining(", "))));
      }
    }
  }

  void checkUnits(Vectors.Nominal command) {
    if (Math.abs(command.thrust()) > MAX_THRUST_MPS2) {
      warn(
          "the nominal thrust is far beyond any drone's, and is clipped: give it in m/s²,"
              + " not in the firmware's 0 to 65535.");
    }
    if (Math.max(Math.abs(command.tiltXRad()), Math.abs(command.tiltYRad())) > Math.PI / 2) {
      warn("the nominal tilt is beyond a right angle, and is clipped: give it in radians.");
    }
  }

  ObjectNode addTo(ObjectNode reply) {
    if (!current.isEmpty()) {
      ArrayNode list = reply.putArray("warnings");
      current.forEach(list::add);
    }
    return reply;
  }

  private void warn(String warning) {
    if (current.size() < MAX_WARNINGS) {
      current.add(warning);
    }
    if (logged.size() < MAX_WARNINGS && logged.add(warning)) {
      LOG.warn("A client of the control socket: {}", warning);
    }
  }
}
