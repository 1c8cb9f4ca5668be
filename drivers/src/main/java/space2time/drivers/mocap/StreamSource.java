package space2time.drivers.mocap;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import space2time.drivers.io.Deadline;

/**
 * A protocol over TCP. It cuts the stream into messages, and connects afresh when the connection
 * ends, falls silent or loses its framing.
 */
abstract class StreamSource implements MocapSource {
  /** No message may be longer. */
  static final int MAX_MESSAGE_BYTES = 1 << 20;

  /** From {@link #messageBytes}: the header is not complete. */
  static final int INCOMPLETE = 0;

  /** From {@link #messageBytes}: these bytes begin no message. */
  static final int GARBAGE = -1;

  private static final long RETRY_NS = 250_000_000;
  private static final long CONNECT_TIMEOUT_NS = 1_000_000_000;

  /** Shorter than the server's time-out, so that a server that is merely idle stays present. */
  private static final long SILENCE_NS = 2_000_000_000;

  final ByteStream stream;
  final Sink sink;
  final MocapFrame frame = new MocapFrame();
  volatile Map<Integer, String> names = Map.of();

  private final ByteBuffer received;
  private final Cursor in;
  private final Deadline nextAttempt = new Deadline();
  private final Deadline silent = new Deadline();
  private final Deadline serverGone = new Deadline();
  private boolean connected;
  private int start;
  private volatile boolean foreign;

  StreamSource(ByteStream stream, ByteOrder order, Sink sink) {
    this.stream = stream;
    this.sink = sink;
    received = ByteBuffer.allocateDirect(MAX_MESSAGE_BYTES).order(order);
    in = new Cursor(received);
  }

  /** Forgets the last connection, and opens the conversation. */
  abstract void onConnected();

  /** The length of the message that begins here, {@link #INCOMPLETE} or {@link #GARBAGE}. */
  abstract int messageBytes(Cursor header);

  /** Handles one whole message, and returns whether it was sound. */
  abstract boolean onMessage(Cursor message, long nowNs);

  /** Where to enable the server. */
  abstract String setUpAdvice();

  @Override
  public final int poll(long nowNs) {
    if (!stream.isConnected()) {
      if (connected) {
        hangUp(nowNs);
      }
      if (nextAttempt.tick(nowNs, CONNECT_TIMEOUT_NS)) {
        stream.open();
      }
      return 0;
    }
    if (!connected) {
      connected = true;
      start = 0;
      received.clear();
      silent.set(nowNs, SILENCE_NS);
      onConnected();
    }
    if (start > 0) {
      received.limit(received.position()).position(start).compact();
      start = 0;
    }
    stream.read(received);
    int handled = handleMessages(nowNs);
    if (handled == 0 && silent.hasPassed(nowNs)) {
      hangUp(nowNs);
    }
    return handled;
  }

  @Override
  public final boolean hasServer(long nowNs) {
    return !serverGone.hasPassed(nowNs);
  }

  @Override
  public final Map<Integer, String> names() {
    return names;
  }

  @Override
  public final String adviceWithoutServer() {
    String problem = foreign ? "what answers there speaks another protocol" : stream.problem();
    return (problem.isEmpty() ? "" : problem + "; ") + setUpAdvice();
  }

  @Override
  public final void close() {
    stream.close();
  }

  private int handleMessages(long nowNs) {
    int handled = 0;
    while (handled < MAX_MESSAGES_PER_POLL) {
      int bytes = messageBytes(in.over(start, received.position()));
      foreign = bytes == GARBAGE || bytes > MAX_MESSAGE_BYTES || (foreign && bytes == INCOMPLETE);
      if (bytes == GARBAGE || bytes > MAX_MESSAGE_BYTES) {
        sink.onBadPacket();
        hangUp(nowNs);
        break;
      } else if (bytes == INCOMPLETE || bytes > received.position() - start) {
        break;
      }
      start += bytes;
      handled++;
      if (onMessage(in.over(start - bytes, start), nowNs)) {
        silent.set(nowNs, SILENCE_NS);
        serverGone.set(nowNs, SERVER_TIMEOUT_NS);
      } else {
        sink.onBadPacket();
      }
    }
    return handled;
  }

  private void hangUp(long nowNs) {
    stream.close();
    connected = false;
    nextAttempt.set(nowNs, RETRY_NS);
  }
}
