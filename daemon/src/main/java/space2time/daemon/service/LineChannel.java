package space2time.daemon.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import org.jspecify.annotations.Nullable;

/** Lines of UTF-8 over a socket. One thread reads and writes; any may close. */
final class LineChannel implements Closeable {
  /** A longer line is delivered cut to this length, and its remainder is skipped. */
  static final int MAX_LINE_BYTES = 128 << 10;

  private final SocketChannel channel;
  private final ByteBuffer input = ByteBuffer.allocate(MAX_LINE_BYTES).limit(0);
  private boolean skipping;
  private volatile long heardAtNs = System.nanoTime();

  LineChannel(SocketChannel channel) {
    this.channel = channel;
  }

  /** The next line, or null once the peer has closed. A last line needs no line feed. */
  @Nullable String readLine() throws IOException {
    while (true) {
      int end = lineEnd();
      if (end >= 0 || input.remaining() == MAX_LINE_BYTES) {
        boolean wanted = !skipping;
        skipping = end < 0;
        String line = take(end < 0 ? input.limit() : end + 1);
        if (wanted) {
          return line;
        }
      } else {
        int read = channel.read(input.compact());
        input.flip();
        heardAtNs = System.nanoTime();
        if (read < 0) {
          return input.hasRemaining() && !skipping ? take(input.limit()) : null;
        }
      }
    }
  }

  /** Whether another whole line has already arrived. */
  boolean hasLine() {
    return lineEnd() >= 0;
  }

  void writeLine(String line) throws IOException {
    ByteBuffer output = ByteBuffer.wrap((line + "\n").getBytes(UTF_8));
    while (output.hasRemaining()) {
      channel.write(output);
    }
  }

  long heardAtNs() {
    return heardAtNs;
  }

  private int lineEnd() {
    for (int i = input.position(); i < input.limit(); i++) {
      if (input.get(i) == '\n') {
        return i;
      }
    }
    return -1;
  }

  private String take(int end) {
    String text = new String(input.array(), input.position(), end - input.position(), UTF_8);
    input.position(end);
    return text;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
