package space2time.daemon.service;

import com.sun.jna.LastErrorException;
import com.sun.jna.NativeLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import space2time.daemon.pipeline.PipelineHooks.Role;
import space2time.filter.site.Config;
import space2time.flight.TickField;

/** Real-time priority and pinning for the flight threads. What the system refuses is a warning. */
final class ThreadTuning {
  private static final Logger LOG = LoggerFactory.getLogger(ThreadTuning.class);

  private final int priority;
  private final int controlCpu;

  ThreadTuning(Config config) {
    priority = config.get(ServiceKeys.REALTIME_PRIORITY);
    controlCpu = config.get(ServiceKeys.CONTROL_CPU);
  }

  /** Tunes the calling thread. */
  void apply(Role role) {
    if (priority > 0) {
      try {
        int policy = Libc.SCHED_FIFO | Libc.SCHED_RESET_ON_FORK;
        Libc.load().schedSetscheduler(Libc.THIS_THREAD, policy, new int[] {priority});
      } catch (LastErrorException | LinkageError e) {
        LOG.warn(
            "The {} thread keeps normal priority ({}). Raise the rtprio limit, or set {} to 0.",
            TickField.label(role),
            e.getMessage(),
            ServiceKeys.REALTIME_PRIORITY.name());
      }
    }
    if (controlCpu >= 0 && role == Role.CONTROL) {
      long[] mask = new long[controlCpu / Long.SIZE + 1];
      mask[mask.length - 1] = 1L << controlCpu % Long.SIZE;
      try {
        Libc.load()
            .schedSetaffinity(
                Libc.THIS_THREAD, new NativeLong((long) mask.length * Long.BYTES), mask);
      } catch (LastErrorException | LinkageError e) {
        LOG.warn(
            "The control thread is not pinned ({}). Set {} to a CPU that this process may use.",
            e.getMessage(),
            ServiceKeys.CONTROL_CPU.name());
      }
    }
  }
}
