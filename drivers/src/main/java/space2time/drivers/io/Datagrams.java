package space2time.drivers.io;

import java.nio.ByteBuffer;

/**
 * Unreliable datagrams to and from one peer: a UDP socket, or the emulator. No call blocks or
 * throws; a network error is a lost datagram. Owned by one thread.
 */
public interface Datagrams extends AutoCloseable {
  /** Sends the remaining bytes as one datagram. */
  void send(ByteBuffer datagram);

  /** Replaces the buffer's content with the next datagram, ready to read; false if none waits. */
  boolean receive(ByteBuffer datagram);

  /** Why the local end cannot be opened, or an empty string. Any thread may ask. */
  default String problem() {
    return "";
  }

  @Override
  void close();
}
