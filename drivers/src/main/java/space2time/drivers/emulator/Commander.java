package space2time.drivers.emulator;

import java.nio.ByteBuffer;

/**
 * Decodes setpoints, and keeps the last one in the firmware's own terms: degrees, pitch positive
 * with the nose up, yaw positive anticlockwise, thrust out of 65535.
 *
 * <pre>
 * 3:0            | f32 roll | f32 pitch | f32 yaw rate, clockwise | u16 thrust |
 * 7:0 stop       | 00 |
 *     velocity   | 08 | f32 vx | f32 vy | f32 vz | f32 yaw rate |        01 negates the yaw rate
 *     height     | 09 | f32 roll | f32 pitch | f32 yaw rate | f32 z |    02 likewise
 *     hover      | 0A | f32 vx | f32 vy | f32 yaw rate | f32 z |         05 likewise
 *     position   | 07 | f32 x | f32 y | f32 z | f32 yaw |
 *     manual     | 0B | f32 roll | f32 pitch | f32 yaw rate | u16 thrust | u8 rates |
 * </pre>
 */
final class Commander {
  /** What the numbers for x and y mean. */
  enum Horizontal {
    TILT,
    HEADING_VELOCITY,
    WORLD_VELOCITY,
    POSITION
  }

  /** What the number for z means. */
  enum Vertical {
    THRUST,
    VELOCITY,
    POSITION
  }

  private static final int MIN_THRUST = 1_000;
  private static final int MAX_THRUST = 60_000;
  private static final int FOUR_FLOATS = 18;
  private static final int MANUAL_BYTES = 17;

  Horizontal horizontal = Horizontal.TILT;
  Vertical vertical = Vertical.THRUST;

  /** Roll and pitch under {@link Horizontal#TILT}. */
  double x;

  double y;
  double z;
  double yaw;
  boolean rollIsRate;
  boolean pitchIsRate;
  boolean yawIsAngle;

  private final Firmware firmware;
  private final Parameters parameters;
  private boolean thrustLocked;
  private boolean handedOver;
  private long ageMs;

  Commander(Firmware firmware, Parameters parameters) {
    this.firmware = firmware;
    this.parameters = parameters;
  }

  void boot() {
    thrustLocked = true;
    handOver();
  }

  /** The high-level commander is always idle: it feeds the watchdog with the motors off. */
  void handOver() {
    stop();
    handedOver = true;
  }

  void step() {
    ageMs = handedOver ? 0 : ageMs + 1;
  }

  long ageMs() {
    return ageMs;
  }

  /** Returns false where the firmware fails an assertion. */
  boolean onRpyt(ByteBuffer packet) {
    int thrust = Short.toUnsignedInt(packet.getShort(13));
    thrustLocked &= thrust != 0;
    stop();
    x = packet.getFloat(1);
    y = packet.getFloat(5);
    z = thrustLocked || thrust < MIN_THRUST ? 0 : Math.min(thrust, MAX_THRUST);
    rollIsRate = parameters.get(Parameter.ROLL_IS_ANGLE) == 0;
    pitchIsRate = parameters.get(Parameter.PITCH_IS_ANGLE) == 0;
    yawIsAngle = parameters.get(Parameter.YAW_IS_ANGLE) != 0;
    yaw = yawIsAngle ? packet.getFloat(9) : -packet.getFloat(9);
    applyFlightModes(thrust);
    return yawIsAngle || parameters.get(Parameter.YAW_MODE) != 0;
  }

  /** An unknown type acts as a stop. Returns false where the firmware fails an assertion. */
  boolean onGeneric(ByteBuffer packet, int length) {
    int type = packet.get(1);
    stop();
    if (type == 11 && !firmware.isBefore(Firmware.V2025_09)) {
      aim(Horizontal.TILT, Vertical.THRUST, packet, Short.toUnsignedInt(packet.getShort(14)));
      yaw = packet.getFloat(10);
      rollIsRate = packet.get(16) != 0;
      pitchIsRate = rollIsRate;
      return length == MANUAL_BYTES;
    } else if (type >= 8 && firmware.isBefore(Firmware.V2025_02)) {
      return true;
    }
    switch (type) {
      case 1, 8 -> aim(Horizontal.WORLD_VELOCITY, Vertical.VELOCITY, packet, packet.getFloat(10));
      case 2, 9 -> aim(Horizontal.TILT, Vertical.POSITION, packet, packet.getFloat(14));
      case 5, 10 ->
          aim(Horizontal.HEADING_VELOCITY, Vertical.POSITION, packet, packet.getFloat(14));
      case 7 -> aim(Horizontal.POSITION, Vertical.POSITION, packet, packet.getFloat(10));
      default -> {
        return true;
      }
    }
    yawIsAngle = type == 7;
    boolean yawIsLast = type == 1 || type == 7 || type == 8;
    yaw = packet.getFloat(yawIsLast ? 14 : 10) * (type < 7 ? -1 : 1);
    return length == FOUR_FLOATS || type == 7;
  }

  /** The parameters that give an RPYT packet another meaning. */
  private void applyFlightModes(int thrust) {
    double roll = x;
    double pitch = y;
    if (parameters.get(Parameter.ALTITUDE_HOLD) != 0) {
      vertical = Vertical.VELOCITY;
      z = (thrust - 32_767.0) / 32_767;
    }
    if (parameters.get(Parameter.POSITION_HOLD) != 0) {
      horizontal = Horizontal.WORLD_VELOCITY;
      x = pitch / 30;
      y = roll / 30;
    } else if (parameters.get(Parameter.POSITION_SET) != 0 && thrust != 0) {
      horizontal = Horizontal.POSITION;
      vertical = Vertical.POSITION;
      x = -pitch;
      y = roll;
      z = thrust / 1000.0;
    } else if (parameters.get(Parameter.YAW_MODE) == 1) {
      x = (roll - pitch) / Math.sqrt(2);
      y = (roll + pitch) / Math.sqrt(2);
    }
  }

  private void aim(Horizontal sideways, Vertical upward, ByteBuffer packet, double height) {
    horizontal = sideways;
    vertical = upward;
    x = packet.getFloat(2);
    y = packet.getFloat(6);
    z = height;
  }

  private void stop() {
    horizontal = Horizontal.TILT;
    vertical = Vertical.THRUST;
    x = 0;
    y = 0;
    z = 0;
    yaw = 0;
    rollIsRate = false;
    pitchIsRate = false;
    yawIsAngle = false;
    handedOver = false;
    ageMs = 0;
  }
}
