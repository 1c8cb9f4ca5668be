package space2time.drivers.mocap;

/**
 * Decodes NatNet's frame of data. A wrong layout gives believable nonsense, so a frame counts only
 * if every count fits and it ends exactly on its end mark.
 *
 * <pre>
 * i32 number | marker sets | other markers | rigid bodies | skeletons | assets (4.1)
 *   | labelled markers | force plates (2.9) | devices (2.11) | tail
 * section: i32 count | i32 bytes (4.1) | items
 * body:    i32 id | f32[3] position | f32[4] quaternion | markers (2.x) | f32 error | u16 flags (2.6)
 * tail:    f32 (2.x) | u32[2] timecode | f32 (2.6) or f64 seconds | u64[3] ticks (3.0)
 *   | u32[2] (4.1) | u16 flags (2.6) | i32 0
 * </pre>
 */
final class NatNetFrames {
  /** The first version of each layout, newest first. */
  private static final NatNetVersion[] LAYOUTS = {
    new NatNetVersion(4, 1),
    new NatNetVersion(3, 0),
    new NatNetVersion(2, 11),
    new NatNetVersion(2, 9),
    new NatNetVersion(2, 7),
    new NatNetVersion(2, 6),
    new NatNetVersion(2, 5)
  };

  private static final int BODY_BYTES = 38;
  private static final int MODELS_CHANGED = 2;
  private static final int EDIT_MODE = 4;
  private static final int LAYOUT_CHANGED = 8;

  private final MocapFrame frame;
  private int flags;

  NatNetFrames(MocapFrame frame) {
    this.frame = frame;
  }

  /**
   * Fills the frame, and returns whether the message was sound.
   *
   * @param ticksPerSecond of the server's clock, or 0 if that is unknown
   */
  boolean decode(Cursor in, NatNetVersion version, long ticksPerSecond) {
    int start = in.position();
    if (decodeExactly(in, version, ticksPerSecond)) {
      return true;
    }
    if (!version.atLeast(4, 4)) {
      return false;
    }
    // Later versions add to the end of a frame, and the sizes vouch for the bodies before that.
    in.restart(start);
    readThroughBodies(in, version);
    return in.isGood();
  }

  /** Fills the frame if exactly one known layout fits, for a server that has named no version. */
  boolean decodeAnyLayout(Cursor in) {
    int start = in.position();
    int fits = 0;
    NatNetVersion fitting = LAYOUTS[0];
    for (NatNetVersion layout : LAYOUTS) {
      if (decodeExactly(in, layout, 0)) {
        fits++;
        fitting = layout;
      }
      in.restart(start);
    }
    return fits == 1 && decodeExactly(in, fitting, 0);
  }

  /** Whether the last frame said that bodies were added, removed or renamed. */
  boolean modelsChanged() {
    return (flags & MODELS_CHANGED) != 0;
  }

  /** Whether the last frame said that the server has changed its version. */
  boolean layoutChanged() {
    return (flags & LAYOUT_CHANGED) != 0;
  }

  /** Converts ticks of the server's clock. */
  static long toNanos(long ticks, long ticksPerSecond) {
    double fractionS = (double) (ticks % ticksPerSecond) / (double) ticksPerSecond;
    return ticks / ticksPerSecond * 1_000_000_000L + (long) (fractionS * 1e9);
  }

  private boolean decodeExactly(Cursor in, NatNetVersion version, long ticksPerSecond) {
    readThroughBodies(in, version);
    if (version.atLeast(4, 1)) {
      skipSizedSections(in, version.atLeast(4, 5) ? 7 : 5);
    } else {
      skipPlainSections(in, version);
    }
    readTail(in, version, ticksPerSecond);
    in.require(in.i32() == 0 && in.remaining() == 0);
    return in.isGood();
  }

  private void readThroughBodies(Cursor in, NatNetVersion version) {
    flags = 0;
    frame.begin(in.i32(), version.atLeast(2, 6));
    if (version.atLeast(4, 1)) {
      skipSizedSections(in, 2);
    } else {
      for (int sets = in.count(5); sets > 0; sets--) {
        in.skipString();
        in.skipItems(12);
      }
      in.skipItems(12);
    }
    int bodies = in.count(BODY_BYTES);
    if (version.atLeast(4, 1)) {
      in.require(in.i32() == bodies * BODY_BYTES);
    }
    for (int body = 0; body < bodies; body++) {
      frame.ids[body] = in.i32();
      for (int i = 0; i < MocapFrame.POSE_SIZE; i++) {
        frame.poses[body * MocapFrame.POSE_SIZE + i] = in.f32();
      }
      frame.tracked[body] = readAfterPose(in, version);
    }
    frame.bodies = bodies;
  }

  /** Reads the rest of a body, and returns whether it is tracked. */
  private static boolean readAfterPose(Cursor in, NatNetVersion version) {
    if (!version.atLeast(3, 0)) {
      in.skipItems(20);
    }
    in.skip(4);
    return !version.atLeast(2, 6) || (in.u16() & 1) != 0;
  }

  private static void skipSizedSections(Cursor in, int sections) {
    for (int section = 0; section < sections; section++) {
      in.count(1);
      in.skipItems(1);
    }
  }

  private static void skipPlainSections(Cursor in, NatNetVersion version) {
    for (int skeletons = in.count(8); skeletons > 0; skeletons--) {
      in.skip(4);
      for (int bones = in.count(BODY_BYTES); bones > 0; bones--) {
        in.skip(32);
        readAfterPose(in, version);
      }
    }
    in.skipItems(version.atLeast(3, 0) ? 26 : version.atLeast(2, 6) ? 22 : 20);
    if (version.atLeast(2, 9)) {
      skipAnalogDevices(in);
    }
    if (version.atLeast(2, 11)) {
      skipAnalogDevices(in);
    }
  }

  private static void skipAnalogDevices(Cursor in) {
    for (int devices = in.count(8); devices > 0; devices--) {
      in.skip(4);
      for (int channels = in.count(4); channels > 0; channels--) {
        in.skipItems(4);
      }
    }
  }

  private void readTail(Cursor in, NatNetVersion version, long ticksPerSecond) {
    in.skip(version.atLeast(3, 0) ? 8 : 12);
    if (version.atLeast(2, 7)) {
      long sinceStartNs = (long) (in.f64() * 1e9);
      if (sinceStartNs > 0) {
        frame.stamp(sinceStartNs, sinceStartNs);
      }
    } else if (version.atLeast(2, 6)) {
      // A float cannot tell frames apart after a day.
      in.skip(4);
    }
    if (version.atLeast(3, 0)) {
      readTicks(in, ticksPerSecond);
    }
    in.skip(version.atLeast(4, 1) ? 8 : 0);
    flags = version.atLeast(2, 6) ? in.u16() : 0;
    frame.playback = (flags & EDIT_MODE) != 0;
  }

  /** USB cameras give no time of exposure, so the arrival of their images stands in for it. */
  private void readTicks(Cursor in, long ticksPerSecond) {
    long exposure = in.i64();
    long received = in.i64();
    long transmit = in.i64();
    if (ticksPerSecond > 0 && transmit > 0) {
      long taken = exposure > 0 ? exposure : received > 0 ? received : transmit;
      frame.stamp(
          toNanos(Math.min(taken, transmit), ticksPerSecond), toNanos(transmit, ticksPerSecond));
    }
  }
}
