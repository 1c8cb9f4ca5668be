package space2time.drivers.emulator;

import java.nio.ByteBuffer;

/**
 * Finds a drone's own entry in a packet of several drones' poses.
 *
 * <pre>
 * positions | 62 |      up to 4 of (u8 id, i16 x, y, z in mm)                 |
 * poses     | 61 | 09 | up to 2 of (u8 id, i16 x, y, z in mm, u32 quaternion) |
 * </pre>
 */
final class PackedPoses {
  private PackedPoses() {}

  /** Writes f32 x, y, z and, of a full pose, qx, qy, qz, qw; false if the id is absent. */
  static boolean unpack(ByteBuffer packet, int length, boolean full, byte id, ByteBuffer pose) {
    int size = full ? 11 : 7;
    for (int at = full ? 2 : 1; at + size <= length; at += size) {
      if (packet.get(at) == id) {
        pose.clear();
        for (int axis = 0; axis < 3; axis++) {
          pose.putFloat(packet.getShort(at + 1 + 2 * axis) / 1000f);
        }
        if (full) {
          expand(packet.getInt(at + 7), pose);
        }
        return true;
      }
    }
    return false;
  }

  /** Two bits name the largest component; each other one has a sign and 9 bits up to 1 / √2. */
  private static void expand(int bits, ByteBuffer pose) {
    int largest = bits >>> 30;
    int shift = 30;
    double rest = 1;
    for (int i = 0; i < 4; i++) {
      if (i != largest) {
        shift -= 10;
        double value = (bits >> shift & 511) / (511 * Math.sqrt(2));
        rest -= value * value;
        pose.putFloat(12 + 4 * i, (float) ((bits >> shift & 512) == 0 ? value : -value));
      }
    }
    pose.putFloat(12 + 4 * largest, (float) Math.sqrt(Math.max(0, rest)));
  }
}
