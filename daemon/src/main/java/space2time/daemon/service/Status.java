package space2time.daemon.service;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import space2time.daemon.pipeline.FlightControl;
import space2time.daemon.pipeline.HardwareStatus;
import space2time.flight.Check;
import space2time.flight.Failsafe;
import space2time.flight.Phase;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.journal.TickText;

/** What the daemon says of a tick: to controllers, to {@code ctl} and to systemd. */
final class Status {
  private static final Set<Check> HARDWARE =
      EnumSet.of(
          Check.RADIO, Check.TELEMETRY, Check.MOCAP_SERVER, Check.MOCAP_FRAMES, Check.MOCAP_BODY);

  private Status() {}

  /** What a controller needs. A number or vector that is not known is null. */
  static ObjectNode state(long tick, TickRecord record) {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("tick", tick);
    put(json, "t", record, TickField.TIME);
    put(json, "state", record, TickField.PHASE);
    put(json, "position", record, TickField.X, TickField.Y, TickField.Z);
    put(json, "velocity", record, TickField.VX, TickField.VY, TickField.VZ);
    put(json, "pitch", record, TickField.PITCH);
    put(json, "omega", record, TickField.OMEGA);
    put(json, "wind", record, TickField.WIND_X, TickField.WIND_Z);
    put(json, "value", record, TickField.VALUE);
    put(json, "time_to_return", record, TickField.TIME_TO_RETURN);
    put(json, "source", record, TickField.SOURCE);
    put(json, "goal", record, TickField.GOAL_X, TickField.GOAL_Z);
    put(json, "nominal", record, TickField.NOMINAL_PITCH, TickField.NOMINAL_THRUST);
    put(json, "control", record, TickField.COMMAND_PITCH, TickField.COMMAND_THRUST);
    put(json, "verdict", record, TickField.VERDICT);
    put(json, "failsafes", record, TickField.FAILSAFES);
    return json;
  }

  /** The state, and all else that an operator may ask. */
  static ObjectNode full(long tick, TickRecord record, HardwareStatus hardware) {
    ObjectNode json = state(tick, record).put("summary", sentence(record, hardware));
    json.put("ready", record.phase() == Phase.IDLE && record.failedChecks().isEmpty());
    put(json, "failed_checks", record, TickField.FAILED_CHECKS);
    json.put("interventions", (long) record.get(TickField.INTERVENTIONS));
    put(json, "battery_v", record, TickField.BATTERY);
    put(json, "link_quality", record, TickField.LINK_QUALITY);
    return json.put("drone", hardware.drone()).put("mocap", hardware.mocap());
  }

  /**
   * All drones in a few fields. {@code state} is that of the first one in the air, or else of the
   * first that is not idle, and {@code ready} needs every drone to be.
   */
  static ObjectNode overall(List<FlightControl> drones) {
    Map<String, List<String>> namesBySentence = new LinkedHashMap<>();
    TickRecord record = new TickRecord();
    Phase phase = Phase.IDLE;
    boolean ready = true;
    long tick = 0;
    for (FlightControl drone : drones) {
      tick = drone.latest(record);
      phase =
          phase == Phase.IDLE || (record.phase().powered() && !phase.powered())
              ? record.phase()
              : phase;
      ready &= record.phase() == Phase.IDLE && record.failedChecks().isEmpty();
      namesBySentence
          .computeIfAbsent(sentence(record, drone.hardware()), unused -> new ArrayList<>())
          .add(drone.name());
    }
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("tick", tick);
    put(json, "t", record, TickField.TIME);
    return json.put("state", TickField.label(phase))
        .put("ready", ready)
        .put(
            "summary",
            namesBySentence.entrySet().stream()
                .map(
                    same ->
                        (drones.size() == 1 ? "" : String.join(", ", same.getValue()) + ": ")
                            + same.getKey())
                .collect(Collectors.joining(" | ")));
  }

  /** One line, which for a fault names cause and fix. */
  static String sentence(TickRecord record, HardwareStatus hardware) {
    List<Check> failed = record.failedChecks();
    if (record.phase() != Phase.IDLE) {
      return TickField.label(record.phase())
          + shortfall(record)
          + record.failsafes().stream()
              .map(failsafe -> "; " + explain(failsafe, hardware))
              .collect(Collectors.joining());
    } else if (failed.isEmpty()) {
      return "idle, ready to fly";
    }
    boolean absent = failed.stream().anyMatch(HARDWARE::contains);
    return (absent ? "waiting for hardware: " : "idle, not ready: ") + hardware.explain(failed);
  }

  static String explain(Failsafe failsafe, HardwareStatus hardware) {
    if (failsafe == Failsafe.THRUST_RESERVE) {
      return TickField.label(failsafe) + ": " + hardware.thrust();
    }
    return failsafe.explain();
  }

  private static String shortfall(TickRecord record) {
    double shortM = record.get(TickField.GOAL_SHORTFALL);
    return shortM > 0
        ? String.format(
            Locale.ROOT,
            "; the goal cannot be reached, so the drone goes to %.2f m from it",
            shortM)
        : "";
  }

  private static void put(ObjectNode json, String name, TickRecord record, TickField... fields) {
    if (fields.length == 1) {
      json.set(name, TickText.json(fields[0], record));
    } else if (Arrays.stream(fields).allMatch(field -> Double.isFinite(record.get(field)))) {
      ArrayNode vector = json.putArray(name);
      Arrays.stream(fields).forEach(field -> vector.add(record.get(field)));
    } else {
      json.putNull(name);
    }
  }
}
