package space2time.daemon.service;

import java.io.ByteArrayOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/**
 * A stream that never makes its writers wait. A thread of its own passes their lines on. While the
 * reader does not keep up, as behind a full pipe or after Ctrl-S, lines are dropped and counted.
 */
final class NonBlockingOutput extends OutputStream {
  private static final int MAX_LINES = 2048;
  private static final int MAX_LINE_BYTES = 8 << 10;
  private static final long DRAIN_LIMIT_NS = 500_000_000;
  private static final long DRAIN_PAUSE_NS = 2_000_000;

  private final OutputStream target;
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private final BlockingQueue<byte[]> lines = new LinkedBlockingQueue<>();
  private final AtomicInteger unwritten = new AtomicInteger();
  private final AtomicInteger dropped = new AtomicInteger();

  NonBlockingOutput(OutputStream target) {
    this.target = target;
    Thread writer = new Thread(this::passOn, "log");
    writer.setDaemon(true);
    writer.start();
  }

  /** Puts one in place of {@link System#err}, where the log and the libraries write, for good. */
  static void replaceStandardError() {
    NonBlockingOutput output = new NonBlockingOutput(new FileOutputStream(FileDescriptor.err));
    System.setErr(new PrintStream(output, false, StandardCharsets.UTF_8));
    Runtime.getRuntime().addShutdownHook(new Thread(output::drain, "log-drain"));
  }

  @Override
  public synchronized void write(int value) {
    line.write(value);
    if (value != '\n' && line.size() < MAX_LINE_BYTES) {
      return;
    }
    if (unwritten.get() < MAX_LINES) {
      unwritten.incrementAndGet();
      lines.add(line.toByteArray());
    } else {
      dropped.incrementAndGet();
    }
    line.reset();
  }

  @Override
  public synchronized void write(byte[] bytes, int offset, int length) {
    for (int i = offset; i < offset + length; i++) {
      write(bytes[i]);
    }
  }

  /** Gives the lines that are waiting half a second to get out. */
  void drain() {
    long endNs = System.nanoTime() + DRAIN_LIMIT_NS;
    while (unwritten.get() > 0 && System.nanoTime() - endNs < 0) {
      LockSupport.parkNanos(DRAIN_PAUSE_NS);
    }
  }

  private void passOn() {
    try {
      while (true) {
        pass(lines.take());
        int lost = lines.isEmpty() ? dropped.getAndSet(0) : 0;
        if (lost > 0) {
          String note = "WARN " + lost + " lines of this log were dropped while nothing read it\n";
          pass(note.getBytes(StandardCharsets.UTF_8));
        }
        unwritten.decrementAndGet();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void pass(byte[] bytes) {
    try {
      target.write(bytes);
    } catch (IOException e) {
      // The reader has gone, and there is nowhere else to say so.
    }
  }
}
