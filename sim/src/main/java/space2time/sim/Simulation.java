package space2time.sim;

import org.agrona.concurrent.CachedNanoClock;
import space2time.daemon.pipeline.FlightControl;
import space2time.daemon.pipeline.PipelineHooks;
import space2time.daemon.pipeline.SteppedPipeline;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.site.Config;
import space2time.flight.Recorder;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.sim.EmulatedLab.Equipment;

/**
 * The whole pipeline on an {@link EmulatedLab}, in simulated time on the caller's thread. The same
 * seed and calls give the same flight. Once connected, it allocates nothing.
 */
public final class Simulation {
  private static final long STEP_NS = 1_000_000;

  /** The emulated drone connects and settles well within this time. */
  static final double CONNECTION_S = 15;

  private final CachedNanoClock clock = new CachedNanoClock();
  private final TickRecord record = new TickRecord();
  private final TickRecord other = new TickRecord();
  private final EmulatedLab lab;
  private final SteppedPipeline pipeline;
  private long stalledUntilNs;

  public Simulation(
      Config config,
      Method method,
      SafetyValues values,
      long seed,
      Recorder recorder,
      PipelineHooks hooks) {
    this(config, method, values, seed, Equipment.STOCK, recorder, hooks);
  }

  Simulation(
      Config config,
      Method method,
      SafetyValues values,
      long seed,
      Equipment equipment,
      Recorder recorder,
      PipelineHooks hooks) {
    lab = new EmulatedLab(config, seed, equipment, clock);
    pipeline = new SteppedPipeline(config, method, values, lab, recorder, hooks);
  }

  public FlightControl control() {
    return pipeline;
  }

  public EmulatedLab lab() {
    return lab;
  }

  /** Runs to the end of the next tick, and returns the first drone's record, which is reused. */
  public TickRecord tick() {
    do {
      clock.advance(STEP_NS);
      lab.emulator().advance();
    } while (!pipeline.step(clock.nanoTime(), clock.nanoTime() < stalledUntilNs));
    pipeline.latest(record);
    return record;
  }

  /** A drone's newest tick, in a record that the next call reuses. */
  public TickRecord record(int drone) {
    pipeline.drones().get(drone).latest(other);
    return other;
  }

  /** Waits on the ground until every drone's checks pass, or have had ample time to. */
  public void awaitReady() {
    double endS = timeS() + CONNECTION_S;
    boolean ready = false;
    while (!ready && timeS() < endS) {
      tick();
      ready = isReady();
    }
  }

  /** Whether every drone passes its checks. */
  boolean isReady() {
    boolean ready = true;
    for (int drone = 0; drone < pipeline.drones().size(); drone++) {
      ready &= record(drone).get(TickField.FAILED_CHECKS) == 0;
    }
    return ready;
  }

  /** The time since the lab was switched on. */
  public double timeS() {
    return clock.nanoTime() / 1e9;
  }

  /** Keeps the control stage from running for a while. */
  void stall(double durationS) {
    stalledUntilNs = clock.nanoTime() + Math.round(durationS * 1e9);
  }
}
