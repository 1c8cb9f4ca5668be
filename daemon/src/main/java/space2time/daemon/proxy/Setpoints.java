package space2time.daemon.proxy;

import space2time.flight.EventType;
import space2time.flight.FlightEvent;
import space2time.flight.ScriptModes.Horizontal;
import space2time.flight.ScriptModes.Vertical;

/**
 * Decodes low-level setpoints, from the firmware's degrees and signs. On the wire, a positive roll
 * goes right and a positive pitch goes backward.
 *
 * <pre>
 * 3:0              | f32 roll | f32 pitch | f32 yaw rate, clockwise | u16 thrust |
 * 7:0  stop        | 00 |
 *      velocity    | 08 | f32 vx | f32 vy | f32 vz | f32 yaw rate |         01: clockwise
 *      z distance  | 09 | f32 roll | f32 pitch | f32 yaw rate | f32 z |     02: clockwise
 *      climb       | 04 | f32 roll | f32 pitch | f32 yaw rate | f32 vz |
 *      hover       | 0A | f32 vx | f32 vy | f32 yaw rate | f32 z |          05: clockwise
 *      full state  | 06 | 9 i16 position, velocity, acceleration in mm | u32 quaternion | 3 i16 |
 *      position    | 07 | f32 x | f32 y | f32 z | f32 yaw |
 *      manual      | 0B | f32 roll | f32 pitch | f32 yaw rate | u16 thrust | u8 rates |
 * </pre>
 */
final class Setpoints {
  private static final int STOP = 0;
  private static final int OLD_VELOCITY = 1;
  private static final int OLD_Z_DISTANCE = 2;
  private static final int CLIMB = 4;
  private static final int OLD_HOVER = 5;
  private static final int FULL_STATE = 6;
  private static final int POSITION = 7;
  private static final int VELOCITY = 8;
  private static final int Z_DISTANCE = 9;
  private static final int HOVER = 10;
  private static final int MANUAL = 11;
  private static final int RPYT_BYTES = 15;
  private static final int MANUAL_BYTES = 17;
  private static final int FOUR_FLOATS_BYTES = 18;
  private static final int FULL_STATE_BYTES = 30;

  /** The firmware takes less for none, and more for the most. */
  private static final int LEAST_THRUST = 1_000;

  private static final int MOST_THRUST = 60_000;

  private final ScriptFlight flight;
  private final Client client;
  private final FlightEvent setpoint = new FlightEvent();
  private final FlightEvent feedforward = new FlightEvent();
  private final double[] quaternion = new double[4];
  private boolean thrustLocked = true;

  Setpoints(ScriptFlight flight, Client client) {
    this.flight = flight;
    this.client = client;
  }

  /** Takes a packet of port 3, and returns false if it is malformed. */
  boolean onRpyt(Packet packet) {
    if (packet.length() != RPYT_BYTES || !packet.isFinite(1, 3)) {
      return false;
    }
    int thrust = packet.u16(13);
    thrustLocked &= thrust != 0;
    if (thrustLocked) {
      client.tellOnce(
          "the thrust is locked, as on a drone: send one setpoint with zero thrust first");
    }
    byThrust(Horizontal.TILT, packet, 1, thrustLocked ? 0 : thrust, -packet.f32(9));
    return true;
  }

  /** Takes a packet of port 7, and returns false if it is malformed or of an unknown type. */
  boolean onGeneric(Packet packet) {
    int type = packet.command();
    if (type == STOP && packet.length() == 2) {
      flight.stopSetpoint();
    } else if (type == FULL_STATE && packet.length() == FULL_STATE_BYTES) {
      byFullState(packet);
    } else if (type == MANUAL && packet.length() == MANUAL_BYTES && packet.isFinite(2, 3)) {
      byThrust(
          packet.u8(16) == 0 ? Horizontal.TILT : Horizontal.TILT_RATE,
          packet,
          2,
          packet.u16(14),
          packet.f32(10));
    } else {
      return packet.length() == FOUR_FLOATS_BYTES
          && packet.isFinite(2, 4)
          && byFourFloats(type, packet);
    }
    return true;
  }

