package space2time.bench;

import java.util.ArrayList;
import java.util.List;
import space2time.filter.Method;
import space2time.filter.site.Config;
import space2time.flight.FlightEvent;
import space2time.flight.Phase;
import space2time.flight.Recorder;
import space2time.flight.TickRecord;
import space2time.sim.DemoFlight;

/** The events of the demo's flight, with what each tick made of them. */
final class RecordedFlight implements Recorder {
  /**
   * The events since the last tick, this tick's own last, the last drone's outcome, and whether the
   * filter had charge of every drone.
   */
  record Tick(FlightEvent[] events, TickRecord outcome, boolean filtered) {}

  final List<Tick> ticks = new ArrayList<>();
  private final List<FlightEvent> pending = new ArrayList<>();

  private final int drones;
  private boolean allFlying;

  RecordedFlight(Config config) {
    drones = config.drones().size();
    DemoFlight.USUAL.fly(config, Method.ADAPTIVE, Workloads.values(config), 1, this);
  }

  /** The index of the first tick on which the filter is in charge. */
  int firstFiltered() {
    return filtered().indexOf(true);
  }

  /** The index after the last such tick. */
  int afterFiltered() {
    return filtered().lastIndexOf(true) + 1;
  }

  @Override
  public void event(FlightEvent event) {
    FlightEvent copy = new FlightEvent();
    copy.copyFrom(event);
    pending.add(copy);
  }

  @Override
  public void tick(TickRecord record) {
    allFlying = record.phase() == Phase.FLYING && (allFlying || record.drone() == 0);
    if (record.drone() < drones - 1) {
      return;
    }
    TickRecord copy = new TickRecord();
    copy.copyFrom(record);
    ticks.add(new Tick(pending.toArray(FlightEvent[]::new), copy, allFlying));
    pending.clear();
  }

  private List<Boolean> filtered() {
    return ticks.stream().map(Tick::filtered).toList();
  }
}
