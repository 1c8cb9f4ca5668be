package space2time.journal;

import java.nio.file.Path;
import java.util.List;
import space2time.cli.Sites;
import space2time.filter.ConstraintValue;
import space2time.filter.Method;
import space2time.filter.site.Config;
import space2time.flight.EventType;
import space2time.flight.FlightEvent;
import space2time.flight.Phase;
import space2time.flight.Recorder;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/** Records whose numbers follow from their index: tick i has x = i, and so has its pose. */
public final class MadeUpFlight {
  private final FlightEvent event = new FlightEvent();
  private final TickRecord record = new TickRecord();

  public MadeUpFlight() {
    for (TickField field : TickRecord.FIELDS) {
      record.set(field, field.kind() == TickField.Kind.NUMBER ? Double.NaN : 0);
    }
    record.set(TickField.PHASE, Phase.FLYING.ordinal());
    record.set(TickField.MOTOR_THRUST, 40_000);
  }

  public static Config config(String... overrides) {
    return Sites.load(Config.shipped("canyon-6d"), List.of(overrides));
  }

  public static JournalWriter writer(Path root, String... overrides) {
    Config config = config(overrides);
    return JournalWriter.simulated(
        root, config, Method.NONE, new ConstraintValue(config.site().problem()));
  }

  /** Writes one flight, and returns its journal. */
  public Path write(Path root, int ticks, String... overrides) {
    JournalWriter writer = writer(root, overrides);
    try (writer) {
      writer.recorder().begin();
      for (int i = 0; i < ticks; i++) {
        tick(writer.recorder(), i);
      }
      writer.recorder().end();
    }
    return writer.latest().orElseThrow();
  }

  /** Sets a field of all later ticks. */
  public MadeUpFlight with(TickField field, double value) {
    record.set(field, value);
    return this;
  }

  /** Sends three records: a pose, a tick event and its outcome. */
  public void tick(Recorder recorder, int i) {
    long timeNs = i * 20_000_000L;
    event.begin(EventType.POSE, timeNs).add(0).add(i).add(0).add(1);
    recorder.event(event.add(0).add(0).add(0).add(1));
    event.begin(EventType.TICK, timeNs);
    while (event.size() < EventType.TICK.valueNames().size()) {
      event.add(0);
    }
    recorder.event(event);
    record.set(TickField.TIME, timeNs / 1e9);
    record.set(TickField.X, i);
    recorder.tick(record);
  }
}
