package space2time.drivers.mocap;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/**
 * Reads a message that may be garbage. A read past the end gives zero and marks the message as bad,
 * so a decoder checks once, at its end, and nothing is thrown or allocated.
 */
final class Cursor {
  private final ByteBuffer bytes;
  private int at;
  private int end;
  private boolean failed;

  Cursor(ByteBuffer bytes) {
    this.bytes = bytes;
  }

  /** Starts on the message between two offsets of the buffer. */
  Cursor over(int start, int limit) {
    at = start;
    end = limit;
    failed = false;
    return this;
  }

  /** Starts again at an earlier {@link #position}. */
  void restart(int position) {
    over(position, end);
  }

  int position() {
    return at;
  }

  int remaining() {
    return end - at;
  }

  boolean isGood() {
    return !failed;
  }

  void require(boolean holds) {
    if (!holds) {
      failed = true;
      at = end;
    }
  }

  /** Moves on, and returns whether there were that many bytes. */
  boolean skip(long count) {
    require(count >= 0 && count <= remaining());
    at += failed ? 0 : (int) count;
    return !failed;
  }

  int u8() {
    return skip(1) ? Byte.toUnsignedInt(bytes.get(at - 1)) : 0;
  }

  int u16() {
    return skip(2) ? Short.toUnsignedInt(bytes.getShort(at - 2)) : 0;
  }

  int i32() {
    return skip(4) ? bytes.getInt(at - 4) : 0;
  }

  long i64() {
    return skip(8) ? bytes.getLong(at - 8) : 0;
  }

  double f32() {
    return Float.intBitsToFloat(i32());
  }

  double f64() {
    return Double.longBitsToDouble(i64());
  }

  /** A count of items, which must fit in what is left if each takes at least so many bytes. */
  int count(int itemBytes) {
    int count = i32();
    require(count >= 0 && (long) count * itemBytes <= remaining());
    return failed ? 0 : count;
  }

  /** Skips a count and that many items of one size. */
  void skipItems(int itemBytes) {
    skip((long) count(itemBytes) * itemBytes);
  }

  /** Skips a string and its NUL. */
  void skipString() {
    skip(textLength(remaining()) + 1L);
  }

  /** A string that ends in NUL. */
  String string() {
    return text(textLength(remaining()) + 1);
  }

  /** The text in a field of this size, up to its first NUL. */
  String text(int fieldBytes) {
    byte[] text = new byte[textLength(Math.min(fieldBytes, remaining()))];
    bytes.get(at, text);
    skip(fieldBytes);
    return new String(text, StandardCharsets.UTF_8);
  }

  private int textLength(int most) {
    int length = 0;
    while (length < most && bytes.get(at + length) != 0) {
      length++;
    }
    return length;
  }
}
