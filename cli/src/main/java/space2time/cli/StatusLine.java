package space2time.cli;

import java.util.Locale;
import space2time.filter.FilterStatus;
import space2time.flight.Phase;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/**
 * Shows a flight on standard error: one line that redraws itself on a terminal, and in a log a line
 * for each second and each phase.
 */
final class StatusLine implements AutoCloseable {
  private final boolean terminal = Terminal.isAttached();
  private Phase phase = Phase.IDLE;
  private long second;

  void show(TickRecord record) {
    long nowS = (long) record.get(TickField.TIME);
    boolean news = record.phase() != phase || nowS != second;
    phase = record.phase();
    second = nowS;
    if (phase != Phase.IDLE && (terminal || news)) {
      System.err.print(terminal ? "\r" + describe(record) + "\033[K" : describe(record) + "\n");
    }
  }

  /** Fits in 80 columns. */
  private static String describe(TickRecord record) {
    String line =
        String.format(
            Locale.ROOT,
            "%4.1f s %-10s",
            record.get(TickField.TIME),
            TickField.label(record.phase()));
    if (Double.isFinite(record.get(TickField.X))) {
      line +=
          String.format(
              Locale.ROOT,
              " x %5.2f z %4.2f  wind %+.2f %+.2f",
              record.get(TickField.X),
              record.get(TickField.Z),
              record.get(TickField.WIND_X),
              record.get(TickField.WIND_Z));
    }
    FilterStatus status = record.status();
    if (status != null) {
      line +=
          String.format(
              Locale.ROOT,
              "  value %5.2f %s",
              record.get(TickField.VALUE),
              TickField.label(status));
    }
    return line.stripTrailing();
  }

  @Override
  public void close() {
    System.err.print(terminal ? "\r\033[K" : "");
  }
}
