package space2time.drivers.mocap;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import space2time.drivers.io.Datagrams;
import space2time.drivers.io.Deadline;

/**
 * OptiTrack's NatNet. Each datagram is {@code u16 id | u16 length | payload}, little-endian.
 * Nothing waits for an answer: frames are taken whenever they come, and what is missing is asked
 * for again.
 */
final class NatNetSource implements MocapSource {
  private static final int CONNECT = 0;
  private static final int SERVER_INFO = 1;
  private static final int REQUEST = 2;
  private static final int RESPONSE = 3;
  private static final int REQUEST_MODELS = 4;
  private static final int MODELS = 5;
  private static final int FRAME = 7;
  private static final int DISCONNECT = 9;
  private static final int KEEP_ALIVE = 10;
  private static final int ECHO_REQUEST = 12;
  private static final int ECHO_RESPONSE = 13;
  private static final int HEADER_BYTES = 4;
  private static final long RETRY_NS = 500_000_000;
  private static final long KEEP_ALIVE_NS = 1_000_000_000;
  private static final long ECHO_NS = 250_000_000;
  private static final long SLIP_NS = 5_000_000;
  private static final int MAX_SLIPS = 4;

  /** Our name, two versions, "all data", and a wanted layout of zeros, which means the newest. */
  private static final byte[] CONNECT_PAYLOAD = connectPayload();

  private static final byte[] MODE_REQUEST = "CurrentMode\0".getBytes(StandardCharsets.US_ASCII);

  private final Datagrams commands;
  private final NatNetDataPort dataPort;
  private final Sink sink;
  private final ByteBuffer received = buffer(1 << 16);
  private final ByteBuffer request = buffer(HEADER_BYTES + CONNECT_PAYLOAD.length);
  private final Cursor in = new Cursor(received);
  private final MocapFrame frame = new MocapFrame();
  private final NatNetFrames frames = new NatNetFrames(frame);
  private final Deadline serverGone = new Deadline();
  private final Deadline framesGone = new Deadline();
  private final Deadline nextConnect = new Deadline();
  private final Deadline nextModels = new Deadline();
  private final Deadline nextKeepAlive = new Deadline();
  private final Deadline nextEcho = new Deadline();
  private final Deadline nextMode = new Deadline();
  private long echoOffsetNs;
  private int slips;
  private boolean editFlag;
  private boolean saysLive;
  private boolean wantsInfo = true;
  private boolean wantsModels;
  private int[] namedIds = {};
  private volatile @Nullable NatNetServerInfo info;
  private volatile Map<Integer, String> names = Map.of();
  private volatile boolean undecodable;

  NatNetSource(Datagrams commands, NatNetDataPort dataPort, Sink sink) {
    this.commands = commands;
    this.dataPort = dataPort;
    this.sink = sink;
  }

  @Override
  public int poll(long nowNs) {
    int handled = 0;
    while (handled < MAX_MESSAGES_PER_POLL
        && (commands.receive(received) || dataPort.receive(received))) {
      handled++;
      if (!handle(nowNs)) {
        sink.onBadPacket();
      }
    }
    if (info != null && !hasServer(nowNs)) {
      // The next server may be another version, with other bodies.
      info = null;
      wantsInfo = true;
      undecodable = false;
      setNames(Map.of());
    }
    sendWhatIsDue(nowNs);
    return handled;
  }

  @Override
  public boolean hasServer(long nowNs) {
    return !serverGone.hasPassed(nowNs);
  }

  @Override
  public Map<Integer, String> names() {
    return names;
  }

  @Override
  public String server() {
    NatNetServerInfo known = info;
    return known == null
        ? "NatNet, version not announced"
        : known.program() + ", NatNet " + known.version();
  }

  @Override
  public String adviceWithoutServer() {
    String problem = commands.problem();
    return (problem.isEmpty() ? "" : problem + "; ")
        + "enable NatNet in Motive's streaming settings, set its Local Interface to this address,"
        + " and check the command port and the firewall";
  }

  @Override
  public String adviceWithoutFrames() {
    return undecodable
        ? "its frames do not have the layout of that version; NatNet 2.5 to 4.3 can be read"
        : dataPort.advice(info);
  }

  @Override
  public void close() {
    if (info != null && !dataPort.isMulticast()) {
      send(begin(DISCONNECT));
    }
    commands.close();
    dataPort.close();
  }