  private boolean byFourFloats(int type, Packet packet) {
    double first = packet.f32(2);
    double second = packet.f32(6);
    double third = packet.f32(10);
    double fourth = packet.f32(14);
    double turn = type == OLD_VELOCITY || type == OLD_Z_DISTANCE || type == OLD_HOVER ? -1 : 1;
    switch (type) {
      case OLD_VELOCITY, VELOCITY ->
          begin(Horizontal.WORLD_VELOCITY, first, second, Vertical.VELOCITY, third, turn * fourth);
      case OLD_Z_DISTANCE, Z_DISTANCE, CLIMB ->
          begin(
              Horizontal.TILT,
              -Math.toRadians(second),
              -Math.toRadians(first),
              type == CLIMB ? Vertical.VELOCITY : Vertical.POSITION,
              fourth,
              turn * third);
      case OLD_HOVER, HOVER ->
          begin(Horizontal.BODY_VELOCITY, first, second, Vertical.POSITION, fourth, turn * third);
      case POSITION -> begin(Horizontal.POSITION, first, second, Vertical.POSITION, third, fourth);
      default -> {
        return false;
      }
    }
    flight.setpoint(setpoint, null);
    return true;
  }

  private void byThrust(Horizontal mode, Packet packet, int at, int thrust, double yawRateDegS) {
    if (thrust < LEAST_THRUST) {
      flight.stopSetpoint();
      return;
    }
    begin(
        mode,
        -Math.toRadians(packet.f32(at + 4)),
        -Math.toRadians(packet.f32(at)),
        Vertical.THRUST,
        Math.min(thrust, MOST_THRUST),
        yawRateDegS);
    flight.setpoint(setpoint, null);
  }

  private void byFullState(Packet packet) {
    begin(
        Horizontal.POSITION,
        metres(packet, 0),
        metres(packet, 1),
        Vertical.POSITION,
        metres(packet, 2),
        Math.toDegrees(yawRad(packet.bytes.getInt(20))));
    feedforward.begin(EventType.SCRIPT_FEEDFORWARD, 0);
    for (int i = 3; i < 9; i++) {
      feedforward.add(metres(packet, i));
    }
    flight.setpoint(setpoint, feedforward);
  }

  /**
   * The top two bits say which of x, y, z and w is largest, and left out. Each of the others has a
   * sign and nine bits, in which 511 stands for √½.
   */
  private double yawRad(int packed) {
    int largest = packed >>> 30;
    int shift = 20;
    double squares = 0;
    for (int i = 0; i < quaternion.length; i++) {
      if (i != largest) {
        int bits = packed >> shift;
        quaternion[i] = ((bits & 512) == 0 ? 1 : -1) * (bits & 511) / (511 * Math.sqrt(2));
        squares += quaternion[i] * quaternion[i];
        shift -= 10;
      }
    }
    quaternion[largest] = Math.sqrt(Math.max(0, 1 - squares));
    double[] q = quaternion;
    return Math.atan2(2 * (q[3] * q[2] + q[0] * q[1]), 1 - 2 * (q[1] * q[1] + q[2] * q[2]));
  }

  private void begin(
      Horizontal horizontal, double x, double y, Vertical vertical, double z, double yawDeg) {
    setpoint
        .begin(EventType.SCRIPT_SETPOINT, 0)
        .add(horizontal.ordinal())
        .add(x)
        .add(y)
        .add(vertical.ordinal())
        .add(z)
        .add(Math.toRadians(yawDeg));
  }

  private static double metres(Packet packet, int index) {
    return packet.bytes.getShort(2 + Short.BYTES * index) / 1000.0;
  }
}
