package space2time.daemon.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** Systemd's end of sd_notify: a real Unix datagram socket. */
final class NotifySocket implements AutoCloseable {
  interface Calls extends Library {
    int socket(int domain, int type, int protocol) throws LastErrorException;

    int bind(int socket, byte[] address, int length) throws LastErrorException;

    long recv(int socket, byte[] buffer, long length, int flags);

    int close(int socket);
  }

  private final Calls libc = Native.load("c", Calls.class);
  private final int socket = libc.socket(Libc.AF_UNIX, Libc.SOCK_DGRAM, 0);
  private final List<String> messages = new ArrayList<>();
  private boolean closed;

  /** Binds to a path, or after {@code @} to an abstract name. */
  NotifySocket(String name) {
    byte[] path = name.replace('@', '\0').getBytes(UTF_8);
    ByteBuffer address = ByteBuffer.allocate(2 + path.length).order(ByteOrder.nativeOrder());
    libc.bind(socket, address.putShort((short) Libc.AF_UNIX).put(path).array(), address.capacity());
    // The kernel queues only a few datagrams.
    Thread reader =
        new Thread(
            () -> {
              while (receive()) {
                LockSupport.parkNanos(20_000_000);
              }
            });
    reader.setDaemon(true);
    reader.start();
  }

  private synchronized boolean receive() {
    byte[] buffer = new byte[4096];
    while (!closed) {
      long length = libc.recv(socket, buffer, buffer.length, Libc.MSG_DONTWAIT);
      if (length < 0) {
        return true;
      }
      messages.add(new String(buffer, 0, (int) length, UTF_8));
    }
    return false;
  }

  /** All that has arrived. */
  synchronized List<String> messages() {
    receive();
    return List.copyOf(messages);
  }

  @Override
  public synchronized void close() {
    closed = true;
    libc.close(socket);
  }
}
