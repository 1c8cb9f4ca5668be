package space2time.daemon.proxy;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import space2time.drivers.link.Relay;

/**
 * Passes a script's parameter traffic on. A write that {@link ParameterRules} objects to is
 * answered as if it had worked; a later read gives the drone's true value.
 *
 * <pre>
 * read     | u16 id |
 * write    | u16 id | value |                         answer: the same
 * by name  | 00 | group 00 name 00 | type | value |   answer | 00 | group 00 name 00 | error |
 * other    | command | u16 id |                       stores, defaults and extended types
 * </pre>
 */
final class ScriptParameters {
  private static final int BY_NAME = 0;
  private static final int FIRST_BY_ID = 2;
  private static final int LAST_BY_ID = 8;
  private static final int READ_ONLY = 0x40;
  private static final int F32 = 6;
  private static final int UNKNOWN = 2;

  /** Mellinger, Brescianini and Lee, in the firmware's numbers. */
  private static final Set<Double> FEEDFORWARD_CONTROLLERS = Set.of(2.0, 4.0, 5.0);

  /** A write, and the length of the request's part that its reply repeats. */
  private record Write(String name, int type, double value, int echoedBytes) {}

  private final Relay relay;
  private final DroneRequests drone;
  private final Client client;
  private final ScriptFlight flight;
  private final HighLevelCommands highLevel;
  private final boolean forwardsPoses;

  ScriptParameters(
      Relay relay,
      DroneRequests drone,
      Client client,
      ScriptFlight flight,
      HighLevelCommands highLevel,
      boolean forwardsPoses) {
    this.relay = relay;
    this.drone = drone;
    this.client = client;
    this.flight = flight;
    this.highLevel = highLevel;
    this.forwardsPoses = forwardsPoses;
  }

  /** Whether a packet is the emergency stop of older firmware, which must not wait its turn. */
  boolean isEmergencyStop(Packet request) {
    Write write = isWrite(request) ? decode(request) : null;
    return write != null && write.name().equals("stabilizer.stop") && write.value() != 0;
  }

  /** Returns false if the request is malformed. */
  boolean answer(Packet request) {
    if (isWrite(request)) {
      Write write = decode(request);
      if (write != null) {
        apply(request, write);
      }
      return write != null;
    }
    int echoedBytes = request.route() == Packet.PARAM_READ ? 2 : 3;
    boolean known =
        echoedBytes == 2 || (request.command() >= FIRST_BY_ID && request.command() <= LAST_BY_ID);
    if (!known
        || request.length() != 1 + echoedBytes
        || request.u16(echoedBytes - 1) >= relay.parameters().size()) {
      return false;
    }
    drone.pass(request, echoedBytes);
    return true;
  }

  private void apply(Packet request, Write write) {
    boolean byName = request.route() == Packet.PARAM_MISC;
    if (write.type() < 0) {
      client.send(client.reply().begin(request, 1 + write.echoedBytes()).add(UNKNOWN));
      return;
    }
    note(write);
    String objection = ParameterRules.objection(write.name(), flight.isFlying(), forwardsPoses);
    if (objection.isEmpty()) {
      // The firmware answers a write to a read-only parameter only if it comes by name.
      if (byName || (write.type() & READ_ONLY) == 0) {
        drone.pass(request, write.echoedBytes());
      }
      return;
    }
    if (!ParameterRules.isInForce(write.name(), write.value()) && !isEmergencyStop(request)) {
      client.tellOnce(write.name() + " was answered but not applied: " + objection);
    }
    client.send(byName ? client.reply().begin(request, 1 + write.echoedBytes()).add(0) : request);
  }

  /** Takes the parameters that belong to the parts of the firmware which run on the ground. */
  private void note(Write write) {
    switch (write.name()) {
      case "stabilizer.controller" ->
          flight.feedForward(FEEDFORWARD_CONTROLLERS.contains(write.value()));
      case "hlCommander.groupmask" -> highLevel.joinGroups((int) write.value());
      case "hlCommander.vtoff" -> highLevel.setTakeoffSpeed(write.value());
      case "hlCommander.vland" -> highLevel.setLandingSpeed(write.value());
      case ParameterRules.RESET -> flight.standBy();
      default -> {}
    }
  }

  private static boolean isWrite(Packet request) {
    return request.route() == Packet.PARAM_WRITE
        || (request.route() == Packet.PARAM_MISC && request.command() == BY_NAME);
  }

  /** Null if the packet is malformed. A parameter that the drone lacks gets the type -1. */
  private @Nullable Write decode(Packet request) {
    List<Relay.Variable> table = relay.parameters();
    if (request.route() == Packet.PARAM_WRITE) {
      if (request.length() < 4) {
        return null;
      }
      int id = request.u16(1);
      return id < table.size() ? withValue(request, table.get(id), 2, 3) : new Write("", -1, 0, 2);
    }
    String text =
        new String(request.bytes.array(), 2, request.length() - 2, StandardCharsets.ISO_8859_1);
    int groupEnd = text.indexOf(0);
    int nameEnd = text.indexOf(0, groupEnd + 1);
    if (nameEnd < 0 || nameEnd + 2 >= text.length()) {
      return null;
    }
    String name = text.substring(0, groupEnd) + "." + text.substring(groupEnd + 1, nameEnd);
    for (Relay.Variable variable : table) {
      if (variable.name().equals(name)) {
        return withValue(request, variable, nameEnd + 2, nameEnd + 4);
      }
    }
    return new Write(name, -1, 0, nameEnd + 2);
  }

  /** Of a whole number only the lowest byte is read: those that matter here have no more. */
  private static @Nullable Write withValue(
      Packet request, Relay.Variable variable, int echoedBytes, int at) {
    if (request.length() - at != 1 << (variable.type() & 3)) {
      return null;
    }
    double value = (variable.type() & 0x0F) == F32 ? request.f32(at) : request.u8(at);
    return new Write(variable.name(), variable.type(), value, echoedBytes);
  }
}
