package space2time.journal.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.zip.CRC32;
import org.agrona.ExpandableArrayBuffer;

/** A growing run of MCAP's little-endian field types. */
final class McapBytes {
  private final ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
  private int size;

  McapBytes u8(int value) {
    buffer.putByte(size++, (byte) value);
    return this;
  }

  McapBytes u16(int value) {
    return u8(value).u8(value >> 8);
  }

  McapBytes u32(long value) {
    return u16((int) value).u16((int) (value >> 16));
  }

  McapBytes u64(long value) {
    return u32(value).u32(value >> 32);
  }

  McapBytes string(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return u32(bytes.length).raw(bytes);
  }

  McapBytes raw(byte[] bytes) {
    buffer.putBytes(size, bytes);
    size += bytes.length;
    return this;
  }

  McapBytes raw(McapBytes other) {
    buffer.putBytes(size, other.array(), 0, other.size);
    size += other.size;
    return this;
  }

  /** A map or an array: its length in bytes, then its entries. */
  McapBytes sized(McapBytes entries) {
    return u32(entries.size).raw(entries);
  }

  McapBytes record(int opcode, McapBytes body) {
    return u8(opcode).u64(body.size).raw(body);
  }

  long crc() {
    CRC32 crc = new CRC32();
    crc.update(array(), 0, size);
    return crc.getValue();
  }

  /** The backing array, of which the first {@link #size} bytes count. */
  byte[] array() {
    return buffer.byteArray();
  }

  int size() {
    return size;
  }

  void clear() {
    size = 0;
  }
}
