package space2time.journal;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.config.BadInputException;
import space2time.filter.site.Config;
import space2time.flight.Recorder;

/**
 * Writes a journal for each flight, on a thread of its own.
 *
 * <pre>
 * control thread - {@link JournalRing} - journal thread - {@link FlightFiles} - {@link QueueFile}
 * </pre>
 */
public final class JournalWriter implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(JournalWriter.class);

  /** Over a minute of one drone's flight at 50 Hz, and eight seconds at 1 kHz. Swarms get more. */
  private static final int RING_BYTES = 4 << 20;

  private static final long IDLE_PAUSE_NS = 4_000_000;
  private static final long SURVEY_PERIOD_NS = 500_000_000;
  private static final long CLOSE_LIMIT_MS = 15_000;

  private final JournalRing ring;
  private final FlightFiles files;
  private final SafetyValues values;
  private final Thread thread = new Thread(this::work, "journal");
  private final CompletableFuture<Boolean> surveyed = new CompletableFuture<>();
  private volatile boolean closing;

  private JournalWriter(
      Path root, Config config, Method method, SafetyValues values, boolean lossless) {
    try {
      if (!Files.isWritable(Files.createDirectories(root))) {
        throw new AccessDeniedException(root.toString());
      }
    } catch (IOException e) {
      throw BadInputException.cannot("keep journals", root, e);
    }
    ring =
        new JournalRing(
            RING_BYTES * Integer.highestOneBit((config.drones().size() + 2) / 3), lossless);
    files = new FlightFiles(new JournalDirectory(root), config, method, values, ring, !lossless);
    this.values = GpuAnswers.tap(values, ring);
  }

  /** For a flight in real time: a slow disk loses records, and never delays the caller. */
  public static JournalWriter realTime(
      Path root, Config config, Method method, SafetyValues values) {
    return new JournalWriter(root, config, method, values, false).start();
  }

  /** For a flight in simulated time: the caller waits for the disk. */
  public static JournalWriter simulated(
      Path root, Config config, Method method, SafetyValues values) {
    return new JournalWriter(root, config, method, values, true).start();
  }

  private JournalWriter start() {
    thread.setDaemon(true);
    thread.start();
    surveyed.join();
    return this;
  }

  /** What the pipeline records to. */
  public Recorder recorder() {
    return ring;
  }

  /** What the pipeline must query: the function given, with a GPU's answers journaled as well. */
  public SafetyValues values() {
    return values;
  }

  /** The journal that was begun last. Its name is final once the flight has been written. */
  public Optional<Path> latest() {
    return files.latest();
  }

  /** How far the file is behind the flight, in flight time. */
  public double lagS() {
    return ring.isEmpty() ? 0 : Math.max(0, ring.newestEventNs() - files.writtenNs()) / 1e9;
  }

  /** Records that a full or slow disk has cost since the start. */
  public long lostRecords() {
    return ring.dropped();
  }

  /** Free space on the journals' disk, as last surveyed. */
  public long freeBytes() {
    return files.freeBytes();
  }

  private void work() {
    try {
      long surveyAtNs = System.nanoTime();
      while (!closing || !ring.isEmpty()) {
        if (System.nanoTime() - surveyAtNs >= 0) {
          ring.diskReady(files.survey());
          surveyed.complete(true);
          surveyAtNs = System.nanoTime() + SURVEY_PERIOD_NS;
        }
        if (ring.drain(files) == 0) {
          LockSupport.parkNanos(IDLE_PAUSE_NS);
        }
      }
      files.close();
    } finally {
      ring.abandon();
      surveyed.complete(false);
    }
  }

  /** Writes what is waiting. Close the pipeline first. Gives up on a disk that has stalled. */
  @Override
  public void close() {
    closing = true;
    try {
      thread.join(CLOSE_LIMIT_MS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (thread.isAlive()) {
      LOG.warn("The disk has stalled, so the last journal may be cut short.");
    }
  }
}
