package space2time.bench;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What some threads allocate, span by span. The JVM charges a thread for the classes that it first
 * loads and the constants of what it first has compiled. Those show in the total, and only what
 * recurs shows in the median. One thread.
 */
final class AllocationWatch {
  private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private final List<Double> bytesPerTick = new ArrayList<>();
  private final long[] ids;
  private final long firstBytes;
  private long lastBytes;

  /** Starts to watch the threads whose names begin so. */
  AllocationWatch(String prefix) {
    ids =
        Thread.getAllStackTraces().keySet().stream()
            .filter(thread -> thread.getName().startsWith(prefix))
            .mapToLong(Thread::getId)
            .toArray();
    if (ids.length == 0) {
      throw new IllegalStateException("no thread's name begins with " + prefix);
    }
    firstBytes = allocated();
    lastBytes = firstBytes;
  }

  /** Ends a span in which there were so many ticks. */
  void endSpan(long ticks) {
    long bytes = allocated();
    bytesPerTick.add((bytes - lastBytes) / (double) ticks);
    lastBytes = bytes;
  }

  double medianBytesPerTick() {
    return bytesPerTick.stream().sorted().toList().get(bytesPerTick.size() / 2);
  }

  double totalBytes() {
    return (double) (lastBytes - firstBytes);
  }

  private long allocated() {
    return Arrays.stream(threads.getThreadAllocatedBytes(ids)).sum();
  }
}
