package space2time.drivers.mocap;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * VRPN trackers over TCP alone, as Vicon Tracker and Motive serve them. Big-endian. A body is a
 * sender; of a sender with several sensors, it is the lowest.
 *
 * <pre>
 * cookie:  "vrpn: ver. 07.38  0", padded to 24 bytes, once each way
 * message: u32 length | i32 s | i32 us | i32 sender | i32 type | u32 | payload, padded to 8
 * name:    u32 length | text; the sender field holds the id that it names
 * pose:    i32 sensor | i32 | f64[3] position | f64[4] quaternion
 * </pre>
 */
final class VrpnSource extends StreamSource {
  private static final String COOKIE = "vrpn: ver. 07.38  0";
  private static final int COOKIE_MAJOR_BYTES = 14;
  private static final int HEADER_BYTES = 24;
  private static final int SENDER_NAME = -1;
  private static final int TYPE_NAME = -2;
  private static final String POSE_TYPE = "vrpn_Tracker Pos_Quat";
  private static final int POSE_BYTES = 64;

  /** VRPN's own limits on the number of senders and the length of a name. */
  private static final int MAX_SENDERS = 2000;

  private static final int MAX_NAME_BYTES = 100;

  private final String[] senders = new String[MAX_SENDERS];

  /** The lowest sensor that each sender has reported; the largest int before its first pose. */
  private final int[] sensors = new int[MAX_SENDERS];

  private boolean greeted;
  private int poseType;
  private long reports;
  private volatile String version = "";

  VrpnSource(ByteStream stream, Sink sink) {
    super(stream, ByteOrder.BIG_ENDIAN, sink);
  }

  @Override
  void onConnected() {
    greeted = false;
    poseType = -1;
    names = Map.of();
    Arrays.fill(senders, "");
    Arrays.fill(sensors, Integer.MAX_VALUE);
    stream.write(
        ByteBuffer.wrap(Arrays.copyOf(COOKIE.getBytes(StandardCharsets.US_ASCII), HEADER_BYTES)));
  }

  @Override
  int messageBytes(Cursor header) {
    if (header.remaining() < HEADER_BYTES) {
      return INCOMPLETE;
    } else if (!greeted) {
      String major = header.text(COOKIE_MAJOR_BYTES);
      return major.equals(COOKIE.substring(0, COOKIE_MAJOR_BYTES)) ? HEADER_BYTES : GARBAGE;
    }
    int length = header.i32();
    return length < HEADER_BYTES || length > MAX_MESSAGE_BYTES ? GARBAGE : (length + 7) & ~7;
  }

  @Override
  boolean onMessage(Cursor in, long nowNs) {
    if (!greeted) {
      greeted = true;
      in.skip(COOKIE.indexOf('0'));
      version = " " + in.text(5);
      return true;
    }
    int payloadBytes = in.i32() - HEADER_BYTES;
    long stampNs = Integer.toUnsignedLong(in.i32()) * 1_000_000_000L + in.i32() * 1000L;
    int sender = in.i32();
    int type = in.i32();
    in.skip(4);
    if (type == TYPE_NAME || type == SENDER_NAME) {
      int nameBytes = in.count(1);
      in.require(nameBytes <= MAX_NAME_BYTES && sender >= 0 && sender < MAX_SENDERS);
      String name = in.text(nameBytes);
      if (in.isGood()) {
        onName(type, sender, name);
      }
    } else if (type >= 0 && type == poseType) {
      in.require(payloadBytes == POSE_BYTES && sender >= 0 && sender < MAX_SENDERS);
      if (in.isGood()) {
        onPose(in, sender, stampNs, nowNs);
      }
    }
    return in.isGood();
  }

  @Override
  public String server() {
    return "VRPN" + version;
  }

  @Override
  String setUpAdvice() {
    return "start Vicon Tracker, or enable VRPN in Motive's streaming settings, and check the port"
        + " and the firewall";
  }

  @Override
  public String adviceWithoutFrames() {
    return "VRPN reports only bodies that are tracked; enable the body, and put it in view";
  }

  private void onName(int type, int id, String name) {
    if (type == SENDER_NAME) {
      senders[id] = name;
      if (sensors[id] != Integer.MAX_VALUE) {
        publishName(id);
      }
    } else if (name.equals(POSE_TYPE)) {
      poseType = id;
    }
  }

  private void onPose(Cursor in, int sender, long stampNs, long nowNs) {
    int sensor = in.i32();
    if (sensor > sensors[sender]) {
      return;
    } else if (sensor < sensors[sender]) {
      sensors[sender] = sensor;
      publishName(sender);
    }
    in.skip(4);
    frame.begin(reports++, false);
    if (stampNs != 0) {
      frame.stamp(stampNs, stampNs);
    }
    for (int i = 0; i < MocapFrame.POSE_SIZE; i++) {
      frame.poses[i] = in.f64();
    }
    frame.ids[0] = sender;
    // Motive's Zero When Untracked.
    frame.tracked[0] = frame.poses[0] != 0 || frame.poses[1] != 0 || frame.poses[2] != 0;
    frame.bodies = 1;
    sink.onFrame(frame, nowNs);
  }

  /** Only senders of poses are bodies; a server has others, such as "VRPN Control". */
  private void publishName(int sender) {
    if (!senders[sender].isEmpty()) {
      Map<Integer, String> more = new HashMap<>(names);
      more.put(sender, senders[sender]);
      names = Map.copyOf(more);
    }
  }
}
