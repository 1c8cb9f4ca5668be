package space2time.daemon.service;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import space2time.daemon.flight.Phase;
import space2time.daemon.flight.TickField;
import space2time.daemon.flight.TickRecord;
import space2time.daemon.pipeline.FlightControl;

/** Tells the log and systemd of each change in the daemon's status. Owned by the main thread. */
final class StatusLog {
  private static final Logger LOG = LoggerFactory.getLogger(StatusLog.class);

  /** While idle, checks can flicker; they are looked at no more often than this. */
  private static final long IDLE_PERIOD_NS = 1_000_000_000;

  private final FlightControl control;
  private final SystemdNotifier systemd;
  private Phase phase = Phase.IDLE;
  private double failsafes;
  private long lookedAtNs = System.nanoTime() - IDLE_PERIOD_NS;
  private String told = "";

  StatusLog(FlightControl control, SystemdNotifier systemd) {
    this.control = control;
    this.systemd = systemd;
  }

  void tick(TickRecord record) {
    boolean changed = record.phase() != phase || record.get(TickField.FAILSAFES) != failsafes;
    if (!changed && (phase != Phase.IDLE || System.nanoTime() - lookedAtNs < IDLE_PERIOD_NS)) {
      return;
    }
    if (phase == Phase.PREFLIGHT && !record.refusals().isEmpty()) {
      LOG.warn(
          "Take-off refused: {}", printable(Status.explain(record.refusals(), control.hardware())));
    }
    phase = record.phase();
    failsafes = record.get(TickField.FAILSAFES);
    lookedAtNs = System.nanoTime();
    String sentence = printable(Status.sentence(record, control.hardware()));
    if (!sentence.equals(told)) {
      told = sentence;
      systemd.status(sentence);
      if (failsafes != 0 && phase != Phase.IDLE) {
        LOG.warn("{}", sentence);
      } else {
        LOG.info("{}", sentence);
      }
    }
  }

  /** The names of bodies come from the network, and must not start a line of their own. */
  private static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }
}
