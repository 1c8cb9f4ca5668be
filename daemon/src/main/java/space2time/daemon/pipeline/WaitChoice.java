package space2time.daemon.pipeline;

import com.lmax.disruptor.AlertException;
import com.lmax.disruptor.BusySpinWaitStrategy;
import com.lmax.disruptor.Sequence;
import com.lmax.disruptor.SequenceBarrier;
import com.lmax.disruptor.SleepingWaitStrategy;
import com.lmax.disruptor.WaitStrategy;
import com.lmax.disruptor.YieldingWaitStrategy;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongPredicate;

/** How the control thread waits for its next event. */
enum WaitChoice {
  /** Sleeps until woken. It costs no processor time, and a wake-up of some 50 µs. */
  BLOCKING,
  /** Looks every 100 µs, so that producers never have to wake it. */
  SLEEPING,
  /** Takes a core, but gives way to other threads. */
  YIELDING,
  /** Takes a core and keeps it. */
  BUSY_SPIN;

  private static final long SLEEP_NS = 100_000;

  /** {@code published} says whether the slot of a sequence is ready to read. */
  WaitStrategy create(LongPredicate published) {
    return switch (this) {
      case BLOCKING -> new Parking(published);
      case SLEEPING -> new SleepingWaitStrategy(0, SLEEP_NS);
      case YIELDING -> new YieldingWaitStrategy();
      case BUSY_SPIN -> new BusySpinWaitStrategy();
    };
  }

  /**
   * Shares no monitor with producers. They unpark the thread themselves, once for all that they
   * have published, so that it finds a pose and its tick together.
   */
  private record Parking(LongPredicate published) implements WaitStrategy {
    @Override
    public long waitFor(long sequence, Sequence cursor, Sequence dependent, SequenceBarrier barrier)
        throws AlertException {
      while (!published.test(sequence)) {
        barrier.checkAlert();
        LockSupport.park();
      }
      return cursor.get();
    }

    @Override
    public void signalAllWhenBlocking() {}
  }
}
