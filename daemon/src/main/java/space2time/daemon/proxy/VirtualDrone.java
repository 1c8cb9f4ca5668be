package space2time.daemon.proxy;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import space2time.daemon.pipeline.FlightControl;
import space2time.drivers.io.Deadline;
import space2time.drivers.link.Relay;
import space2time.flight.ScriptStatus;

/**
 * The Crazyflie that a script sees: it routes CRTP packets to the flight logic, to the real drone,
 * or to an answer of its own. It has no socket and reads no clock. One thread owns it.
 */
final class VirtualDrone {
  private static final byte[] SOURCE =
      Arrays.copyOf("Bitcraze Crazyflie".getBytes(StandardCharsets.US_ASCII), Packet.MAX_BYTES - 1);
  private static final int MAX_BACKLOG = 512;

  // Commands on the supervisor's port. The platform and localization ports have some of them too.
  private static final int ARM = 1;
  private static final int RECOVER = 2;
  private static final int EMERGENCY_STOP = 3;
  private static final int WATCHDOG = 4;
  private static final int REPLY = 0x80;
  private static final int READ_STATE = 0x0C;
  private static final int PLAN_ACTIVE = 1 << 8;
  private static final int PLAN_FINISHED = 1 << 9;

  // The other packets of the localization port.
  private static final int TO_ANCHOR = 2;
  private static final int POSE = 8;
  private static final int PACKED_POSES = 9;
  private static final int STORE_BASE_STATIONS = 11;

  private static final int PARAMETER_CHANGED = 1;

  /** cflib pings ten times a second, so a script that has pinged and falls silent is frozen. */
  private static final long FROZEN_NS = 2_000_000_000L;

  private static final int PINGS = 10;

  /** A script that has waited this long for the drone is told why. */
  private static final long PATIENCE_NS = 3_000_000_000L;

  private final FlightControl control;
  private final Relay relay;
  private final Client client;
  private final DroneRequests drone;
  private final ScriptFlight flight;
  private final Setpoints setpoints;
  private final HighLevelCommands highLevel;
  private final ScriptLogs logs;
  private final ScriptParameters parameters;
  private final ScriptMemories memories;
  private final Packet fromDrone = new Packet();

  /** Requests that concern the real drone, in their order. Each is judged when its turn comes. */
  private final Deque<Packet> backlog = new ArrayDeque<>();

  private final Deadline frozen = new Deadline();
  private final Deadline patience = new Deadline();
  private final AtomicLong dropped = new AtomicLong();
  private long connections;
  private long nowNs;
  private int pings;

  /**
   * Makes one to which no script is connected.
   *
   * @param forwardsPoses whether the daemon feeds the drone's estimator
   * @param logBudgetHz the most log samples a second that a script gets
   * @param socket sends a packet to the script
   * @param log says a sentence to the user
   */
  VirtualDrone(
      FlightControl control,
      boolean forwardsPoses,
      double logBudgetHz,
      Consumer<ByteBuffer> socket,
      Consumer<String> log) {
    this.control = control;
    relay = control.relay();
    client = new Client(socket, log);
    drone = new DroneRequests(relay, client);
    flight = new ScriptFlight(control, client);
    setpoints = new Setpoints(flight, client);
    highLevel = new HighLevelCommands(flight, client);
    logs = new ScriptLogs(relay, drone, client, logBudgetHz);
    parameters = new ScriptParameters(relay, drone, client, flight, highLevel, forwardsPoses);
    memories = new ScriptMemories(drone, client, flight, highLevel.memory);
  }

  /** Whether a packet asks for the emergency stop, on either of the ports that have it. */
  static boolean isEmergencyStop(Packet packet) {
    return (packet.route() == Packet.SUPERVISOR || packet.route() == Packet.LOCALIZATION)
        && packet.command() == EMERGENCY_STOP
        && packet.length() == 2;
  }

  /** How many packets were malformed or too many. Any thread may ask. */
  long dropped() {
    return dropped.get();
  }

