package space2time.daemon.pipeline;

import com.lmax.disruptor.Sequence;
import org.agrona.concurrent.CachedNanoClock;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.site.Config;
import space2time.flight.Recorder;

/** The pipeline in simulated time: the caller's thread runs the same stages in a fixed order. */
public final class SteppedPipeline extends Stages {
  private final CachedNanoClock simulatedClock;
  private final Sequence consumed = new Sequence();

  /** Makes a pipeline whose first tick is due at time 0. */
  public SteppedPipeline(
      Config config,
      Method method,
      SafetyValues values,
      Hardware hardware,
      Recorder recorder,
      PipelineHooks hooks) {
    this(config, method, values, hardware, recorder, hooks, new CachedNanoClock());
  }

  private SteppedPipeline(
      Config config,
      Method method,
      SafetyValues values,
      Hardware hardware,
      Recorder recorder,
      PipelineHooks hooks,
      CachedNanoClock clock) {
    super(config, method, values, hardware, recorder, hooks, clock);
    simulatedClock = clock;
    ring.slots.addGatingSequences(consumed);
  }

  /**
   * Gives each stage a turn, and returns whether the control stage ticked.
   *
   * @param stalled whether the control stage misses its turn, as on an overloaded computer
   */
  public boolean step(long nowNs, boolean stalled) {
    simulatedClock.update(nowNs);
    runMocap();
    runClock();
    boolean ticks = !stalled && control.tickPending.get();
    if (!stalled) {
      consume();
    }
    for (int group = 0; group < groups.length; group++) {
      runRadio(group);
    }
    return ticks;
  }

  private void consume() {
    for (long next = consumed.get() + 1; next <= ring.slots.getCursor(); next++) {
      control.onEvent(ring.slots.get(next), next, false);
      consumed.set(next);
    }
  }
}
