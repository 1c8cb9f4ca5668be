package space2time.drivers.mocap;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

/**
 * The real-time protocol of Qualisys Track Manager, on its little-endian port.
 *
 * <pre>
 * packet: u32 size, with this header | u32 type | text, data or u8 event
 * </pre>
 */
final class QualisysSource extends StreamSource {
  private static final int HEADER_BYTES = 8;
  private static final int ERROR = 0;
  private static final int COMMAND = 1;
  private static final int XML = 2;
  private static final int DATA = 3;
  private static final int EVENT = 6;
  private static final int LAST_TYPE = 255;
  private static final int CONNECTED = 1;
  private static final int CAPTURE_STARTED = 3;
  private static final int PLAYBACK_STARTED = 8;
  private static final int PLAYBACK_STOPPED = 9;
  private static final int SETTINGS_CHANGED = 11;

  /** Newest first. The 6D component is alike in all of them. */
  private static final List<String> VERSIONS = List.of("1.25", "1.22", "1.19", "1.15", "1.10");

  private enum Step {
    GREETING,
    VERSION,
    STREAMING
  }

  private Step step = Step.GREETING;
  private boolean playback;
  private volatile String version = VERSIONS.get(0);
  private volatile String refusal = "";

  QualisysSource(ByteStream stream, Sink sink) {
    super(stream, ByteOrder.LITTLE_ENDIAN, sink);
  }

  @Override
  void onConnected() {
    step = Step.GREETING;
    playback = false;
    names = Map.of();
  }

  @Override
  int messageBytes(Cursor header) {
    if (header.remaining() < HEADER_BYTES) {
      return INCOMPLETE;
    }
    int size = header.i32();
    int type = header.i32();
    return size < HEADER_BYTES || type < 0 || type > LAST_TYPE ? GARBAGE : size;
  }

  @Override
  boolean onMessage(Cursor in, long nowNs) {
    in.skip(4);
    switch (in.i32()) {
      case ERROR -> onError(in.text(in.remaining()));
      case COMMAND -> onReply();
      case XML -> {
        Map<Integer, String> decoded = QualisysBodies.names(in.text(in.remaining()));
        in.require(decoded != null);
        names = decoded == null ? Map.of() : decoded;
      }
      case DATA -> {
        if (QualisysBodies.decodeFrame(in, frame)) {
          frame.playback = playback;
          refusal = "";
          sink.onFrame(frame, nowNs);
        }
      }
      case EVENT -> onEvent(in.u8());
      default -> {
        // "No more data" shows as silence, and the other types are never asked for.
      }
    }
    return in.isGood();
  }

  @Override
  public String server() {
    return "Qualisys RT " + version;
  }

  @Override
  String setUpAdvice() {
    return "start QTM, and check the firewall and the port, which is QTM's base port plus 1";
  }

  @Override
  public String adviceWithoutFrames() {
    return (refusal.isEmpty() ? "" : "it says '" + refusal + "'; ")
        + "start a preview in QTM, with Calculate 6DOF on for real time";
  }

  private void onReply() {
    if (step == Step.GREETING) {
      step = Step.VERSION;
      offer(VERSIONS.get(0));
    } else if (step == Step.VERSION) {
      step = Step.STREAMING;
      // The answer is the last event, which tells a recording from live data.
      send("GetState");
      subscribe();
    }
  }

  private void onError(String text) {
    refusal = text.substring(0, Math.min(text.length(), 200));
    int next = VERSIONS.indexOf(version) + 1;
    if (step == Step.VERSION && next < VERSIONS.size()) {
      refusal = "";
      offer(VERSIONS.get(next));
    }
  }

  private void onEvent(int event) {
    boolean starts = event == CONNECTED || event == CAPTURE_STARTED || event == PLAYBACK_STARTED;
    if (starts || event == PLAYBACK_STOPPED) {
      playback = event == PLAYBACK_STARTED;
    }
    if (step == Step.STREAMING && (starts || event == SETTINGS_CHANGED)) {
      if (event == SETTINGS_CHANGED) {
        // Bodies are known by their place, which may now be another's.
        names = Map.of();
      }
      subscribe();
    }
  }

  private void offer(String wanted) {
    version = wanted;
    send("Version " + wanted);
  }

  private void subscribe() {
    send("GetParameters 6D");
    send("StreamFrames AllFrames 6D");
  }

  private void send(String command) {
    byte[] text = (command + "\0").getBytes(StandardCharsets.US_ASCII);
    int size = HEADER_BYTES + text.length;
    ByteBuffer packet = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    stream.write(packet.putInt(size).putInt(COMMAND).put(text).flip());
  }
}