  boolean isFlying() {
    return flight.isFlying();
  }

  /** Whether an answer from the real drone is awaited. */
  boolean isWaiting() {
    return drone.isWaiting() && relay.isConnected();
  }

  void connect() {
    pings = 0;
    patience.set(nowNs, PATIENCE_NS);
    client.connect();
    flight.connect();
  }

  void disconnect() {
    flight.disconnect();
    client.disconnect();
    highLevel.disconnect();
    backlog.clear();
    drone.clear();
    logs.clear();
  }

  void emergencyStop() {
    flight.emergencyStop();
  }

  /** Passes on what the drone has sent, and sends what is due. Call it before {@link #onPacket}. */
  void doWork(long timeNs) {
    nowNs = timeNs;
    flight.doWork(nowNs);
    while (relay.receive(fromDrone.bytes)) {
      onDronePacket(fromDrone);
    }
    if (connections != relay.connections()) {
      connections = relay.connections();
      logs.restore();
    }
    if (pings >= PINGS && frozen.hasPassed(nowNs)) {
      pings = 0;
      flight.giveUp("the script has fallen silent");
    }
    if (relay.isConnected()) {
      patience.set(nowNs, PATIENCE_NS);
    } else if (!backlog.isEmpty() && patience.hasPassed(nowNs)) {
      patience.set(nowNs, PATIENCE_NS);
      client.tellOnce("the script is waiting for the drone: " + control.hardware().drone());
    }
    serveBacklog();
  }

  /** Takes a datagram from the script that is connected. */
  void onPacket(Packet packet) {
    frozen.set(nowNs, FROZEN_NS);
    if (packet.length() == 0 || packet.length() > Packet.MAX_BYTES || !route(packet)) {
      dropped.incrementAndGet();
    }
    serveBacklog();
  }

  /** Returns false if the packet is dropped. */
  private boolean route(Packet packet) {
    if (isEmergencyStop(packet) || parameters.isEmergencyStop(packet)) {
      emergencyStop();
      return isEmergencyStop(packet) || enqueue(packet);
    }
    return switch (packet.route()) {
      case Packet.RPYT -> setpoints.onRpyt(packet);
      case Packet.SETPOINT -> setpoints.onGeneric(packet);
      case Packet.SETPOINT_META -> release(packet);
      case Packet.HIGH_LEVEL -> highLevel.onPacket(packet);
      case Packet.SUPERVISOR, Packet.PLATFORM -> supervise(packet);
      case Packet.POSITION, Packet.PACKED_POSITIONS -> ignorePose();
      case Packet.LOCALIZATION -> localize(packet);
      case Packet.ECHO, Packet.SOURCE, Packet.SINK -> answerLink(packet);
      case Packet.APP_CHANNEL ->
          refuse(
              "app-channel packets are not passed on: an app could fly the drone past the filter");
      case Packet.PARAM_TOC,
          Packet.PARAM_READ,
          Packet.PARAM_WRITE,
          Packet.PARAM_MISC,
          Packet.MEMORY_INFO,
          Packet.MEMORY_READ,
          Packet.MEMORY_WRITE,
          Packet.LOG_TOC,
          Packet.LOG_CONTROL,
          Packet.SUPERVISOR_INFO,
          Packet.VERSION ->
          packet.length() > 1 && enqueue(packet);
      default -> false;
    };
  }

  private boolean enqueue(Packet packet) {
    return backlog.size() < MAX_BACKLOG && backlog.add(packet.copy());
  }

  private void serveBacklog() {
    while (!backlog.isEmpty() && drone.isIdle()) {
      if (!serve(backlog.remove())) {
        dropped.incrementAndGet();
      }
    }
    drone.doWork(nowNs);
  }

