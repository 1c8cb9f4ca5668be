package space2time.drivers.link;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Encodes the CRTP packets that a session sends, other than {@link Setpoint}. Each method replaces
 * the buffer's content and leaves it ready to read. Values are little-endian.
 *
 * <pre>
 * | port 7-4, link bits 3-2, channel 1-0 | payload, 0 to 30 bytes |
 * </pre>
 */
final class Crtp {
  // A route is a header without its link bits: port << 4 | channel.
  static final int PARAM_TOC = 0x20;
  static final int PARAM_READ = 0x21;
  static final int PARAM_WRITE = 0x22;
  static final int RPYT = 0x30;
  static final int LOG_TOC = 0x50;
  static final int LOG_CONTROL = 0x51;
  static final int LOG_DATA = 0x52;
  static final int POSITION = 0x60;
  static final int LOCALIZATION = 0x61;
  static final int PACKED_POSITIONS = 0x62;
  static final int GENERIC_SETPOINT = 0x70;
  static final int SUPERVISOR = 0x91;
  static final int PLATFORM = 0xD0;
  static final int VERSION = 0xD1;
  static final int NULL = 0xF3;

  /** Packed coordinates are 16 bits of millimetres. */
  static final double PACKED_RANGE_M = 32;

  static final int FIRST_PROTOCOL_WITH_ARMING = 6;
  static final int FIRST_PROTOCOL_WITH_RECOVERY = 8;
  private static final int FIRST_PROTOCOL_WITH_SUPERVISOR_PORT = 12;

  private static final int LINK_BITS = 0x0C;

  private Crtp() {}

  /** A buffer for one packet. */
  static ByteBuffer buffer() {
    return ByteBuffer.allocate(32).order(ByteOrder.LITTLE_ENDIAN);
  }

  static int route(ByteBuffer packet) {
    return packet.get(0) & 0xFF & ~LINK_BITS;
  }

  static ByteBuffer begin(ByteBuffer out, int route) {
    return out.clear().put((byte) (route | LINK_BITS));
  }

  /** Carries nothing, and gives the drone an ack to answer in. */
  static void poll(ByteBuffer out) {
    begin(out, NULL).flip();
  }

  static void protocolVersion(ByteBuffer out) {
    command(out, VERSION, 0).flip();
  }

  /** Turns the motors off until the next setpoint. */
  static void stop(ByteBuffer out) {
    command(out, GENERIC_SETPOINT, 0).flip();
  }

  /** Turns the motors off until the drone restarts. The older form works on every firmware. */
  static void emergencyStop(ByteBuffer out, int protocol) {
    boolean supervisor = protocol >= FIRST_PROTOCOL_WITH_SUPERVISOR_PORT;
    command(out, supervisor ? SUPERVISOR : LOCALIZATION, 3).flip();
  }

  static void arm(ByteBuffer out, int protocol, boolean armed) {
    command(out, armingRoute(protocol), 1).put((byte) (armed ? 1 : 0)).flip();
  }

  static void recoverFromCrash(ByteBuffer out, int protocol) {
    command(out, armingRoute(protocol), 2).flip();
  }

  /** {@code | 6C | f32 x, y, z |} from the first three of x, y, z, qx, qy, qz, qw. */
  static void position(ByteBuffer out, double[] pose) {
    putFloats(begin(out, POSITION), pose, 3);
  }

  /** {@code | 6D | 08 | f32 x, y, z, qx, qy, qz, qw |}. */
  static void pose(ByteBuffer out, double[] pose) {
    putFloats(command(out, LOCALIZATION, 8), pose, 7);
  }

  /**
   * Begins {@code | 6D | 09 | poses |} or {@code | 6E | positions |}, which the caller flips.
   *
   * @return how many entries fit
   */
  static int beginPacked(ByteBuffer out, boolean full) {
    if (full) {
      command(out, LOCALIZATION, 9);
    } else {
      begin(out, PACKED_POSITIONS);
    }
    return full ? 2 : 4;
  }

  /**
   * Appends {@code | id | i16 x, y, z in mm |}, and to a full pose a quaternion in 32 bits: the
   * index of its largest component, then for each other a sign, relative to that one's, and 9 bits.
   */
  static void appendPacked(ByteBuffer out, int id, double[] pose, boolean full) {
    out.put((byte) id);
    for (int axis = 0; axis < 3; axis++) {
      out.putShort((short) Math.round(1000 * pose[axis]));
    }
    if (!full) {
      return;
    }
    int largest = 3;
    for (int i = 4; i < 7; i++) {
      largest = Math.abs(pose[i]) > Math.abs(pose[largest]) ? i : largest;
    }
    int bits = largest - 3;
    for (int i = 3; i < 7; i++) {
      if (i != largest) {
        int size = (int) Math.min(511, Math.round(511 * Math.sqrt(2) * Math.abs(pose[i])));
        bits = bits << 10 | ((pose[i] < 0) == (pose[largest] < 0) ? 0 : 512) | size;
      }
    }
    out.putInt(bits);
  }

  static void tocInfo(ByteBuffer out, int route) {
    command(out, route, 3).flip();
  }

  static void tocItem(ByteBuffer out, int route, int id) {
    command(out, route, 2).putShort((short) id).flip();
  }

  static void logReset(ByteBuffer out) {
    command(out, LOG_CONTROL, 5).flip();
  }

  /** {@code | 5D | 06 | block | up to 9 of (type in both nibbles, u16 id) |}. */
  static void logCreate(ByteBuffer out, int block, Iterable<Toc.Entry> variables) {
    command(out, LOG_CONTROL, 6).put((byte) block);
    for (Toc.Entry variable : variables) {
      out.put((byte) ((variable.type() & 0x0F) * 0x11)).putShort((short) variable.id());
    }
    out.flip();
  }

  static void logStart(ByteBuffer out, int block, int periodMs) {
    command(out, LOG_CONTROL, 3).put((byte) block).put((byte) (periodMs / 10)).flip();
  }

  static void paramRead(ByteBuffer out, int id) {
    begin(out, PARAM_READ).putShort((short) id).flip();
  }

  /** {@code | 2E | u16 id | value |}; the type's low bits give the size, and 6 means f32. */
  static void paramWrite(ByteBuffer out, Toc.Entry parameter, double value) {
    begin(out, PARAM_WRITE).putShort((short) parameter.id());
    if ((parameter.type() & 0x0F) == 6) {
      out.putFloat((float) value);
    } else {
      int end = out.position() + (1 << (parameter.type() & 3));
      out.putLong((long) value).position(end);
    }
    out.flip();
  }

  private static int armingRoute(int protocol) {
    return protocol >= FIRST_PROTOCOL_WITH_SUPERVISOR_PORT ? SUPERVISOR : PLATFORM;
  }

  private static ByteBuffer command(ByteBuffer out, int route, int command) {
    return begin(out, route).put((byte) command);
  }

  private static void putFloats(ByteBuffer out, double[] values, int count) {
    for (int i = 0; i < count; i++) {
      out.putFloat((float) values[i]);
    }
    out.flip();
  }
}