  private void sendWhatIsDue(long nowNs) {
    NatNetServerInfo known = info;
    boolean starved = framesGone.hasPassed(nowNs);
    if ((wantsInfo || starved) && nextConnect.tick(nowNs, RETRY_NS)) {
      if (starved) {
        dataPort.listen(known);
      }
      send(begin(CONNECT).put(CONNECT_PAYLOAD));
    }
    if (!hasServer(nowNs)) {
      return;
    }
    if (known != null && wantsModels && nextModels.tick(nowNs, RETRY_NS)) {
      send(begin(REQUEST_MODELS));
    }
    if (editFlag && nextMode.tick(nowNs, RETRY_NS)) {
      send(begin(REQUEST).put(MODE_REQUEST));
    }
    if (!dataPort.isMulticast() && nextKeepAlive.tick(nowNs, KEEP_ALIVE_NS)) {
      send(begin(KEEP_ALIVE));
    }
    if (known != null && known.ticksPerSecond() > 0 && nextEcho.tick(nowNs, ECHO_NS)) {
      send(begin(ECHO_REQUEST).putLong(nowNs));
    }
  }

  /** Returns whether the datagram was sound. */
  private boolean handle(long nowNs) {
    in.over(0, received.limit());
    int id = in.u16();
    int length = in.u16();
    if (!in.isGood() || length > in.remaining()) {
      return false;
    }
    in.over(HEADER_BYTES, HEADER_BYTES + length);
    return switch (id) {
      case SERVER_INFO -> onServerInfo(nowNs);
      case MODELS -> onModels();
      case FRAME -> onFrame(nowNs);
      case ECHO_RESPONSE -> onEcho();
      case RESPONSE -> onMode();
      default -> true;
    };
  }

  private boolean onServerInfo(long nowNs) {
    NatNetServerInfo announced = NatNetServerInfo.decode(in);
    if (announced == null) {
      return false;
    }
    info = announced;
    wantsInfo = false;
    slips = 0;
    wantsModels = true;
    serverGone.set(nowNs, SERVER_TIMEOUT_NS);
    if (dataPort.isMulticast()) {
      dataPort.listen(announced);
    }
    return true;
  }

  private boolean onModels() {
    NatNetServerInfo known = info;
    if (known == null) {
      return true;
    }
    Map<Integer, String> decoded = NatNetModels.decode(in, known.version());
    if (decoded != null) {
      wantsModels = false;
      setNames(decoded);
    }
    return decoded != null;
  }

  private boolean onFrame(long nowNs) {
    NatNetServerInfo known = info;
    undecodable =
        !(known == null
            ? frames.decodeAnyLayout(in)
            : frames.decode(in, known.version(), known.ticksPerSecond()));
    serverGone.set(nowNs, SERVER_TIMEOUT_NS);
    if (undecodable) {
      return false;
    }
    framesGone.set(nowNs, RETRY_NS);
    editFlag = frame.playback;
    saysLive &= editFlag;
    frame.playback = editFlag && !saysLive;
    wantsInfo |= frames.layoutChanged();
    wantsModels |= frames.modelsChanged();
    for (int body = 0; body < frame.bodies; body++) {
      wantsModels |= Arrays.binarySearch(namedIds, frame.ids[body]) < 0;
    }
    sink.onFrame(frame, nowNs);
    return true;
  }

  private boolean onEcho() {
    NatNetServerInfo known = info;
    long sentNs = in.i64();
    long ticks = in.i64();
    if (in.isGood() && known != null && known.ticksPerSecond() > 0) {
      long serverNs = NatNetFrames.toNanos(ticks, known.ticksPerSecond());
      // A clock that keeps running away from ours has another rate than the one announced.
      boolean slipped = Math.abs(serverNs - sentNs - echoOffsetNs) > SLIP_NS;
      slips = slipped ? slips + 1 : 0;
      wantsInfo |= slips > MAX_SLIPS;
      echoOffsetNs = serverNs - sentNs;
      sink.onEcho(sentNs, serverNs);
    }
    return in.isGood();
  }

  /**
   * The vendor's header and its sample read a frame's edit flag in opposite senses, so while that
   * is set the server is asked, and may overrule it. This is the only request, so any response is
   * its.
   */
  private boolean onMode() {
    saysLive = in.remaining() == 4 && in.i32() == 0;
    return true;
  }

  private void setNames(Map<Integer, String> decoded) {
    names = decoded;
    namedIds = decoded.keySet().stream().mapToInt(Integer::intValue).sorted().toArray();
  }

  private ByteBuffer begin(int id) {
    return request.clear().putShort((short) id).putShort((short) 0);
  }

  private void send(ByteBuffer message) {
    commands.send(message.putShort(2, (short) (message.position() - HEADER_BYTES)).flip());
  }

  private static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocateDirect(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static byte[] connectPayload() {
    byte[] version = {4, 3, 0, 0};
    return ByteBuffer.allocate(256 + 4 + 4 + 1 + 4)
        .put("space2time".getBytes(StandardCharsets.US_ASCII))
        .put(256, version)
        .put(260, version)
        .array();
  }
}
