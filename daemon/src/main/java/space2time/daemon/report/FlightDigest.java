package space2time.daemon.report;

import static space2time.flight.TickField.CLEARANCE;
import static space2time.flight.TickField.LATENESS;
import static space2time.flight.TickField.POSE_AGE;
import static space2time.flight.TickField.TELEMETRY_AGE;
import static space2time.flight.TickField.VALUE;

import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import space2time.filter.site.Config;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/** What the report keeps of one drone's ticks, in memory that does not grow with the flight. */
final class FlightDigest {
  private static final EnumSet<TickField> UNSHOWN =
      EnumSet.of(
          TickField.OMEGA,
          TickField.COMMAND_YAW_RATE,
          TickField.MOTOR_THRUST,
          TickField.HOVER_THRUST,
          TickField.TILT_RATE_X,
          TickField.TILT_RATE_Y,
          TickField.LIFT,
          TickField.SETPOINT_ROLL,
          TickField.SETPOINT_PITCH,
          TickField.ONBOARD_YAW);

  /** A planar page shows none of these either. */
  private static final EnumSet<TickField> ONLY_IN_ROOMS =
      EnumSet.of(
          TickField.Y,
          TickField.VY,
          TickField.YAW,
          TickField.COMMAND_ROLL,
          TickField.TILT_Y,
          TickField.GOAL_Y,
          TickField.NOMINAL_TILT_Y,
          TickField.WIND_Y,
          TickField.WIND_RATE_Y);

  final TickColumns columns;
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

  /** The ticks on which the filter changed the command. */
  long interventions;

  FlightDigest(Rows rows, Config config) {
    double controlHz = config.controlHz();
    columns =
        new TickColumns(
            "",
            TickRecord.FIELDS.stream()
                .filter(
                    field ->
                        !UNSHOWN.contains(field)
                            && (config.isRoom() || !ONLY_IN_ROOMS.contains(field)))
                .toList());
    this.rows = rows;
    episodes = new Episodes(controlHz);
    film = new SafeSetFilm(rows.count(), controlHz / (double) rows.stride());
  }

  /**
   * Repeats the last tick for a drone whose last records were lost, so that all drones have the
   * same rows.
   */
  void fillUp() {
    while (ticks < rows.ticks()) {
      tick(last);
    }
  }

  void tick(TickRecord tick) {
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
    interventions = Math.max(interventions, (long) tick.get(TickField.INTERVENTIONS));
    last.copyFrom(tick);
  }
}
