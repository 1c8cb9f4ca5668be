package space2time.daemon.service;

import java.util.function.Consumer;
import org.agrona.concurrent.NanoClock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import space2time.daemon.pipeline.FlightControl;
import space2time.flight.Phase;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/** Tells the log and a listener of each change in one drone's status. Owned by the main thread. */
final class StatusLog {
  private static final Logger LOG = LoggerFactory.getLogger(StatusLog.class);

  /** Checks and hovering failsafes can flicker; they are looked at no more often than this. */
  private static final long PERIOD_NS = 1_000_000_000;

  private final FlightControl control;
  private final Consumer<String> listener;
  private final NanoClock clock;
  private final String prefix;
  private Phase phase = Phase.IDLE;
  private long failsafes;
  private long failsafesOfFlight;
  private long lookedAtNs;
  private String told = "";

  StatusLog(FlightControl control, Consumer<String> listener, NanoClock clock) {
    this.control = control;
    this.listener = listener;
    this.clock = clock;
    prefix = prefix(control);
    lookedAtNs = clock.nanoTime() - PERIOD_NS;
  }

  /** What a line about a drone begins with: its name, if there are others. */
  static String prefix(FlightControl drone) {
    return drone.drones().size() > 1 ? drone.name() + ": " : "";
  }

  void tick(TickRecord record) {
    long active = (long) record.get(TickField.FAILSAFES);
    boolean news = record.phase() != phase || (active & ~failsafesOfFlight) != 0;
    boolean due =
        (phase == Phase.IDLE || active != failsafes) && clock.nanoTime() - lookedAtNs >= PERIOD_NS;
    if (!news && !due) {
      return;
    }
    if (phase == Phase.PREFLIGHT && !record.refusals().isEmpty()) {
      LOG.warn("{}Take-off refused: {}", prefix, control.hardware().explain(record.refusals()));
    }
    phase = record.phase();
    failsafes = active;
    failsafesOfFlight = phase == Phase.PREFLIGHT ? active : failsafesOfFlight | active;
    lookedAtNs = clock.nanoTime();
    String sentence = prefix + Status.sentence(record, control.hardware());
    if (!sentence.equals(told)) {
      told = sentence;
      listener.accept(sentence);
      if (failsafes != 0 && phase != Phase.IDLE) {
        LOG.warn("{}", sentence);
      } else {
        LOG.info("{}", sentence);
      }
    }
  }
}
