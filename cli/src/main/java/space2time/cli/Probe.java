package space2time.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.concurrent.locks.LockSupport;

/** Polls a device and prints its frames, until there are enough or they stop coming. */
abstract class Probe {
  private static final long IDLE_NS = 1_000_000;
  private static final long LINGER_NS = 1_500_000_000;

  private final Output output;
  private final long limit;
  private long printed;

  /** A limit of 0 is none. */
  Probe(Output output, long limit) {
    this.output = output;
    this.limit = limit;
  }

  /** One duty cycle of the device's client; 0 if it was idle. */
  abstract int doWork(long nowNs);

  /** Whether the device is on its way to a first frame, which may take longer than the time-out. */
  abstract boolean isPreparing();

  /** Why frames do not come, with the fix. */
  abstract String diagnosis();

  /** False while the summary lacks an answer that is worth a short wait. */
  boolean canSummarize() {
    return true;
  }

  /** What else was learnt about the device. */
  abstract String summary();

  abstract void close();

  /** Returns the exit code. */
  final int run(long timeoutNs) {
    try {
      long progressNs = System.nanoTime();
      while (!isDone()) {
        long before = printed;
        long nowNs = System.nanoTime();
        int work = doWork(nowNs);
        if (printed != before || (work > 0 && isPreparing())) {
          progressNs = System.nanoTime();
        } else if (nowNs - progressNs > timeoutNs) {
          String after = printed == 0 ? "" : "the frames stopped after " + printed + ": ";
          System.err.println("space2time: " + after + diagnosis());
          return 1;
        } else if (work == 0) {
          LockSupport.parkNanos(IDLE_NS);
        }
      }
      long doneNs = System.nanoTime();
      while (!canSummarize() && System.nanoTime() - doneNs < LINGER_NS) {
        doWork(System.nanoTime());
        LockSupport.parkNanos(IDLE_NS);
      }
      System.err.println(summary());
      return 0;
    } finally {
      close();
    }
  }

  final void print(ObjectNode frame, String text) {
    if (!isDone()) {
      output.print(frame, text);
      printed++;
    }
  }

  /** Standard output fails when its reader, such as {@code head}, has had enough. */
  private boolean isDone() {
    return (limit > 0 && printed >= limit) || System.out.checkError();
  }
}
