package space2time.daemon.pipeline;

import com.lmax.disruptor.BatchEventProcessor;
import com.lmax.disruptor.BatchEventProcessorBuilder;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import space2time.flight.EventType;
import space2time.flight.FlightEvent;

/** From offering an event until the consumer's thread is seen to have taken it. */
@BenchmarkMode(Mode.SampleTime)
public class RingBenchmark {
  /** A ring and its consumer. */
  public abstract static class Hop {
    /** Long enough for a consumer that sleeps to fall asleep. */
    private static final long REST_NS = 200_000;

    private final EventRing ring;
    private final Thread thread;
    private final BatchEventProcessor<FlightEvent> consumer;

    Hop(WaitChoice wait) {
      ring = new EventRing(wait);
      consumer =
          new BatchEventProcessorBuilder()
              .build(ring.slots, ring.slots.newBarrier(), (event, sequence, endOfBatch) -> {});
      ring.slots.addGatingSequences(consumer.getSequence());
      thread = new Thread(consumer, "consumer");
      thread.start();
    }

    @Setup(Level.Invocation)
    public void rest() {
      long endNs = System.nanoTime() + REST_NS;
      while (System.nanoTime() - endNs < 0) {
        Thread.onSpinWait();
      }
    }

    @TearDown
    public void halt() {
      consumer.halt();
      LockSupport.unpark(thread);
    }

    @SuppressWarnings("ThreadPriorityCheck") // The consumer may be woken on this very core.
    final void run() {
      ring.offer(0, EventType.TICK, 0);
      LockSupport.unpark(thread);
      while (consumer.getSequence().get() < ring.slots.getCursor()) {
        Thread.yield();
      }
    }
  }

  /** The default wait strategy. */
  @State(Scope.Thread)
  public static class Blocking extends Hop {
    public Blocking() {
      super(WaitChoice.BLOCKING);
    }
  }

  /** The quickest, which takes a core. */
  @State(Scope.Thread)
  public static class Spinning extends Hop {
    public Spinning() {
      super(WaitChoice.BUSY_SPIN);
    }
  }

  @Benchmark
  public void ringHop(Blocking hop) {
    hop.run();
  }

  @Benchmark
  public void ringHopSpinning(Spinning hop) {
    hop.run();
  }
}