  private boolean serve(Packet request) {
    return switch (request.route()) {
      case Packet.PARAM_TOC -> Tables.answer(request, relay.parameters(), drone, client);
      case Packet.LOG_TOC -> Tables.answer(request, relay.logVariables(), drone, client);
      case Packet.LOG_CONTROL -> logs.control(request);
      case Packet.MEMORY_INFO, Packet.MEMORY_READ, Packet.MEMORY_WRITE -> memories.answer(request);

      case Packet.SUPERVISOR_INFO -> askSupervisor(request);
      case Packet.VERSION -> askVersion(request);
      default -> parameters.answer(request);
    };
  }

  private boolean askVersion(Packet request) {
    boolean known = request.command() <= 2;
    if (known) {
      drone.pass(request, 1);
    }
    return known;
  }

  private boolean askSupervisor(Packet request) {
    boolean known = request.command() >= 1 && request.command() <= READ_STATE;
    if (known) {
      drone.ask(request, 0, this::answerState);
    }
    return known;
  }

  /** The drone's own high-level commander is idle, so its two bits come from the ground's. */
  private void answerState(Packet reply) {
    if (reply.command() == (READ_STATE | REPLY) && reply.length() >= 4) {
      ScriptStatus status = flight.status();
      int bits = reply.u16(2) & ~(PLAN_ACTIVE | PLAN_FINISHED);
      bits |= status == ScriptStatus.PLAN || status == ScriptStatus.PLAN_FINISHED ? PLAN_ACTIVE : 0;
      reply.bytes.putShort(2, (short) (bits | (status == ScriptStatus.PLAN ? 0 : PLAN_FINISHED)));
    }
    client.send(reply);
  }

  private void onDronePacket(Packet packet) {
    int route = packet.route();
    // The link bits are the radio's own.
    packet.bytes.put(0, (byte) route);
    if (route == Packet.LOG_DATA) {
      logs.onData(packet);
    } else if (route == Packet.CONSOLE
        || route == Packet.LOCALIZATION
        || route == Packet.APP_CHANNEL
        || (route == Packet.PARAM_MISC && packet.command() == PARAMETER_CHANGED)) {
      client.send(packet);
    } else {
      drone.onPacket(packet);
    }
  }

  private boolean release(Packet packet) {
    if (packet.command() == 0) {
      highLevel.release();
    }
    return packet.command() == 0;
  }

  /** The daemon arms the drone and recovers it from a crash, once its checks allow that. */
  private boolean supervise(Packet packet) {
    boolean ownPort = packet.route() == Packet.SUPERVISOR;
    int command = packet.command();
    if (command == WATCHDOG && ownPort) {
      flight.feedWatchdog();
      return true;
    } else if (packet.length() != (command == ARM ? 3 : 2)
        || (command != ARM && command != RECOVER)) {
      return false;
    }
    boolean wanted = command == RECOVER || packet.u8(2) != 0;
    if (command == ARM) {
      flight.arm(wanted);
    }
    client.send(
        client
            .reply()
            .begin(packet, 1)
            .add(ownPort ? command | REPLY : command)
            .add(1)
            .add(wanted ? 1 : 0));
    return true;
  }

  private boolean localize(Packet packet) {
    return switch (packet.command()) {
      case WATCHDOG -> {
        flight.feedWatchdog();
        yield true;
      }
      case POSE, PACKED_POSES -> ignorePose();
      case TO_ANCHOR, STORE_BASE_STATIONS ->
          flight.isFlying()
              ? refuse("the positioning system cannot be changed in flight")
              : relay.send(packet.bytes);
      default -> false;
    };
  }

  private boolean ignorePose() {
    return refuse(
        "the script's poses are not passed on: the drone's estimate comes from the site's mocap.uri");
  }

  private boolean refuse(String sentence) {
    client.tellOnce(sentence);
    return true;
  }

  private boolean answerLink(Packet packet) {
    if (packet.route() == Packet.ECHO) {
      pings = Math.min(PINGS, pings + 1);
      client.send(packet);
    } else if (packet.route() == Packet.SOURCE) {
      client.send(client.reply().begin(packet, 1).add(SOURCE, 0, SOURCE.length));
    }
    return true;
  }
}
