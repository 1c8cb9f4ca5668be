package space2time.bench;

import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import space2time.flight.TickRecord;

/** Asks a daemon for what its live page asks, about as often. */
final class PageWatcher {
  private static final long POLL_MS = 80;
  private static final int POLLS_PER_STATUS = 12;
  private static final int ROW_BYTES = (1 + TickRecord.FIELDS.size()) * Double.BYTES;

  private PageWatcher() {}

  static void watch(URI page, double seconds) throws IOException, InterruptedException {
    long endNs = System.nanoTime() + Math.round(1e9 * seconds);
    long lastTick = 0;
    for (int poll = 0; System.nanoTime() - endNs < 0; poll++) {
      ByteBuffer rows = get(page, "/feed/ticks?after=" + lastTick);
      if (rows.hasRemaining()) {
        lastTick = (long) rows.getDouble(rows.limit() - ROW_BYTES);
      }
      get(page, "/feed/safe-set");
      if (poll % POLLS_PER_STATUS == 0) {
        get(page, "/feed/status");
      }
      Thread.sleep(POLL_MS);
    }
  }

  private static ByteBuffer get(URI page, String path) throws IOException {
    try (InputStream in =
        page.resolve(path).toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      return ByteBuffer.wrap(in.readAllBytes()).order(ByteOrder.LITTLE_ENDIAN);
    }
  }
}
