package space2time.drivers.mocap;

/**
 * The rigid bodies of one frame, in the server's axes. A VRPN frame is one report of one body. The
 * thread that polls the client owns it.
 */
public final class MocapFrame {
  /** More than fit in a datagram. */
  static final int MAX_BODIES = 2048;

  /** Position x, y, z and quaternion x, y, z, w. */
  static final int POSE_SIZE = 7;

  final int[] ids = new int[MAX_BODIES];
  final double[] poses = new double[MAX_BODIES * POSE_SIZE];
  final boolean[] tracked = new boolean[MAX_BODIES];
  long number;
  int bodies;
  boolean reportsTracking;

  /** Whether the server is playing a recording. */
  boolean playback;

  /** Whether the next two, which are on the server's clock, are known. If not, they are 0. */
  boolean stamped;

  long exposureNs;
  long transmitNs;

  MocapFrame() {}

  /** The server's frame number. VRPN has none, so its reports are counted. */
  public long number() {
    return number;
  }

  /** How many bodies there are. The methods below take an index less than this. */
  public int bodies() {
    return bodies;
  }

  /** NatNet's streaming id, VRPN's sender id, or the place in Qualisys's list counted from 1. */
  public int id(int body) {
    return ids[body];
  }

  /** Component 0, 1 or 2 of the position, in metres unless the server scales it. */
  public double position(int body, int axis) {
    return poses[body * POSE_SIZE + axis];
  }

  /** Component 0 to 3 of the quaternion, in the order x, y, z, w. */
  public double quaternion(int body, int component) {
    return poses[body * POSE_SIZE + 3 + component];
  }

  /** False if the server marks the body as lost. */
  public boolean isTracked(int body) {
    return tracked[body];
  }

  /** Whether the protocol marks every lost body. VRPN and NatNet 2.5 do not. */
  public boolean reportsTracking() {
    return reportsTracking;
  }

  void begin(long frameNumber, boolean withTracking) {
    number = frameNumber;
    reportsTracking = withTracking;
    bodies = 0;
    playback = false;
    stamped = false;
    exposureNs = 0;
    transmitNs = 0;
  }

  void stamp(long serverExposureNs, long serverTransmitNs) {
    stamped = true;
    exposureNs = serverExposureNs;
    transmitNs = serverTransmitNs;
  }

  /** The index of the body with this id, or -1 if there is none or more than one. */
  int indexOf(int id) {
    int found = -1;
    for (int body = 0; body < bodies; body++) {
      if (ids[body] == id) {
        if (found >= 0) {
          return -1;
        }
        found = body;
      }
    }
    return found;
  }
}
