package space2time.drivers.link;

import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;

/** Hands packets from one thread to another, in order. Neither waits or allocates. */
final class PacketRing {
  private static final int SLOT_BYTES = 32;

  private final byte[] bytes;
  private final int[] lengths;
  private final AtomicLong written = new AtomicLong();
  private final AtomicLong read = new AtomicLong();

  PacketRing(int capacity) {
    bytes = new byte[capacity * SLOT_BYTES];
    lengths = new int[capacity];
  }

  /** The writer's call. Returns false if the ring is full. */
  boolean offer(ByteBuffer packet) {
    long count = written.getPlain();
    if (count - read.getAcquire() == lengths.length) {
      return false;
    }
    int slot = (int) (count % lengths.length);
    lengths[slot] = Math.min(packet.limit(), SLOT_BYTES);
    packet.get(0, bytes, slot * SLOT_BYTES, lengths[slot]);
    written.setRelease(count + 1);
    return true;
  }

  /** Copies the oldest packet and leaves it in place. This and the rest are the reader's calls. */
  boolean peek(ByteBuffer packet) {
    long count = read.getPlain();
    if (count == written.getAcquire()) {
      return false;
    }
    int slot = (int) (count % lengths.length);
    packet.clear().put(bytes, slot * SLOT_BYTES, lengths[slot]).flip();
    return true;
  }

  /** Drops the packet that {@link #peek} gave. */
  void remove() {
    read.setRelease(read.getPlain() + 1);
  }

  void clear() {
    read.setRelease(written.getAcquire());
  }
}
