package space2time.drivers.mocap;

import java.util.Map;

/**
 * One protocol's conversation with a server. One thread polls it; any may call the methods that
 * describe it.
 */
interface MocapSource {
  /** The most messages that one poll handles. */
  int MAX_MESSAGES_PER_POLL = 256;

  /** A server that has been silent for this long is gone. */
  long SERVER_TIMEOUT_NS = 3_000_000_000L;

  /** Where a source delivers. */
  interface Sink {
    void onFrame(MocapFrame frame, long nowNs);

    /** The server's clock read {@code serverNs} at some moment since our {@code sentNs}. */
    void onEcho(long sentNs, long serverNs);

    void onBadPacket();
  }

  /** Handles what has arrived and sends what is due. Returns the number of messages handled. */
  int poll(long nowNs);

  /** Whether a server that speaks the protocol has been heard lately. */
  boolean hasServer(long nowNs);

  /** The bodies' names by id. The map never changes; a new one takes its place. */
  Map<Integer, String> names();

  /** The server's program and protocol version, as far as they are known. */
  String server();

  /** What to do about a server that does not answer. */
  String adviceWithoutServer();

  /** What to do about a server that sends no frames. */
  String adviceWithoutFrames();

  void close();
}
