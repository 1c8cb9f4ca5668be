package space2time.journal;

import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.agrona.concurrent.AtomicBuffer;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;
import space2time.filter.ValueSample;
import space2time.filter.room.Queries;
import space2time.flight.FlightEvent;
import space2time.flight.Recorder;
import space2time.flight.TickRecord;

/**
 * Carries record bodies from the control thread, which calls the {@link Recorder} methods, to the
 * journal's thread, which calls {@link #drain}. A record that finds the ring full is dropped, and a
 * gap mark goes before the next one that fits.
 *
 * <p>Messages have the kinds and bodies of {@link Records}, but for two. HEADER holds only the wall
 * time in ms and the flight's number, and END the records lost since the last gap mark.
 */
final class JournalRing implements Recorder {
  /** Kept free for END, so that a flight whose HEADER got through is always closed. */
  private static final int SPARE_BYTES = 4096;

  private static final long LOSSLESS_PAUSE_NS = 500_000;
  private static final int DRAIN_LIMIT = 4096;

  private final OneToOneRingBuffer ring;
  private final AtomicBuffer buffer;
  private final boolean lossless;
  private final AtomicLong dropped = new AtomicLong();
  private final AtomicLong newestEventNs = new AtomicLong();
  private volatile boolean diskReady;
  private volatile boolean abandoned;
  private volatile long failedFlight = -1;

  private long flight;
  private boolean inFlight;
  private boolean recording;
  private boolean lost;
  private long unmarked;

  /** A lossless ring waits for room, which suits simulated time only. */
  JournalRing(int capacityBytes, boolean lossless) {
    int length = capacityBytes + RingBufferDescriptor.TRAILER_LENGTH;
    this.buffer = new UnsafeBuffer(ByteBuffer.allocateDirect(length));
    this.ring = new OneToOneRingBuffer(buffer);
    this.lossless = lossless;
  }

  @Override
  public void begin() {
    recording = diskReady && hasRoom();
    inFlight = true;
    lost = false;
    unmarked = 0;
    flight++;
    if (recording) {
      int at = claim(Records.HEADER, 2 * Long.BYTES);
      recording = at >= 0;
      if (recording) {
        buffer.putLong(at, System.currentTimeMillis());
        buffer.putLong(at + Long.BYTES, flight);
        ring.commit(at);
      }
    }
  }

  @Override
  public void event(FlightEvent event) {
    int at =
        claim(
            Records.EVENT,
            Records.EVENT_VALUES_OFFSET + event.size() * Double.BYTES,
            event.drone());
    if (at >= 0) {
      buffer.putByte(at, (byte) event.type().ordinal());
      buffer.putLong(at + Records.EVENT_TIME_OFFSET, event.timeNs());
      for (int i = 0; i < event.size(); i++) {
        buffer.putDouble(at + Records.EVENT_VALUES_OFFSET + i * Double.BYTES, event.value(i));
      }
      ring.commit(at);
    }
    newestEventNs.lazySet(event.timeNs());
  }

  @Override
  public void tick(TickRecord record) {
    double[] values = record.values();
    int at = claim(Records.TICK, values.length * Double.BYTES, record.drone());
    if (at >= 0) {
      for (int i = 0; i < values.length; i++) {
        buffer.putDouble(at + i * Double.BYTES, values[i]);
      }
      ring.commit(at);
    }
  }

  /** Records what a GPU answered. */
  void answer(ValueSample sample) {
    int at = claim(Records.ANSWER, (2 + sample.gradient.length) * Double.BYTES);
    if (at >= 0) {
      buffer.putDouble(at, sample.value);
      buffer.putDouble(at + Double.BYTES, sample.perTau);
      for (int i = 0; i < sample.gradient.length; i++) {
        buffer.putDouble(at + (2 + i) * Double.BYTES, sample.gradient[i]);
      }
      ring.commit(at);
    }
  }

  void answer(Queries queries) {
    int at = claim(Records.ANSWER, queries.size() * Double.BYTES);
    if (at >= 0) {
      for (int i = 0; i < queries.size(); i++) {
        buffer.putDouble(at + i * Double.BYTES, queries.answer(i));
      }
      ring.commit(at);
    }
  }

  @Override
  public void end() {
    if (recording) {
      sendUnmarked(Records.END);
    }
    recording = false;
    inFlight = false;
  }

  /** A flight that began without a journal stays refused, even if space appears meanwhile. */
  @Override
  public boolean ready() {
    return diskReady && hasRoom() && (recording || !inFlight);
  }

  private boolean hasRoom() {
    return lossless || ring.size() < ring.capacity() / 2;
  }

  @Override
  public boolean lostRecords() {
    return recording && (lost || failedFlight == flight);
  }

  private int claim(int kind, int length, int drone) {
    int at = claim(kind, drone == 0 ? length : length + 1);
    if (at >= 0 && drone != 0) {
      buffer.putByte(at + length, (byte) drone);
    }
    return at;
  }

  private int claim(int kind, int length) {
    if (!recording) {
      return -1;
    }
    while (ring.size() + length > ring.capacity() - SPARE_BYTES) {
      if (!lossless || abandoned) {
        lost = true;
        unmarked++;
        dropped.incrementAndGet();
        return -1;
      }
      LockSupport.parkNanos(LOSSLESS_PAUSE_NS);
    }
    if (unmarked > 0) {
      sendUnmarked(Records.GAP);
    }
    return ring.tryClaim(kind, length);
  }

  private void sendUnmarked(int kind) {
    int at = ring.tryClaim(kind, Long.BYTES);
    buffer.putLong(at, unmarked);
    ring.commit(at);
    unmarked = 0;
  }

  /** Hands waiting messages to the handler, and returns their number. */
  int drain(MessageHandler handler) {
    return ring.read(handler, DRAIN_LIMIT);
  }

  boolean isEmpty() {
    return ring.size() == 0;
  }

  void diskReady(boolean ready) {
    diskReady = ready;
  }

  /** Notes that nothing will drain the ring any more. */
  void abandon() {
    abandoned = true;
    diskReady = false;
  }

  /** Notes that the disk refused records of that flight. */
  void dropOnDisk(long flightNumber, int records) {
    failedFlight = flightNumber;
    dropped.addAndGet(records);
  }

  long dropped() {
    return dropped.get();
  }

  long newestEventNs() {
    return newestEventNs.get();
  }
}
