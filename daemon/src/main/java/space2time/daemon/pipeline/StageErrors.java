package space2time.daemon.pipeline;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Counts what the stages throw. It logs the 1st, 2nd, 4th, 8th and so on, and on another thread, so
 * that neither a repeating error nor a blocked log holds up a flight thread.
 */
final class StageErrors {
  private static final Logger LOG = LoggerFactory.getLogger(StageErrors.class);

  private final AtomicLong count = new AtomicLong();
  private final PipelineHooks hooks;

  StageErrors(PipelineHooks hooks) {
    this.hooks = hooks;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nobody waits for a log line.
  void report(String stage, Throwable error) {
    long number = count.incrementAndGet();
    if (Long.bitCount(number) == 1 && !hooks.expects(error)) {
      CompletableFuture.runAsync(
          () -> LOG.error("error {} of this run, in the {} stage", number, stage, error));
    }
  }

  long count() {
    return count.get();
  }
}
