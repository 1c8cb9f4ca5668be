package space2time.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import space2time.daemon.service.ControlClient;
import space2time.filter.config.BadInputException;
import space2time.filter.site.Config;
import space2time.flight.Mission.Waypoint;
import space2time.sim.DemoFlight;

/** A daemon in a JVM of its own, with this one's flags. Closing kills it. */
record DaemonProcess(Process process, Path socket) implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Duration PATIENCE = Duration.ofMinutes(3);
  private static final long POLL_MS = 200;

  /** Starts any main class of the benchmarks' class path. */
  static Process java(Class<?> main, String... arguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.add("-Dorg.slf4j.simpleLogger.defaultLogLevel=warn");
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(arguments));
    return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
  }

  /** Flies the goals of one seed after another for well over this long. Returns once airborne. */
  JsonNode fly(Config config, int seconds) throws IOException, InterruptedException {
    ObjectNode request = JSON.createObjectNode().put("request", "mission");
    ArrayNode goals = request.putArray("goals");
    double totalS = 0;
    for (int seed = 1; totalS < seconds + 20; seed++) {
      for (Waypoint waypoint : DemoFlight.mission(config, seed).waypoints()) {
        ArrayNode goal = goals.addArray().add(waypoint.goal().xM());
        if (config.isRoom()) {
          goal.add(waypoint.goal().yM());
        }
        goal.add(waypoint.goal().zM()).add(waypoint.durationS());
        totalS += waypoint.durationS();
      }
    }
    awaitStatus(status -> status.path("ready").asBoolean());
    ask(request);
    return awaitStatus(status -> status.path("state").asText().equals("flying"));
  }

  JsonNode status() throws IOException {
    return ask(JSON.createObjectNode().put("request", "status"));
  }

  private JsonNode awaitStatus(Predicate<JsonNode> wanted)
      throws IOException, InterruptedException {
    long endNs = System.nanoTime() + PATIENCE.toNanos();
    String latest = "it has not answered";
    while (process.isAlive() && System.nanoTime() - endNs < 0) {
      Thread.sleep(POLL_MS);
      try {
        JsonNode status = status();
        if (wanted.test(status)) {
          return status;
        }
        latest = status.path("summary").asText();
      } catch (BadInputException notListening) {
        latest = notListening.getMessage();
      }
    }
    throw new IOException("the daemon did not get airborne: " + latest);
  }

  private JsonNode ask(JsonNode request) throws IOException {
    try (ControlClient client = ControlClient.connect(List.of(socket))) {
      JsonNode reply = client.ask(request, PATIENCE);
      if (!reply.path("ok").asBoolean()) {
        throw new IOException("the daemon refused: " + reply.path("error").asText());
      }
      return reply;
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
