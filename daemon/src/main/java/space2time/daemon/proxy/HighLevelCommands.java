package space2time.daemon.proxy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;
import space2time.flight.EventType;
import space2time.flight.FlightEvent;
import space2time.flight.planner.Trajectory;

/**
 * Decodes CRTP port 8. Each command but {@code define} has a group mask after its number, and is
 * answered with its first three bytes and an error.
 *
 * <pre>
 * 01, 02  take off, land     | f32 z | f32 seconds |
 * 07, 08  the same           | f32 z | f32 yaw | u8 keep yaw | f32 seconds |
 * 09, 0A  the same           | f32 z | u8 relative | f32 yaw | u8 keep yaw | f32 m/s |
 * 04, 0C  go to              | u8 relative | 0C: u8 linear | f32 x, y, z, yaw, seconds |
 * 0B      spiral             | u8 sideways | u8 clockwise | f32 angle, two radii, climb, seconds |
 * 06      define             | u8 id | u8 place | u8 layout | u32 offset | u8 pieces |
 * 05, 0D  start a trajectory | u8 relative | 0D: u8 relative yaw | u8 reversed | u8 id | f32 time scale |
 * </pre>
 */
final class HighLevelCommands {
  private static final int JOIN_GROUPS = 0;
  private static final int OLD_TAKEOFF = 1;
  private static final int OLD_LAND = 2;
  private static final int STOP = 3;
  private static final int OLD_GO_TO = 4;
  private static final int OLD_START = 5;
  private static final int DEFINE = 6;
  private static final int TAKEOFF = 7;
  private static final int LAND = 8;
  private static final int TAKEOFF_AT_SPEED = 9;
  private static final int LAND_AT_SPEED = 10;
  private static final int SPIRAL = 11;
  private static final int GO_TO = 12;
  private static final int START = 13;

  /** The length of each command's packet, by its number. */
  private static final int[] LENGTHS = {3, 11, 11, 3, 24, 10, 10, 16, 16, 17, 17, 25, 25, 11};

  private static final int NOT_EXECUTED = 8;
  private static final int DEFINITIONS = 10;
  private static final int IN_MEMORY = 1;
  private static final int WORDS_PER_EVENT = 7;
  private static final double DEFAULT_SPEED_MPS = 0.5;

  private record Definition(int offset, int pieces) {}

  /** The trajectory memory. */
  final byte[] memory = new byte[Trajectory.MEMORY_BYTES];

  private final ByteBuffer words =
      ByteBuffer.allocate(Trajectory.MEMORY_BYTES + Integer.BYTES * WORDS_PER_EVENT)
          .order(ByteOrder.LITTLE_ENDIAN);
  private final @Nullable Definition[] definitions = new Definition[DEFINITIONS];
  private final Trajectory checker = new Trajectory();
  private final ScriptFlight flight;
  private final Client client;
  private final FlightEvent event = new FlightEvent();
  private @Nullable Packet overridden;
  private long overriddenAtSetpoint;
  private int groups;
  private double takeoffMps = DEFAULT_SPEED_MPS;
  private double landingMps = DEFAULT_SPEED_MPS;

  HighLevelCommands(ScriptFlight flight, Client client) {
    this.flight = flight;
    this.client = client;
  }

  void joinGroups(int mask) {
    groups = mask;
  }

  void setTakeoffSpeed(double speedMps) {
    takeoffMps = speedMps > 0 ? speedMps : DEFAULT_SPEED_MPS;
  }

  void setLandingSpeed(double speedMps) {
    landingMps = speedMps > 0 ? speedMps : DEFAULT_SPEED_MPS;
  }

  /** Takes a packet, and returns false if it is malformed or there are too many. */
  boolean onPacket(Packet packet) {
    int command = packet.command();
    if (command < 0
        || command >= LENGTHS.length
        || packet.length() != LENGTHS[command]
        || !isFinite(packet)) {
      return false;
    }
    int error = 0;
    if (command == JOIN_GROUPS) {
      joinGroups(packet.u8(2));
    } else if (command == DEFINE) {
      error = define(packet);
    } else if (packet.u8(2) == 0 || (packet.u8(2) & groups) != 0) {
      if (flight.isOnSetpoints()) {
        override(packet);
      } else if (flight.hasRoom()) {
        error = execute(packet);
      } else {
        return false;
      }
    }
    Packet reply = client.reply().begin(packet, 3);
    client.send(reply.add(packet.length() > 3 ? packet.u8(3) : 0).add(error));
    return true;
  }

  /**
   * Takes {@code notify_setpoint_stop}. As on a drone, a command that no setpoint followed runs.
   */
  void release() {
    Packet waiting = overridden;
    overridden = null;
    flight.release();
    if (waiting != null && overriddenAtSetpoint == flight.setpoints() && flight.hasRoom()) {
      execute(waiting);
    }
  }

  /** Forgets a command that waits. */
  void disconnect() {
    overridden = null;
  }

  private void override(Packet packet) {
    overridden = packet.copy();
    overriddenAtSetpoint = flight.setpoints();
    if (packet.command() != STOP) {
      client.tellOnce(
          "a high-level command has to wait: as on a drone, setpoints come first until notify_setpoint_stop");
    }
  }

