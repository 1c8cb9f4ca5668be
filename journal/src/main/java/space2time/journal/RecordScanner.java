package space2time.journal;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Walks the {@link Records} of a Chronicle queue file, checking each.
 *
 * <p>It follows Chronicle's framing with plain reads. Chronicle's own tailer maps the file, so a
 * cut or damaged one can fault or stall it, and it cannot say at which byte.
 *
 * <pre>
 * | u32: bit 31 unfinished, bit 30 Chronicle's own, bits 0-29 length | bytes | zeros to 4n
 * </pre>
 */
final class RecordScanner implements Closeable {
  private static final int UNFINISHED = 1 << 31;
  private static final int CHRONICLES_OWN = 1 << 30;
  private static final int LENGTH_MASK = CHRONICLES_OWN - 1;
  private static final int FRAME_BYTES = Integer.BYTES;

  /** A search for intact records after a break considers only ones this short, to stay linear. */
  private static final int MAX_SEARCHED_BYTES = 1024;

  private final FileChannel channel;
  private final long size;
  private final CRC32C crc = new CRC32C();
  private final ByteBuffer window =
      ByteBuffer.allocate(2 * Records.MAX_BYTES).order(ByteOrder.LITTLE_ENDIAN).limit(0);
  private final ByteBuffer body = window.duplicate().order(ByteOrder.LITTLE_ENDIAN);
  private long windowStart;
  private long position;
  private long next;
  private int sequence;
  private int kind;
  private @Nullable String damage;

  RecordScanner(Path file) throws IOException {
    channel = FileChannel.open(file);
    size = channel.size();
  }

  /** Moves to the next record; false at the end of the intact ones. */
  boolean next() throws IOException {
    while (true) {
      position = next;
      int frame = load(position, FRAME_BYTES) ? window.getInt(index(position)) : 0;
      int length = frame & LENGTH_MASK;
      if (frame == 0 || (frame & UNFINISHED) != 0 || position + FRAME_BYTES + length > size) {
        // This is how a killed writer or a short copy leaves a file, unless more follows.
        if (intactRecordFollows() && !finishedMeanwhile(frame)) {
          damage = "a record's length is wrong, and intact records follow it";
        }
        return false;
      }
      next = (position + FRAME_BYTES + length + 3) & ~3L;
      if ((frame & CHRONICLES_OWN) == 0) {
        return accept(length);
      }
    }
  }

  private boolean accept(int length) throws IOException {
    if (!intact(position, length)) {
      damage = "a record's checksum is wrong";
      return false;
    }
    int start = index(position) + FRAME_BYTES;
    int found = window.getInt(start + Records.SEQUENCE_OFFSET);
    if (found != sequence) {
      damage = "record " + found + " stands where record " + sequence + " belongs";
      return false;
    }
    sequence++;
    kind = window.get(start + Records.KIND_OFFSET);
    body.limit(start + length).position(start + Records.BODY_OFFSET);
    return true;
  }

  private boolean intactRecordFollows() throws IOException {
    for (long at = position + FRAME_BYTES; load(at, FRAME_BYTES); at += FRAME_BYTES) {
      int length = window.getInt(index(at));
      if (length <= MAX_SEARCHED_BYTES && intact(at, length)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a running daemon has since completed the record that looked unfinished. */
  private boolean finishedMeanwhile(int frame) throws IOException {
    window.limit(0);
    return load(position, FRAME_BYTES) && window.getInt(index(position)) != frame;
  }

  private boolean intact(long at, int length) throws IOException {
    if (length < Records.BODY_OFFSET
        || length > Records.MAX_BYTES
        || !load(at, FRAME_BYTES + length)) {
      return false;
    }
    int start = index(at) + FRAME_BYTES;
    return window.getInt(start) == Records.checksum(crc, window.array(), start, length);
  }

  /** Brings a range into the window; false if the file ends first. */
  private boolean load(long at, int length) throws IOException {
    if (at + length > size) {
      return false;
    }
    if (at < windowStart || at + length > windowStart + window.limit()) {
      windowStart = at;
      window.clear();
      int read;
      do {
        read = channel.read(window, at + window.position());
      } while (read > 0);
      window.flip();
    }
    return at + length <= windowStart + window.limit();
  }

  private int index(long at) {
    return (int) (at - windowStart);
  }

  int kind() {
    return kind;
  }

  /** The present record's body, valid until {@link #next}. */
  ByteBuffer body() {
    return body;
  }

  /** Where in the file the present record, or the break, begins. */
  long position() {
    return position;
  }

  /** Why {@link #next} returned false, if the file is damaged rather than just at its end. */
  @Nullable String damage() {
    return damage;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
