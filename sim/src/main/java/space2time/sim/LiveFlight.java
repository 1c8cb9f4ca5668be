package space2time.sim;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import space2time.daemon.pipeline.FlightControl;
import space2time.daemon.pipeline.Pipeline;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.site.Config;
import space2time.flight.Mission;
import space2time.flight.Recorder;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/** A {@link DemoFlight} in real time, on the daemon's own threads. */
public final class LiveFlight implements AutoCloseable {
  private static final long LOOK_NS = 50_000_000;

  private final EmulatedLab lab;
  private final List<Mission> missions;
  private final FlightScorer scorer;
  private final Pipeline pipeline;

  /** Starts the pipeline, with the drone on the ground. */
  public LiveFlight(
      Config config, Method method, SafetyValues values, long seed, Recorder recorder) {
    missions = DemoFlight.USUAL.missions(config, seed);
    scorer = new FlightScorer(config, missions);
    lab = new EmulatedLab(config, seed);
    scorer.watch(lab.emulator());
    pipeline = Pipeline.start(config, method, values, lab, recorder, scorer);
  }

  public FlightControl control() {
    return pipeline;
  }

  /** Waits until the checks pass, or have had ample time to, and asks for the mission. */
  public void takeOff() {
    TickRecord record = new TickRecord();
    for (FlightControl drone : pipeline.drones()) {
      do {
        LockSupport.parkNanos(LOOK_NS);
        drone.latest(record);
      } while (record.get(TickField.FAILED_CHECKS) != 0
          && record.get(TickField.TIME) < Simulation.CONNECTION_S);
    }
    for (int drone = 0; drone < missions.size(); drone++) {
      pipeline.drones().get(drone).fly(missions.get(drone));
    }
  }

  /** Whether the flight has ended, or was refused. */
  public boolean isOver() {
    return scorer.isOver();
  }

  /** How it went, once it is over. */
  public FlightSummary summary() {
    return scorer.summary(lab.emulator());
  }

  @Override
  public void close() {
    pipeline.close();
  }
}
