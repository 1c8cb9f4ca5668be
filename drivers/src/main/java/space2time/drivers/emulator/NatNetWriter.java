package space2time.drivers.emulator;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Encodes a NatNet server's messages in the layout of the version in {@link Faults}. Each method
 * replaces the content of a little-endian buffer and leaves it ready to read.
 *
 * <pre>
 * | u16 id | u16 payload length | payload |
 * </pre>
 */
final class NatNetWriter {
  static final int MAX_BYTES = 10_000;
  static final long TICKS_PER_MS = 10_000;

  private static final byte[] APPLICATION =
      Arrays.copyOf("space2time emulator".getBytes(StandardCharsets.UTF_8), 256);
  private static final int MAX_NAME_BYTES = 64;
  private static final int BODY_BYTES = 38;
  private static final int MAX_FRAME_BYTES_WITHOUT_BODIES = 160;
  private static final int DATA_PORT = 1511;
  private static final short MODEL_LIST_CHANGED = 2;

  private final Faults faults;
  private final Cameras cameras;
  private int streamedNames;

  NatNetWriter(Faults faults, Cameras cameras) {
    this.faults = faults;
    this.cameras = cameras;
    streamedNames = hashOfNames();
  }

  /** No version's frame is longer. */
  int maxFrameBytes() {
    return MAX_FRAME_BYTES_WITHOUT_BODIES + cameras.bodies() * (BODY_BYTES + Integer.BYTES);
  }

  static ByteBuffer buffer() {
    return ByteBuffer.allocate(MAX_BYTES).order(ByteOrder.LITTLE_ENDIAN);
  }

  static ByteBuffer begin(ByteBuffer out, int id) {
    return out.clear().putShort((short) id).putShort((short) 0);
  }

  static void end(ByteBuffer out) {
    out.flip().putShort(2, (short) (out.limit() - 4));
  }

  void serverInfo(ByteBuffer out) {
    begin(out, 1).put(APPLICATION).putInt(1);
    out.put((byte) faults.natNetMajor).put((byte) faults.natNetMinor).putShort((short) 0);
    if (since(3, 0)) {
      out.putLong(1000 * TICKS_PER_MS).putShort((short) DATA_PORT).put((byte) 0).putInt(0);
    }
    end(out);
  }

  void definitions(ByteBuffer out) {
    begin(out, 5).putInt(cameras.bodies());
    for (int i = 0; i < cameras.bodies(); i++) {
      define(out, cameras.name(i).getBytes(StandardCharsets.UTF_8), cameras.id(i));
    }
    end(out);
  }

  void frame(ByteBuffer out, int number, long exposureTicks, long transmitTicks) {
    begin(out, 7).putInt(number);
    emptySections(out, 2);
    out.putInt(cameras.bodies());
    if (since(4, 1)) {
      out.putInt(cameras.bodies() * BODY_BYTES);
    }
    for (int i = 0; i < cameras.bodies(); i++) {
      body(out, cameras.id(i), cameras.pose(i), cameras.isTracked(i));
    }
    // Skeletons and labelled markers; then force plates, devices and assets as they were added.
    emptySections(out, since(4, 1) ? 5 : since(2, 11) ? 4 : since(2, 9) ? 3 : 2);
    double seconds = exposureTicks / (1000.0 * TICKS_PER_MS);
    if (!since(3, 0)) {
      out.putFloat((float) seconds);
    }
    out.putLong(0);
    if (since(2, 7)) {
      out.putDouble(seconds);
    } else if (since(2, 6)) {
      out.putFloat((float) seconds);
    }
    if (since(3, 0)) {
      out.putLong(exposureTicks).putLong(transmitTicks - TICKS_PER_MS).putLong(transmitTicks);
    }
    if (since(4, 1)) {
      out.putLong(0);
    }
    int names = hashOfNames();
    if (since(2, 6)) {
      out.putShort(names == streamedNames ? 0 : MODEL_LIST_CHANGED);
    }
    streamedNames = names;
    end(out.putInt(0));
  }

  private int hashOfNames() {
    int hash = 0;
    for (int i = 0; i < cameras.bodies(); i++) {
      hash = 31 * hash + cameras.name(i).hashCode();
    }
    return hash;
  }

  private void define(ByteBuffer out, byte[] name, int id) {
    out.putInt(1);
    int sizeAt = out.position();
    if (since(4, 1)) {
      out.putInt(0);
    }
    out.put(name, 0, Math.min(name.length, MAX_NAME_BYTES)).put((byte) 0);
    out.putInt(id).putInt(-1).putFloat(0).putFloat(0).putFloat(0);
    if (since(4, 2)) {
      out.putFloat(0).putFloat(0).putFloat(0).putFloat(1);
    }
    if (since(3, 0)) {
      out.putInt(0);
    }
    if (since(4, 1)) {
      out.putInt(sizeAt, out.position() - sizeAt - Integer.BYTES);
    }
  }

  private void body(ByteBuffer out, int id, double[] pose, boolean tracked) {
    out.putInt(id);
    for (double value : pose) {
      out.putFloat((float) value);
    }
    if (!since(3, 0)) {
      out.putInt(0);
    }
    out.putFloat(tracked ? 0.0003f : 0);
    if (since(2, 6)) {
      out.putShort((short) (tracked ? 1 : 0));
    }
  }

  private void emptySections(ByteBuffer out, int count) {
    for (int i = 0; i < (since(4, 1) ? 2 * count : count); i++) {
      out.putInt(0);
    }
  }

  private boolean since(int major, int minor) {
    return faults.natNetMajor > major
        || (faults.natNetMajor == major && faults.natNetMinor >= minor);
  }
}
