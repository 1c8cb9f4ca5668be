package space2time.drivers.emulator;

import java.nio.ByteBuffer;

/** Datagrams on their way. They leave by their due times, so a later one can overtake. */
final class DelayLine {
  private final byte[] bytes;
  private final int slotBytes;
  private final int[] lengths;
  private final long[] dueMs;

  /** The slots in use, soonest first, and then the free ones. */
  private final int[] order;

  private int size;

  DelayLine(int capacity, int slotBytes) {
    this.slotBytes = slotBytes;
    bytes = new byte[capacity * slotBytes];
    lengths = new int[capacity];
    dueMs = new long[capacity];
    order = new int[capacity];
    for (int i = 0; i < capacity; i++) {
      order[i] = i;
    }
  }

  /** Takes the bytes up to the limit; a full line drops them, as a socket's buffer would. */
  void offer(ByteBuffer datagram, long atMs) {
    if (size == order.length) {
      return;
    }
    int slot = order[size];
    int place = size++;
    while (place > 0 && dueMs[order[place - 1]] > atMs) {
      order[place] = order[place - 1];
      place--;
    }
    order[place] = slot;
    dueMs[slot] = atMs;
    lengths[slot] = datagram.limit();
    datagram.get(0, bytes, slot * slotBytes, datagram.limit());
  }

  /** Replaces the buffer's content with the next datagram that is due. */
  boolean poll(ByteBuffer datagram, long nowMs) {
    int slot = order[0];
    if (size == 0 || dueMs[slot] > nowMs) {
      return false;
    }
    datagram.clear().put(bytes, slot * slotBytes, lengths[slot]).flip();
    System.arraycopy(order, 1, order, 0, --size);
    order[size] = slot;
    return true;
  }
}
