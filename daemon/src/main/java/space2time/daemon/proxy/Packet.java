package space2time.daemon.proxy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** One CRTP packet: a header of port and channel, and up to 30 bytes. Instances are reused. */
final class Packet {
  // A route is a header without its link bits: port << 4 | channel.
  static final int CONSOLE = 0x00;
  static final int PARAM_TOC = 0x20;
  static final int PARAM_READ = 0x21;
  static final int PARAM_WRITE = 0x22;
  static final int PARAM_MISC = 0x23;
  static final int RPYT = 0x30;
  static final int MEMORY_INFO = 0x40;
  static final int MEMORY_READ = 0x41;
  static final int MEMORY_WRITE = 0x42;
  static final int LOG_TOC = 0x50;
  static final int LOG_CONTROL = 0x51;
  static final int LOG_DATA = 0x52;
  static final int POSITION = 0x60;
  static final int LOCALIZATION = 0x61;
  static final int PACKED_POSITIONS = 0x62;
  static final int SETPOINT = 0x70;
  static final int SETPOINT_META = 0x71;
  static final int HIGH_LEVEL = 0x80;
  static final int SUPERVISOR_INFO = 0x90;
  static final int SUPERVISOR = 0x91;
  static final int PLATFORM = 0xD0;
  static final int VERSION = 0xD1;
  static final int APP_CHANNEL = 0xD2;
  static final int ECHO = 0xF0;
  static final int SOURCE = 0xF1;
  static final int SINK = 0xF2;
  static final int NULL = 0xF3;

  static final int MAX_BYTES = 31;

  private static final int LINK_BITS = 0x0C;

  /** Little-endian, with the packet between 0 and the limit. A longer datagram shows as one. */
  final ByteBuffer bytes = ByteBuffer.allocate(MAX_BYTES + 1).order(ByteOrder.LITTLE_ENDIAN);

  /** Starts over with a header, to which the other methods append. */
  Packet begin(int route) {
    bytes.limit(0);
    return add(route | LINK_BITS);
  }

  /** Starts over with the first bytes of another packet, as most replies do. */
  Packet begin(Packet other, int length) {
    bytes.limit(0);
    return add(other.bytes.array(), 0, length);
  }

  Packet add(int value) {
    bytes.limit(length() + 1).put(length() - 1, (byte) value);
    return this;
  }

  Packet add(byte[] source, int from, int count) {
    bytes.limit(length() + count).put(length() - count, source, from, count);
    return this;
  }

  Packet copy() {
    return new Packet().begin(this, length());
  }

  int route() {
    return u8(0) & ~LINK_BITS;
  }

  /** With the header. */
  int length() {
    return bytes.limit();
  }

  /** The byte after the header, which on most ports names a command; -1 if there is none. */
  int command() {
    return length() > 1 ? u8(1) : -1;
  }

  int u8(int at) {
    return bytes.get(at) & 0xFF;
  }

  int u16(int at) {
    return bytes.getShort(at) & 0xFFFF;
  }

  double f32(int at) {
    return bytes.getFloat(at);
  }

  /** Whether so many floats in a row are all finite. */
  boolean isFinite(int at, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += f32(at + Float.BYTES * i);
    }
    return Double.isFinite(sum);
  }

  /** Whether it has another's route, and repeats so many bytes after the header. */
  boolean echoes(Packet request, int count) {
    return length() > count
        && route() == request.route()
        && Arrays.equals(bytes.array(), 1, 1 + count, request.bytes.array(), 1, 1 + count);
  }
}
