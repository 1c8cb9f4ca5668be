package space2time.daemon.service;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.agrona.concurrent.AtomicBuffer;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.ManyToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;
import space2time.daemon.pipeline.PipelineHooks;
import space2time.filter.site.Config;
import space2time.flight.TickRecord;

/**
 * Hands every tick and latency sample from the flight threads to the daemon's main thread, so that
 * they share no lock with the log or a metrics scrape. What finds the ring full is dropped.
 */
public final class TickFeed implements PipelineHooks {
  private static final int RING_BYTES = 1 << 20;
  private static final int LATENCY = 1;

  /** A tick's kind is this plus its drone's index. */
  private static final int TICK = 2;

  private final AtomicBuffer buffer =
      new UnsafeBuffer(ByteBuffer.allocateDirect(RING_BYTES + RingBufferDescriptor.TRAILER_LENGTH));
  private final ManyToOneRingBuffer ring = new ManyToOneRingBuffer(buffer);
  private final ThreadTuning tuning;
  private final PipelineHooks observer;
  private volatile Thread[] waiters = {};

  public TickFeed(Config config) {
    this(new ThreadTuning(config), PipelineHooks.NONE);
  }

  TickFeed(ThreadTuning tuning, PipelineHooks observer) {
    this.observer = observer;
    this.tuning = tuning;
  }

  @Override
  public void threadStarted(Role role) {
    tuning.apply(role);
  }

  @Override
  public void ticked(TickRecord record) {
    double[] values = record.values();
    int at = ring.tryClaim(TICK + record.drone(), values.length * Double.BYTES);
    if (at >= 0) {
      for (int i = 0; i < values.length; i++) {
        buffer.putDouble(at + i * Double.BYTES, values[i]);
      }
      ring.commit(at);
    }
    // Every drone's newest tick is in place before the first is told here.
    if (record.drone() == 0) {
      for (Thread waiter : waiters) {
        LockSupport.unpark(waiter);
      }
    }
    observer.ticked(record);
  }

  @Override
  public void setpointSent(long poseToRadioNs) {
    int at = ring.tryClaim(LATENCY, Long.BYTES);
    if (at >= 0) {
      buffer.putLong(at, poseToRadioNs);
      ring.commit(at);
    }
    observer.setpointSent(poseToRadioNs);
  }

  /** Makes the task that hands all that is waiting to these two. One thread may run it. */
  public Runnable reader(Consumer<TickRecord> ticks, LongConsumer poseToRadioNs) {
    TickRecord record = new TickRecord();
    MessageHandler handler =
        (kind, message, offset, length) -> {
          if (kind == LATENCY) {
            poseToRadioNs.accept(message.getLong(offset));
            return;
          }
          for (int i = 0; i < record.values().length; i++) {
            record.values()[i] = message.getDouble(offset + i * Double.BYTES);
          }
          record.setDrone(kind - TICK);
          ticks.accept(record);
        };
    return () -> {
      // A read stops where the ring wraps.
      ring.read(handler);
      ring.read(handler);
    };
  }

  /** Starts or stops unparking the calling thread after each tick. */
  synchronized void wakeOnTicks(boolean wanted) {
    Thread self = Thread.currentThread();
    Thread[] next = Arrays.copyOf(waiters, waiters.length + 1);
    next[waiters.length] = self;
    waiters =
        wanted ? next : Arrays.stream(next).filter(t -> !t.equals(self)).toArray(Thread[]::new);
  }
}
