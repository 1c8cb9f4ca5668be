package space2time.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import space2time.daemon.service.ControlClient;
import space2time.daemon.service.DefaultPaths;
import space2time.daemon.service.MissionFile;
import space2time.filter.config.BadInputException;
import space2time.filter.site.Drone;

/** {@code space2time ctl}. */
@Command(
    name = "ctl",
    description = {
      "Talks to a running daemon, and prints its status.",
      "Exits with 1 if the daemon refuses, as when a pre-flight check fails, or if the drone does not acknowledge a stop."
    },
    footer = {
      "",
      "Examples:",
      "  space2time ctl takeoff --wait",
      "  space2time ctl goto -0.5 1.0 1.2",
      "  space2time ctl --drone cf2 land"
    })
final class CtlCommand implements Callable<Integer> {
  /** What can be asked. */
  enum Request {
    STATUS(""),
    TAKEOFF(""),
    GOTO("X Y Z [YAW], or X Z on a planar site"),
    MISSION("FILE"),
    LAND(""),
    STOP("");

    private final String operands;

    Request(String operands) {
      this.operands = operands;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Parameters(
      index = "0",
      paramLabel = "REQUEST",
      description =
          "status, takeoff, goto X Y Z [YAW] (X Z on a planar site), mission FILE, land, or stop, which cuts the motors.")
  Request request;

  @Parameters(
      index = "1..*",
      paramLabel = "OPERAND",
      description = "A goal in metres, or a mission's TOML file.")
  List<String> operands = new ArrayList<>();

  @Option(
      names = "--socket",
      paramLabel = "PATH",
      description = "The daemon's socket. By default your own daemon's, else the system service's.")
  @Nullable Path socket;

  @Option(
      names = "--wait",
      description = "Returns only when the take-off, the mission or the landing is over.")
  boolean wait;

  @Option(
      names = "--drone",
      paramLabel = "NAME",
      description =
          "One of the site's `[[drones]]`. Without it, status, takeoff, land and stop are for all.")
  @Nullable String drone;

  @Mixin Output output;

  @Override
  public Integer call() {
    ObjectNode message = message();
    List<Path> sockets =
        socket == null ? DefaultPaths.ofThisProcess().socketsToTry() : List.of(socket);
    boolean slow = request == Request.TAKEOFF || request == Request.MISSION;
    Duration limit = wait ? Duration.ofDays(365) : Duration.ofSeconds(slow ? 120 : 20);
    JsonNode reply;
    try (ControlClient client = ControlClient.connect(sockets)) {
      reply = client.ask(message, limit);
    } catch (IOException e) {
      System.err.println("space2time: " + e.getMessage());
      return 1;
    } catch (BadInputException e) {
      if (request != Request.STOP) {
        throw e;
      }
      System.err.println("space2time: nothing was stopped: " + e.getMessage());
      return 1;
    }
    if (reply.has("bad_request")) {
      String place = request == Request.MISSION ? operands.get(0) + ": " : "";
      throw new BadInputException(place + reply.path("error").asText());
    }
    output.print(reply, describe(reply));
    if (reply.has("error")) {
      System.err.println("space2time: " + reply.path("error").asText());
    }
    return reply.path("ok").asBoolean() ? 0 : 1;
  }

  private ObjectNode message() {
    boolean complete =
        request == Request.GOTO
            ? operands.size() >= 2 && operands.size() <= 4
            : operands.size() == (request == Request.MISSION ? 1 : 0);
    if (!complete && request != Request.STOP) {
      throw new BadInputException(
          "write it as: space2time ctl " + request + " " + request.operands);
    }
    ObjectNode message = Output.object().put("request", request.toString()).put("wait", wait);
    if (request == Request.GOTO) {
      ArrayNode goal = message.putArray("goal");
      operands.forEach(operand -> goal.add(metres(operand)));
    } else if (request == Request.MISSION) {
      addMissions(MissionFile.read(Path.of(operands.get(0))), message);
    }
    return drone == null || message.has("drones") ? message : message.put("drone", drone);
  }

  /** Of a file for several drones, {@code --drone} picks one's mission. */
  private void addMissions(Map<String, double[][]> missions, ObjectNode message) {
    if (missions.containsKey("")) {
      message.putPOJO("goals", missions.get(""));
      return;
    }
    ArrayNode parts = message.putArray("drones");
    missions.forEach(
        (name, goals) -> {
          if (drone == null || drone.equalsIgnoreCase(Drone.ALL) || drone.equalsIgnoreCase(name)) {
            parts.addObject().put("name", name).putPOJO("goals", goals);
          }
        });
    if (parts.isEmpty()) {
      throw new BadInputException(
          operands.get(0)
              + " has no mission for that drone, only for "
              + String.join(", ", missions.keySet()));
    }
  }

  private static double metres(String text) {
    if (!text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?")) {
      throw new BadInputException("'" + text + "' is not a number of metres; write it like -0.5");
    }
    return Double.parseDouble(text);
  }

  private static String describe(JsonNode status) {
    StringBuilder text = new StringBuilder();
    if (status.has("drones") && !status.has("name")) {
      status.path("drones").forEach(each -> text.append(row(each)));
      return text + describe(((ObjectNode) status).deepCopy().retain("journal", "page"));
    }
    for (String name :
        List.of("name", "summary", "position", "goal", "value", "battery_v", "journal", "page")) {
      JsonNode value = status.path(name);
      if (!value.isNull() && !value.isMissingNode()) {
        String label = name.equals("summary") ? "status" : name;
        text.append(String.format(Locale.ROOT, "%-10s %s%n", label, show(value)));
      }
    }
    return text.toString();
  }

  private static String row(JsonNode drone) {
    String position = drone.path("position").isArray() ? show(drone.path("position")) : "not seen";
    String battery = drone.path("battery_v").isNumber() ? show(drone.path("battery_v")) + " V" : "";
    return String.format(
        Locale.ROOT,
        "%-10s %-17s %-7s %s%n",
        drone.path("name").asText(),
        position,
        battery,
        drone.path("summary").asText());
  }

  private static String show(JsonNode value) {
    if (value.isArray()) {
      return value.valueStream().map(CtlCommand::show).collect(Collectors.joining(" "));
    }
    return value.isNumber()
        ? String.format(Locale.ROOT, "%.2f", value.doubleValue()).replace("-0.00", "0.00")
        : value.asText();
  }
}
