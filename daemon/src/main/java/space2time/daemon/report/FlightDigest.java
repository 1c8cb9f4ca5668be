package space2time.daemon.report;

import static space2time.flight.TickField.CLEARANCE;
import static space2time.flight.TickField.LATENESS;
import static space2time.flight.TickField.POSE_AGE;
import static space2time.flight.TickField.TELEMETRY_AGE;
import static space2time.flight.TickField.VALUE;

import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.List;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.journal.JournalReader;

/** What the report keeps of a journal's ticks, in memory that does not grow with the flight. */
final class FlightDigest implements JournalReader.Visitor {
  private static final EnumSet<TickField> UNSHOWN =
      EnumSet.of(
          TickField.OMEGA,
          TickField.Y,
          TickField.VY,
          TickField.YAW,
          TickField.COMMAND_ROLL,
          TickField.COMMAND_YAW_RATE,
          TickField.MOTOR_THRUST,
          TickField.HOVER_THRUST,
          TickField.TILT_RATE_X,
          TickField.TILT_RATE_Y,
          TickField.LIFT,
          TickField.SETPOINT_ROLL,
          TickField.SETPOINT_PITCH,
          TickField.ONBOARD_YAW);

  final TickColumns columns = new TickColumns("", List.copyOf(EnumSet.complementOf(UNSHOWN)));
  final Episodes episodes;
  final SafeSetFilm film;
  final Latency lateness = new Latency("Tick latency");
  final Latency poseAge = new Latency("Pose age");
  final Latency telemetryAge = new Latency("Telemetry age");
  final TickRecord last = new TickRecord();

  /** Both count only while the filter was in charge. */
  final DoubleSummaryStatistics clearance = new DoubleSummaryStatistics();

  final DoubleSummaryStatistics value = new DoubleSummaryStatistics();

  private final Rows rows;
  private long ticks;

  FlightDigest(Rows rows, double controlHz) {
    this.rows = rows;
    episodes = new Episodes(controlHz);
    film = new SafeSetFilm(rows.count(), controlHz / (double) rows.stride());
  }

  @Override
  public void tick(TickRecord tick) {
    if (ticks == rows.ticks()) {
      // The flight is still going on, and has grown since its ticks were counted.
      return;
    }
    int row = rows.of(ticks);
    episodes.add(row, tick);
    if (rows.keeps(ticks++)) {
      columns.add(tick);
      film.offer(row, tick, episodes.startsAt(row));
    }
    lateness.add(tick.get(LATENESS));
    if (tick.phase().powered()) {
      poseAge.add(tick.get(POSE_AGE));
      telemetryAge.add(tick.get(TELEMETRY_AGE));
    }
    if (tick.status() != null && Double.isFinite(tick.get(CLEARANCE) + tick.get(VALUE))) {
      clearance.accept(tick.get(CLEARANCE));
      value.accept(tick.get(VALUE));
    }
    last.copyFrom(tick);
  }
}
