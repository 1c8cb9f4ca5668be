package space2time.bench;

import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.runner.IterationType;

/**
 * Calls a benchmark back to back, or once in 20 ms with sleep between, which leaves caches and
 * predictors as cold as in flight. Warm-up is never paced, or the JIT would not finish.
 */
@State(Scope.Thread)
public class Pace {
  private static final long PERIOD_NS = 20_000_000;
  private static final int WARM_UP_CALLS_PER_SLEEP = 1000;

  @Param({"false", "true"})
  public boolean paced;

  private long periodNs;
  private int callsPerSleep;
  private int calls;

  /** Warm-up takes the same branches as measurement, so that no compiled code is thrown away. */
  @Setup(Level.Iteration)
  public void choose(IterationParams iteration) {
    boolean sleepy = paced && iteration.getType() == IterationType.MEASUREMENT;
    periodNs = sleepy ? PERIOD_NS : 1;
    callsPerSleep = sleepy ? 1 : paced ? WARM_UP_CALLS_PER_SLEEP : Integer.MAX_VALUE;
  }

  @Setup(Level.Invocation)
  public void await() {
    if (++calls >= callsPerSleep) {
      calls = 0;
      LockSupport.parkNanos(periodNs - Math.floorMod(System.nanoTime(), periodNs));
    }
  }
}
