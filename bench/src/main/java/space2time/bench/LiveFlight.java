package space2time.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import space2time.daemon.service.ControlClient;
import space2time.drivers.emulator.Airframe;
import space2time.drivers.emulator.EmulatorServer;
import space2time.drivers.emulator.Firmware;
import space2time.filter.config.BadInputException;
import space2time.filter.site.Config;
import space2time.flight.Mission.Waypoint;
import space2time.sim.DemoFlight;
import space2time.sim.EmulatedLab;

/**
 * Flies a {@link MeteredDaemon} through the canyon's goals and wind, in real time. This process
 * serves it the emulated drone and NatNet over loopback.
 *
 * @param watched whether the live page is polled, as by a browser
 */
record LiveFlight(int controlHz, int mocapHz, int seconds, boolean watched) {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Duration PATIENCE = Duration.ofSeconds(90);
  private static final long POLL_MS = 200;

  /** Adds the daemon's meters, each behind a prefix. Writes to {@code scratch}. */
  void measure(Figures figures, String prefix, Path scratch)
      throws IOException, InterruptedException {
    System.err.printf("bench: the daemon at %d Hz, for %d s%n", controlHz, seconds);
    Config config = Workloads.canyon6d();
    EmulatedLab lab = new EmulatedLab(config, 1, Airframe.BRUSHED, Firmware.V2026_08, mocapHz);
    Path socket = scratch.resolve(prefix + "socket");
    try (EmulatorServer server = new EmulatorServer(lab.emulator(), 0, 0)) {
      // A long collection here would stall the emulator, and be charged to the daemon.
      System.gc();
      server.start();
      Process daemon = start(server, scratch.resolve(prefix + "journals"), socket);
      try (BufferedReader meters = daemon.inputReader(StandardCharsets.UTF_8)) {
        awaitStatus(daemon, socket, status -> status.path("ready").asBoolean());
        ask(socket, mission(config));
        JsonNode flying =
            awaitStatus(daemon, socket, status -> status.path("state").asText().equals("flying"));
        daemon.getOutputStream().write((seconds + "\n").getBytes(StandardCharsets.UTF_8));
        daemon.getOutputStream().flush();
        if (watched) {
          PageWatcher.watch(URI.create(flying.required("page").asText()), seconds);
        }
        String line = meters.readLine();
        if (line == null) {
          throw new IOException("the daemon has ended");
        }
        JSON.readTree(line)
            .properties()
            .forEach(meter -> figures.json.set(prefix + meter.getKey(), meter.getValue()));
      } finally {
        daemon.destroyForcibly().waitFor();
      }
    }
  }

  private Process start(EmulatorServer server, Path journals, Path socket) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(
        List.of(
            "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
            "-cp",
            System.getProperty("java.class.path"),
            MeteredDaemon.class.getName(),
            journals.toString(),
            socket.toString(),
            "drone.uri=" + server.droneUri(),
            "mocap.uri=" + server.mocapUri(),
            "rates.control_hz=" + controlHz,
            "web.port=0"));
    return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
  }

  /** The goals of one seed after another, for well beyond the time that is measured. */
  private ObjectNode mission(Config config) {
    ObjectNode request = JSON.createObjectNode().put("request", "mission");
    ArrayNode goals = request.putArray("goals");
    double totalS = 0;
    for (int seed = 1; totalS < seconds + 20; seed++) {
      for (Waypoint goal : DemoFlight.mission(config, seed).waypoints()) {
        goals.addArray().add(goal.goal().xM()).add(goal.goal().zM()).add(goal.durationS());
        totalS += goal.durationS();
      }
    }
    return request;
  }

  private static JsonNode awaitStatus(Process daemon, Path socket, Predicate<JsonNode> wanted)
      throws IOException, InterruptedException {
    long endNs = System.nanoTime() + PATIENCE.toNanos();
    String latest = "it has not answered";
    while (daemon.isAlive() && System.nanoTime() - endNs < 0) {
      Thread.sleep(POLL_MS);
      try {
        JsonNode status = ask(socket, JSON.createObjectNode().put("request", "status"));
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

  private static JsonNode ask(Path socket, JsonNode request) throws IOException {
    try (ControlClient client = ControlClient.connect(List.of(socket))) {
      JsonNode reply = client.ask(request, PATIENCE);
      if (!reply.path("ok").asBoolean()) {
        throw new IOException("the daemon refused: " + reply.path("error").asText());
      }
      return reply;
    }
  }
}
