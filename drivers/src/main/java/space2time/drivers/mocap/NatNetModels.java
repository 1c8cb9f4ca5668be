package space2time.drivers.mocap;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads the rigid bodies' names from NatNet's model definitions.
 *
 * <pre>
 * i32 count | count x (i32 type | i32 bytes (4.1) | definition)
 * body: str name | i32 id | i32 parent | f32[3] offset | markers (3.0) | their names (4.0)
 * </pre>
 */
final class NatNetModels {
  private static final int MARKER_SET = 0;
  private static final int RIGID_BODY = 1;
  private static final int SKELETON = 2;
  private static final int FORCE_PLATE = 3;
  private static final int DEVICE = 4;
  private static final int CAMERA = 5;

  private NatNetModels() {}

  /** The names by streaming id, or null if the message is malformed. */
  static @Nullable Map<Integer, String> decode(Cursor in, NatNetVersion version) {
    Map<Integer, String> names = new HashMap<>();
    boolean sized = version.atLeast(4, 1);
    for (int entries = in.count(4); entries > 0 && in.isGood(); entries--) {
      int type = in.i32();
      int size = sized ? in.count(1) : 0;
      int start = in.position();
      if (type == RIGID_BODY) {
        String name = in.string();
        names.put(in.i32(), name);
      }
      if (sized) {
        in.skip((long) start + size - in.position());
      } else if (!skipRest(in, type, version)) {
        break;
      }
    }
    return in.isGood() ? Map.copyOf(names) : null;
  }

  /** Returns false for an unknown type, whose end cannot be found. */
  private static boolean skipRest(Cursor in, int type, NatNetVersion version) {
    switch (type) {
      case RIGID_BODY -> skipBodyAfterId(in, version);
      case MARKER_SET -> {
        in.skipString();
        skipStrings(in, in.count(1));
      }
      case SKELETON -> {
        in.skipString();
        in.skip(4);
        for (int bones = in.count(21); bones > 0; bones--) {
          in.skipString();
          in.skip(4);
          skipBodyAfterId(in, version);
        }
      }
      case FORCE_PLATE, DEVICE -> {
        if (!version.atLeast(3, 0)) {
          return false;
        }
        in.skip(4);
        skipStrings(in, type == DEVICE ? 2 : 1);
        in.skip(type == DEVICE ? 8 : 652);
        skipStrings(in, in.count(1));
      }
      case CAMERA -> {
        in.skipString();
        in.skip(28);
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  private static void skipBodyAfterId(Cursor in, NatNetVersion version) {
    in.skip(16);
    int markers = version.atLeast(3, 0) ? in.count(16) : 0;
    in.skip(16L * markers);
    skipStrings(in, version.atLeast(4, 0) ? markers : 0);
  }

  private static void skipStrings(Cursor in, int count) {
    for (int i = 0; i < count; i++) {
      in.skipString();
    }
  }
}
