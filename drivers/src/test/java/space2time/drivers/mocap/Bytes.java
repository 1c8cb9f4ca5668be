package space2time.drivers.mocap;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Random;

/** Writes the messages of the mock servers. */
final class Bytes {
  private final ByteBuffer buffer = ByteBuffer.allocate(4096);

  private Bytes(ByteOrder order) {
    buffer.order(order);
  }

  static Bytes little() {
    return new Bytes(ByteOrder.LITTLE_ENDIAN);
  }

  static Bytes big() {
    return new Bytes(ByteOrder.BIG_ENDIAN);
  }

  /** The message cut short, with bytes or a count overwritten, or with more behind it. */
  static byte[] mangle(byte[] message, Random random) {
    byte[] copy = message.clone();
    int[] counts = {-1, 0, 1, 1000, 0x0AAAAAAB, Integer.MAX_VALUE, Integer.MIN_VALUE};
    switch (random.nextInt(4)) {
      case 0 -> copy = Arrays.copyOf(copy, random.nextInt(copy.length + 8));
      case 1 -> copy[random.nextInt(copy.length)] ^= (byte) (1 << random.nextInt(8));
      case 2 ->
          ByteBuffer.wrap(copy)
              .order(random.nextBoolean() ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN)
              .putInt(random.nextInt(copy.length - 3), counts[random.nextInt(counts.length)]);
      default -> {
        for (int i = 0; i < 8; i++) {
          copy[random.nextInt(copy.length)] = (byte) random.nextInt();
        }
      }
    }
    return copy;
  }

  Bytes u16(int value) {
    buffer.putShort((short) value);
    return this;
  }

  Bytes i32(int... values) {
    Arrays.stream(values).forEach(buffer::putInt);
    return this;
  }

  Bytes i64(long... values) {
    Arrays.stream(values).forEach(buffer::putLong);
    return this;
  }

  Bytes f32(double... values) {
    Arrays.stream(values).forEach(value -> buffer.putFloat((float) value));
    return this;
  }

  Bytes f64(double... values) {
    Arrays.stream(values).forEach(buffer::putDouble);
    return this;
  }

  Bytes string(String text) {
    return raw((text + "\0").getBytes(StandardCharsets.UTF_8));
  }

  Bytes raw(byte... bytes) {
    buffer.put(bytes);
    return this;
  }

  /** Bytes that no decoder should care about, and that are not zero. */
  Bytes filler(int count) {
    for (int i = 0; i < count; i++) {
      buffer.put((byte) 0xA5);
    }
    return this;
  }

  int size() {
    return buffer.position();
  }

  byte[] array() {
    return Arrays.copyOf(buffer.array(), size());
  }
}
