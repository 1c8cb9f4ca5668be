package space2time.cli;

import java.util.List;
import org.jspecify.annotations.Nullable;
import space2time.filter.config.BadInputException;
import space2time.filter.site.Config;
import space2time.flight.EventType;
import space2time.flight.FlightEvent;
import space2time.flight.FlightKeys;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.journal.JournalReader;
import space2time.synthesis.analysis.Recording;

/** Reads a journal's poses, IMU samples and commands, with a row for each tick. */
final class JournalRecording implements JournalReader.Visitor {
  private static final int COMMAND_DELAY = EventType.TICK.valueNames().indexOf("command_delay_s");

  private final Recording recording = new Recording();
  private final int drone;
  private boolean started;
  private long originNs;
  private double nowS;
  private double summedDelayS;

  private JournalRecording(int drone) {
    this.drone = drone;
  }

  /** Reads all of a journal that precedes any damage. Of several drones, it takes the named one. */
  static Recording read(JournalReader journal, Config config, @Nullable String name) {
    List<String> drones = journal.header().drones();
    if (drones.size() > 1 && (name == null || !drones.contains(name))) {
      throw new BadInputException(
          journal.directory()
              + ": choose a drone with --body: the journal holds "
              + String.join(", ", drones));
    }
    JournalRecording visitor = new JournalRecording(drones.size() > 1 ? drones.indexOf(name) : 0);
    Recording recording = visitor.recording;
    if (journal.read(visitor).truncated()) {
      recording.notes.add("Part of the journal is missing; `space2time replay` says which.");
    }
    recording.commandDelayS =
        visitor.summedDelayS / recording.rows.size() + config.get(FlightKeys.ACTUATION_DELAY);
    return recording.checked(journal.directory());
  }

  @Override
  public void event(FlightEvent event) {
    if (!started) {
      started = true;
      originNs = event.timeNs();
    }
    nowS = (event.timeNs() - originNs) / 1e9;
    if (event.drone() != drone) {
      return;
    }
    if (event.type() == EventType.POSE) {
      recording.addPose(takenS(event), values(event, 1, 3), values(event, 4, 4));
    } else if (event.type() == EventType.IMU) {
      recording.imu.add(takenS(event), values(event, 1, 6));
    } else if (event.type() == EventType.TICK && event.size() > COMMAND_DELAY) {
      summedDelayS += event.value(COMMAND_DELAY);
    }
  }

  @Override
  public void tick(TickRecord record) {
    if (record.drone() != drone) {
      return;
    }
    recording.beginRow(nowS, nowS);
    // Older journals lack the setpoint: their flights sent the filter's command as it was.
    double sentRad = record.get(TickField.SETPOINT_PITCH);
    recording.pitchCommand.add(
        nowS, Double.isNaN(sentRad) ? record.get(TickField.COMMAND_PITCH) : sentRad);
    recording.addThrust(nowS, record.get(TickField.MOTOR_THRUST));
  }

  private double takenS(FlightEvent event) {
    return nowS - Math.max(0, event.value(0));
  }

  private static double[] values(FlightEvent event, int first, int count) {
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      values[i] = event.value(first + i);
    }
    return values;
  }
}
