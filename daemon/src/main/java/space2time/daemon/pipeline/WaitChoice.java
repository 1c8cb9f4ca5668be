package space2time.daemon.pipeline;

import com.lmax.disruptor.BusySpinWaitStrategy;
import com.lmax.disruptor.LiteBlockingWaitStrategy;
import com.lmax.disruptor.SleepingWaitStrategy;
import com.lmax.disruptor.WaitStrategy;
import com.lmax.disruptor.YieldingWaitStrategy;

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

  WaitStrategy create() {
    return switch (this) {
      case BLOCKING -> new LiteBlockingWaitStrategy();
      case SLEEPING -> new SleepingWaitStrategy(0, SLEEP_NS);
      case YIELDING -> new YieldingWaitStrategy();
      case BUSY_SPIN -> new BusySpinWaitStrategy();
    };
  }
}
