package space2time.journal;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.zip.CRC32C;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.RollCycles;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import net.openhft.chronicle.wire.DocumentContext;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Appends {@link Records} to a new Chronicle queue of one file. Owned by the journal's thread.
 *
 * <p>Chronicle writes through a memory map, where a full disk is a bus error. So zeros are written
 * ahead of it with ordinary calls, which fail with an exception while there is still room to end
 * the journal properly.
 *
 * <p>A disk that stalls also blocks a write to the map, and the thread then keeps the JVM from
 * reaching a safepoint, which stops every other thread at the next one. In a system call it would
 * not. So each page that Chronicle is about to touch is first rewritten with an ordinary call,
 * which is where the thread then waits.
 */
final class QueueFile implements Closeable {
  private static final int BLOCK_BYTES = 4 << 20;
  private static final int INDEX_COUNT = 512;

  /** Each of Chronicle's indexes keeps a block mapped. At this spacing, one lasts for weeks. */
  private static final int INDEX_SPACING = 1 << 20;

  private static final int PAGE_BYTES = 4096;

  /** Room for Chronicle's next index, a gap mark and the end mark. */
  private static final int MARGIN_BYTES = 32 << 10;

  private static final int RESERVE_STEP_BYTES = 64 << 10;

  /** Records that follow each other within this time share one look at the disk. */
  private static final long GUARD_PERIOD_NS = 200_000;

  static {
    // The writer watches the free space itself.
    System.setProperty("chronicle.disk.monitor.disable", "true");
  }

  private final SingleChronicleQueue queue;
  private final ExcerptAppender appender;
  private final FileChannel channel;
  private final FileChannel metadata;
  private final ByteBuffer zeros = ByteBuffer.allocateDirect(RESERVE_STEP_BYTES);
  private final byte[] bytes = new byte[Records.MAX_BYTES];
  private final UnsafeBuffer record = new UnsafeBuffer(bytes);
  private final CRC32C crc = new CRC32C();
  private final ByteBuffer oneByte = ByteBuffer.allocateDirect(1);
  private long guardedNs = System.nanoTime() - GUARD_PERIOD_NS;
  private int sequence;
  private long writtenTo;
  private long reservedTo;

  /** Creates the queue in an empty directory, with {@code header} as its first record. */
  QueueFile(Path directory, long startedAtMs, DirectBuffer header) throws IOException {
    queue =
        SingleChronicleQueueBuilder.binary(directory)
            .rollCycle(RollCycles.FAST_DAILY)
            .timeProvider(() -> startedAtMs) // A clock that stands still never rolls the file.
            .blockSize(BLOCK_BYTES)
            .indexCount(INDEX_COUNT)
            .indexSpacing(INDEX_SPACING)
            .build();
    try {
      appender = queue.createAppender();
      write(Records.HEADER, header, 0, header.capacity());
      reservedTo = writtenTo;
      channel = open(appender.currentFile().toPath());
      metadata = open(directory.resolve(SingleChronicleQueue.QUEUE_METADATA_FILE));
    } catch (IOException | RuntimeException e) {
      queue.close();
      throw e;
    }
  }

  private static FileChannel open(Path file) throws IOException {
    return FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE);
  }

  void append(int kind, DirectBuffer body, int offset, int length) throws IOException {
    while (reservedTo < writtenTo + length + MARGIN_BYTES) {
      reservedTo += channel.write(zeros.clear(), reservedTo);
    }
    if (System.nanoTime() - guardedNs >= GUARD_PERIOD_NS) {
      // The queue's write lock, its write position, and the record's two ends.
      rewrite(metadata, 0);
      rewrite(channel, 0);
      rewrite(channel, writtenTo);
      rewrite(channel, writtenTo + Records.BODY_OFFSET + length);
      guardedNs = System.nanoTime();
    }
    write(kind, body, offset, length);
  }

  private void rewrite(FileChannel file, long position) throws IOException {
    file.read(oneByte.clear(), position);
    file.write(oneByte.flip(), position);
  }

  /** Writes the end mark, after a gap mark if records were lost. Works on a full disk. */
  void end(long lostRecords) {
    UnsafeBuffer count = new UnsafeBuffer(new byte[Long.BYTES]);
    if (lostRecords > 0) {
      count.putLong(0, lostRecords);
      write(Records.GAP, count, 0, Long.BYTES);
    }
    write(Records.END, count, 0, 0);
  }

  private void write(int kind, DirectBuffer body, int offset, int length) {
    int size = Records.BODY_OFFSET + length;
    record.putInt(Records.SEQUENCE_OFFSET, sequence);
    record.putByte(Records.KIND_OFFSET, (byte) kind);
    record.putBytes(Records.BODY_OFFSET, body, offset, length);
    record.putInt(0, Records.checksum(crc, bytes, 0, size));
    Bytes<?> mapped;
    try (DocumentContext excerpt = appender.writingDocument()) {
      mapped = excerpt.wire().bytes();
      mapped.write(bytes, 0, size);
    }
    // Closing the excerpt may have put an index after it.
    writtenTo = mapped.writePosition();
    sequence++;
  }

  /** Gives back the unused space, and waits until the journal is on the disk. */
  @Override
  public void close() throws IOException {
    try (channel;
        metadata) {
      appender.close();
      queue.close();
      channel.truncate((writtenTo / PAGE_BYTES + 2) * PAGE_BYTES);
      channel.force(true);
    }
  }
}
