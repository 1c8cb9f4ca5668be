package space2time.drivers.emulator;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Radio packets, first in and first out, each held until a given time. */
final class PacketQueue {
  static final int MAX_BYTES = 32;

  private final byte[] bytes;
  private final int[] lengths;
  private final long[] dueMs;
  private int first;
  private int size;

  PacketQueue(int capacity) {
    bytes = new byte[capacity * MAX_BYTES];
    lengths = new int[capacity];
    dueMs = new long[capacity];
  }

  /** A buffer for a packet, with room to read or write a number that runs past its end. */
  static ByteBuffer buffer() {
    return ByteBuffer.allocate(MAX_BYTES + Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Queues the bytes up to the limit; a full queue drops them. */
  void offer(ByteBuffer packet, long atMs) {
    if (!isFull()) {
      int slot = (first + size++) % lengths.length;
      lengths[slot] = Math.min(packet.limit(), MAX_BYTES);
      dueMs[slot] = atMs;
      packet.get(0, bytes, slot * MAX_BYTES, lengths[slot]);
    }
  }

  /** Replaces the buffer's content with the oldest packet, if that is due. */
  boolean poll(ByteBuffer packet, long nowMs) {
    if (size == 0 || dueMs[first] > nowMs) {
      return false;
    }
    packet.clear().put(bytes, first * MAX_BYTES, lengths[first]).flip();
    first = (first + 1) % lengths.length;
    size--;
    return true;
  }

  boolean isFull() {
    return size == lengths.length;
  }

  void clear() {
    size = 0;
  }
}
