package space2time.journal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import space2time.filter.Method;
import space2time.filter.NetworkValue;
import space2time.filter.SafetyValues;
import space2time.filter.room.RoomValues;
import space2time.filter.site.Config;
import space2time.flight.TickField;

/**
 * Turns a {@link JournalRing}'s messages into a directory for each flight. Once the disk refuses a
 * record, the rest of that flight is only counted. Owned by the journal's thread; the getters are
 * for any.
 */
final class FlightFiles implements MessageHandler {
  private static final Logger LOG = LoggerFactory.getLogger(FlightFiles.class);
  private static final int VALUE_PIECE_BYTES = 128 << 10;
  private static final int MOTOR_OFFSET = TickField.MOTOR_THRUST.ordinal() * Double.BYTES;

  private final JournalDirectory directory;
  private final JournalRing ring;
  private final ObjectNode description;
  private final UnsafeBuffer valueFile;
  private final double neededBytes;
  private final int keepFlights;
  private boolean rehearse;
  private String trouble = "";

  private @Nullable QueueFile file;
  private long flight;
  private long lost;
  private boolean failed;
  private boolean flew;

  private volatile @Nullable Path latest;
  private volatile long writtenNs;
  private volatile long freeBytes;

  /** With {@code rehearse}, Chronicle's slow first opening is got over before any flight. */
  FlightFiles(
      JournalDirectory directory,
      Config config,
      Method method,
      SafetyValues values,
      JournalRing ring,
      boolean rehearse) {
    this.directory = directory;
    this.ring = ring;
    this.rehearse = rehearse;
    valueFile =
        new UnsafeBuffer(
            values instanceof NetworkValue n
                ? n.file().toBytes()
                : values instanceof RoomValues room ? room.toBytes() : new byte[0]);
    description = JournalHeader.describe(config, method, values, valueFile.capacity());
    neededBytes = config.get(JournalKeys.MIN_FREE_MB) * 1e6 + valueFile.capacity();
    keepFlights = config.get(JournalKeys.KEEP_FLIGHTS);
  }

  /** Whether the disk could take a flight. Logs each new reason that it could not. */
  boolean survey() {
    String found = "";
    try {
      if (!Files.isDirectory(directory.root())) {
        Files.createDirectories(directory.root());
      }
      freeBytes = directory.root().toFile().getUsableSpace();
      if (freeBytes < neededBytes) {
        found = "its disk has less than journal.min_free_mb free";
      } else if (!Files.isWritable(directory.root())) {
        found = "it is not writable";
      } else if (rehearse) {
        rehearse();
      }
    } catch (IOException | RuntimeException | InternalError e) {
      found = e.getClass().getSimpleName() + " on writing there";
    }
    if (!found.isEmpty() && !found.equals(trouble)) {
      LOG.warn("{} cannot take a journal, so take-off is refused: {}.", directory.root(), found);
    }
    trouble = found;
    return found.isEmpty();
  }

  private void rehearse() throws IOException {
    Path scratch = Files.createTempDirectory(directory.root(), ".rehearsal");
    try (QueueFile queue = create(scratch, Instant.now())) {
      queue.end(0);
    } finally {
      JournalDirectory.delete(scratch);
    }
    rehearse = false;
  }

  private QueueFile create(Path journal, Instant startedAt) throws IOException {
    byte[] header = JournalHeader.encode(description, startedAt);
    return new QueueFile(journal, startedAt.toEpochMilli(), new UnsafeBuffer(header));
  }

  @Override
  public void onMessage(int kind, MutableDirectBuffer body, int offset, int length) {
    try {
      switch (kind) {
        case Records.HEADER -> begin(body.getLong(offset), body.getLong(offset + Long.BYTES));
        case Records.END -> end(body.getLong(offset));
        default -> append(kind, body, offset, length);
      }
    } catch (IOException | RuntimeException | InternalError e) {
      // The JVM reports a fault in a memory map as an InternalError.
      LOG.error("Cannot write the journal in {}: {}", directory.root(), e.toString());
      failed = true;
      drop(kind, body, offset);
    }
  }

  private void begin(long startedAtMs, long flightNumber) throws IOException {
    flight = flightNumber;
    lost = 0;
    failed = false;
    flew = false;
    Instant startedAt = Instant.ofEpochMilli(startedAtMs);
    Path journal = directory.create(startedAt);
    latest = journal;
    QueueFile queue = create(journal, startedAt);
    file = queue;
    for (int at = 0; at < valueFile.capacity(); at += VALUE_PIECE_BYTES) {
      int length = Math.min(VALUE_PIECE_BYTES, valueFile.capacity() - at);
      queue.append(Records.VALUES, valueFile, at, length);
    }
  }

  private void append(int kind, DirectBuffer body, int offset, int length) throws IOException {
    if (kind == Records.EVENT) {
      writtenNs = body.getLong(offset + Records.EVENT_TIME_OFFSET);
    } else if (kind == Records.TICK) {
      flew |= body.getDouble(offset + MOTOR_OFFSET) > 0;
    }
    if (failed || file == null) {
      drop(kind, body, offset);
    } else {
      file.append(kind, body, offset, length);
    }
  }

  private void drop(int kind, DirectBuffer body, int offset) {
    lost += kind == Records.GAP ? body.getLong(offset) : 1;
    ring.dropOnDisk(flight, kind == Records.GAP ? 0 : 1);
  }

  private void end(long unmarked) throws IOException {
    Path journal = latest;
    if (file == null || journal == null) {
      return;
    }
    try (QueueFile queue = file) {
      file = null;
      queue.end(lost + unmarked);
    }
    if (!flew && lost + unmarked == 0) {
      latest = JournalDirectory.markUnflown(journal);
    } else if (keepFlights > 0) {
      directory.keepNewest(keepFlights);
    }
  }

  /** Closes a journal whose flight never ended, without an end mark. */
  void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      LOG.error("Cannot close the journal {}: {}", latest, e.toString());
    }
  }

  Optional<Path> latest() {
    return Optional.ofNullable(latest);
  }

  long writtenNs() {
    return writtenNs;
  }

  long freeBytes() {
    return freeBytes;
  }
}