  private static boolean isFinite(Packet packet) {
    int end = packet.length();
    return switch (packet.command()) {
      case OLD_TAKEOFF, OLD_LAND -> packet.isFinite(3, 2);
      case TAKEOFF, LAND ->
          packet.isFinite(3, 1)
              && packet.isFinite(12, 1)
              && (packet.u8(11) != 0 || packet.isFinite(7, 1));
      case TAKEOFF_AT_SPEED, LAND_AT_SPEED ->
          packet.isFinite(3, 1)
              && packet.isFinite(13, 1)
              && (packet.u8(12) != 0 || packet.isFinite(8, 1));
      case OLD_GO_TO, GO_TO, SPIRAL -> packet.isFinite(end - 5 * Float.BYTES, 5);
      case OLD_START, START -> packet.isFinite(end - Float.BYTES, 1);
      default -> true;
    };
  }

  private int execute(Packet packet) {
    int command = packet.command();
    switch (command) {
      case STOP -> event.begin(EventType.SCRIPT_STOP, 0);
      case OLD_GO_TO, GO_TO ->
          withFiveFloats(EventType.SCRIPT_GOTO, packet)
              .add(flag(packet, 3))
              .add(command == GO_TO ? flag(packet, 4) : 0);
      case SPIRAL ->
          withFiveFloats(EventType.SCRIPT_SPIRAL, packet).add(flag(packet, 3)).add(flag(packet, 4));
      case OLD_START, START -> {
        return start(packet);
      }
      default -> decodeHeight(packet);
    }
    flight.command(event);
    return 0;
  }

  private void decodeHeight(Packet packet) {
    int command = packet.command();
    boolean up = command == OLD_TAKEOFF || command == TAKEOFF || command == TAKEOFF_AT_SPEED;
    event.begin(up ? EventType.SCRIPT_TAKEOFF : EventType.SCRIPT_LAND, 0).add(packet.f32(3));
    switch (command) {
      case TAKEOFF, LAND -> event.add(0).add(yawRad(packet, 7)).add(packet.f32(12)).add(0);
      case TAKEOFF_AT_SPEED, LAND_AT_SPEED ->
          event
              .add(flag(packet, 7))
              .add(yawRad(packet, 8))
              .add(0)
              .add(packet.f32(13) > 0 ? packet.f32(13) : up ? takeoffMps : landingMps);
      default -> event.add(0).add(0).add(packet.f32(7)).add(0);
    }
  }

  private FlightEvent withFiveFloats(EventType type, Packet packet) {
    event.begin(type, 0);
    for (int at = packet.length() - 5 * Float.BYTES; at < packet.length(); at += Float.BYTES) {
      event.add(packet.f32(at));
    }
    return event;
  }

  private int define(Packet packet) {
    if (packet.u8(2) >= DEFINITIONS) {
      return refuse("trajectory ids go up to " + (DEFINITIONS - 1));
    }
    boolean known = packet.u8(3) == IN_MEMORY && packet.u8(4) <= 1;
    int pieces = packet.u8(4) == 1 ? Trajectory.COMPRESSED : packet.u8(9);
    definitions[packet.u8(2)] = known ? new Definition(packet.bytes.getInt(5), pieces) : null;
    return 0;
  }

  /**
   * The trajectory goes along with the command, since a journal holds nothing from before its
   * flight.
   */
  private int start(Packet packet) {
    int end = packet.length();
    double timeScale = packet.f32(end - 4);
    int id = packet.u8(end - 5);
    double reversed = flag(packet, end - 6);
    Definition definition = id < DEFINITIONS ? definitions[id] : null;
    if (definition == null) {
      return refuse("trajectory " + id + " is not defined");
    }
    int bytes = checker.load(memory, definition.offset(), memory.length, definition.pieces());
    boolean compressed = definition.pieces() == Trajectory.COMPRESSED;
    if (bytes == 0) {
      return refuse(
          "trajectory "
              + id
              + " is empty, passes the end of the memory or holds a number that is not finite");
    } else if (!(timeScale > 0) || (compressed && (timeScale != 1 || reversed != 0))) {
      return refuse(
          "a time scale must be above 0, and a compressed trajectory can be neither scaled nor reversed");
    }
    words.put(0, memory, definition.offset(), bytes);
    for (int at = 0; at < bytes; at += Integer.BYTES * WORDS_PER_EVENT) {
      event.begin(EventType.SCRIPT_MEMORY, 0).add(at);
      for (int i = 0; i < WORDS_PER_EVENT; i++) {
        event.add(words.getInt(at + Integer.BYTES * i));
      }
      flight.command(event);
    }
    event
        .begin(EventType.SCRIPT_TRAJECTORY, 0)
        .add(bytes)
        .add(definition.pieces())
        .add(timeScale)
        .add(flag(packet, 3));
    flight.command(
        event.add(packet.command() == START && !compressed ? flag(packet, 4) : 0).add(reversed));
    return 0;
  }

  private int refuse(String cause) {
    client.tellOnce("a high-level command was refused: " + cause);
    return NOT_EXECUTED;
  }

  private static double yawRad(Packet packet, int at) {
    return packet.u8(at + Float.BYTES) != 0 ? Double.NaN : packet.f32(at);
  }

  private static double flag(Packet packet, int at) {
    return packet.u8(at) != 0 ? 1 : 0;
  }
}
