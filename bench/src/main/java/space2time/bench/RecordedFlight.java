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
  /** The events since the last tick, this tick's own last, and its outcome. */
  record Tick(FlightEvent[] events, TickRecord outcome) {}

  final List<Tick> ticks = new ArrayList<>();
  private final List<FlightEvent> pending = new ArrayList<>();

  RecordedFlight(Config config) {
    DemoFlight.USUAL.fly(config, Method.ADAPTIVE, Workloads.shipped().open(), 1, this);
  }

  /** The index of the first tick on which the filter is in charge. */
  int firstFiltered() {
    return phases().indexOf(Phase.FLYING);
  }

  /** The index after the last such tick. */
  int afterFiltered() {
    return phases().lastIndexOf(Phase.FLYING) + 1;
  }

  @Override
  public void event(FlightEvent event) {
    FlightEvent copy = new FlightEvent();
    copy.copyFrom(event);
    pending.add(copy);
  }

  @Override
  public void tick(TickRecord record) {
    TickRecord copy = new TickRecord();
    copy.copyFrom(record);
    ticks.add(new Tick(pending.toArray(FlightEvent[]::new), copy));
    pending.clear();
  }

  private List<Phase> phases() {
    return ticks.stream().map(tick -> tick.outcome.phase()).toList();
  }
}
