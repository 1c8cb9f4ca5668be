package space2time.drivers.mocap;

import org.jspecify.annotations.Nullable;

/**
 * The answer to connect.
 *
 * <pre>
 * char[256] program | u8[4] its version | u8[4] NatNet version
 * from 3.0: u64 ticks per second | u16 data port | u8 multicast | u8[4] group
 * </pre>
 *
 * @param ticksPerSecond 0 if not given
 * @param dataPort 0 if not given
 * @param group empty unless the server says that it streams by multicast
 */
record NatNetServerInfo(
    String program, NatNetVersion version, long ticksPerSecond, int dataPort, String group) {
  private static final int CONNECTION_BYTES = 15;

  /** Returns null if the message is malformed. */
  static @Nullable NatNetServerInfo decode(Cursor in) {
    String program = in.text(256) + " " + in.u8() + "." + in.u8();
    in.skip(2);
    NatNetVersion version = new NatNetVersion(in.u8(), in.u8());
    in.skip(2);
    if (!in.isGood() || version.major() == 0) {
      return null;
    }
    if (!version.atLeast(3, 0) || in.remaining() < CONNECTION_BYTES) {
      return new NatNetServerInfo(program, version, 0, 0, "");
    }
    long ticksPerSecond = Math.max(0, in.i64());
    int dataPort = in.u16();
    boolean multicast = in.u8() != 0;
    String group = in.u8() + "." + in.u8() + "." + in.u8() + "." + in.u8();
    return new NatNetServerInfo(program, version, ticksPerSecond, dataPort, multicast ? group : "");
  }
}
