package space2time.daemon.pipeline;

import com.lmax.disruptor.InsufficientCapacityException;
import com.lmax.disruptor.RingBuffer;
import com.lmax.disruptor.Sequence;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import space2time.flight.EventType;
import space2time.flight.FlightEvent;

/**
 * Events on their way to the control stage. Any thread claims slots, fills them and publishes them.
 * A full ring refuses the claim, so no producer ever waits for the control thread.
 */
final class EventRing {
  /** What {@link #claim} gives when the ring is full. */
  static final long FULL = -1;

  /** Room for the longest mission beside seconds of poses and telemetry. */
  private static final int SLOTS = 4096;

  final RingBuffer<FlightEvent> slots;
  private final Sequence polled = new Sequence();
  private final AtomicLong dropped = new AtomicLong();

  /** A ring for a consumer that waits in this way, and gates the ring itself. */
  EventRing(WaitChoice wait) {
    slots = RingBuffer.createMultiProducer(FlightEvent::new, SLOTS, wait.create(this::isPublished));
  }

  /** A ring for a consumer that calls {@link #poll}. */
  static EventRing polled() {
    EventRing ring = new EventRing(WaitChoice.BLOCKING);
    ring.slots.addGatingSequences(ring.polled);
    return ring;
  }

  /** Hands over the events that are ready. It stops at a slot that a producer is still filling. */
  void poll(Consumer<FlightEvent> consumer) {
    for (long next = polled.get() + 1; isPublished(next); next++) {
      try {
        consumer.accept(slots.get(next));
      } finally {
        polled.set(next);
      }
    }
  }

  private boolean isPublished(long sequence) {
    return slots.isAvailable(sequence);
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

  FlightEvent begin(long sequence, int drone, EventType type, long timeNs) {
    return slots.get(sequence).begin(type, timeNs).forDrone(drone);
  }

  /** The first slot goes last, so that the consumer sees all of them or none. */
  void publish(long first, int count) {
    for (long sequence = first + count - 1; sequence >= first; sequence--) {
      slots.publish(sequence);
    }
  }

  /** Publishes an event without values, and returns whether there was room. */
  boolean offer(int drone, EventType type, long timeNs) {
    long sequence = claim(1);
    if (sequence != FULL) {
      begin(sequence, drone, type, timeNs);
      publish(sequence, 1);
    }
    return sequence != FULL;
  }

  /** Publishes an event with three values, and returns whether there was room. */
  boolean offer(int drone, EventType type, long timeNs, double first, double second, double third) {
    long sequence = claim(1);
    if (sequence != FULL) {
      begin(sequence, drone, type, timeNs).add(first).add(second).add(third);
      publish(sequence, 1);
    }
    return sequence != FULL;
  }

  /** Publishes an event with four values, and returns whether there was room. */
  boolean offer(
      int drone,
      EventType type,
      long timeNs,
      double first,
      double second,
      double third,
      double fourth) {
    long sequence = claim(1);
    if (sequence != FULL) {
      begin(sequence, drone, type, timeNs).add(first).add(second).add(third).add(fourth);
      publish(sequence, 1);
    }
    return sequence != FULL;
  }

  long dropped() {
    return dropped.get();
  }
}
