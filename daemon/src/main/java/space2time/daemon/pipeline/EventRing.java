package space2time.daemon.pipeline;

import com.lmax.disruptor.InsufficientCapacityException;
import com.lmax.disruptor.RingBuffer;
import com.lmax.disruptor.WaitStrategy;
import java.util.concurrent.atomic.AtomicLong;
import space2time.flight.EventType;
import space2time.flight.FlightEvent;

/**
 * The one order of events. Any thread claims slots, fills them and publishes them. A full ring
 * refuses the claim, so no producer ever waits for the control thread.
 */
final class EventRing {
  /** What {@link #claim} gives when the ring is full. */
  static final long FULL = -1;

  /** Room for the longest mission beside seconds of poses and telemetry. */
  private static final int SLOTS = 4096;

  final RingBuffer<FlightEvent> slots;
  private final AtomicLong dropped = new AtomicLong();

  EventRing(WaitStrategy wait) {
    slots = RingBuffer.createMultiProducer(FlightEvent::new, SLOTS, wait);
  }

  /** Claims slots in a row, and returns the sequence of the first, or {@link #FULL}. */
  long claim(int count) {
    try {
      return slots.tryNext(count) - (count - 1);
    } catch (InsufficientCapacityException e) {
      dropped.addAndGet(count);
      return FULL;
    }
  }

  FlightEvent begin(long sequence, EventType type, long timeNs) {
    return slots.get(sequence).begin(type, timeNs);
  }

  void publish(long first, int count) {
    slots.publish(first, first + count - 1);
  }

  /** Publishes an event without values, and returns whether there was room. */
  boolean offer(EventType type, long timeNs) {
    long sequence = claim(1);
    if (sequence != FULL) {
      begin(sequence, type, timeNs);
      publish(sequence, 1);
    }
    return sequence != FULL;
  }

  /** Publishes an event with three values, and returns whether there was room. */
  boolean offer(EventType type, long timeNs, double first, double second, double third) {
    long sequence = claim(1);
    if (sequence != FULL) {
      begin(sequence, type, timeNs).add(first).add(second).add(third);
      publish(sequence, 1);
    }
    return sequence != FULL;
  }

  /** Publishes an event with four values, and returns whether there was room. */
  boolean offer(
      EventType type, long timeNs, double first, double second, double third, double fourth) {
    long sequence = claim(1);
    if (sequence != FULL) {
      begin(sequence, type, timeNs).add(first).add(second).add(third).add(fourth);
      publish(sequence, 1);
    }
    return sequence != FULL;
  }

  long dropped() {
    return dropped.get();
  }
}
