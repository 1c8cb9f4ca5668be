package space2time.daemon.service;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import space2time.daemon.pipeline.FlightControl;
import space2time.daemon.pipeline.HardwareKeys;
import space2time.daemon.pipeline.HardwareStatus;
import space2time.daemon.pipeline.Pipeline;
import space2time.daemon.pipeline.PipelineHooks;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.config.BadInputException;
import space2time.filter.site.Config;
import space2time.filter.site.Progress;
import space2time.filter.site.ValueSource;
import space2time.flight.Check;
import space2time.flight.Envelope;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.journal.JournalWriter;

/** The pre-flight checks of a site's drones and mocap, made once and with the motors off. */
public final class Doctor {
  private static final long LOOK_NS = 100_000_000;

  /** The checks must agree with themselves for this long, if they pass, and else for longer. */
  private static final double STEADY_S = 0.5;

  private static final double STEADY_FAILURE_S = 3;

  /** A drone that is met for the first time must send its tables of contents, and then settle. */
  private static final double CONNECTION_S = 20;

  /** The wait goes on for up to this long while the link makes progress. */
  private static final double LONGEST_S = 90;

  private final ObjectNode json = JsonNodeFactory.instance.objectNode();
  private final ArrayNode checks = json.putArray("checks");
  private final StringBuilder text = new StringBuilder();
  private String drone = "";
  private int failures;

  /** Makes the checks. {@code openValues} opens the value function that a flight would use. */
  @SuppressWarnings("try") // The claim is only held.
  public Doctor(Config config, Supplier<SafetyValues> openValues, Path journals) {
    Envelope.of(config);
    HardwareKeys.check(config);
    checkValues(openValues);
    SafetyValues unused = config.openValues(Method.NONE, ValueSource.GRID, Progress.SILENT);
    try (DroneClaim claim = DroneClaim.of(config);
        JournalWriter journal = JournalWriter.realTime(journals, config, Method.NONE, unused);
        Pipeline pipeline =
            Pipeline.start(config, Method.NONE, unused, journal.recorder(), PipelineHooks.NONE)) {
      for (FlightControl control : pipeline.drones()) {
        TickRecord record = settle(control);
        if (config.isSwarm()) {
          drone = control.name();
          text.append('\n').append(drone).append('\n');
        }
        list(record, control.hardware());
      }
    } catch (DroneClaim.HeldException e) {
      add("drone_free", "failed", String.valueOf(e.getMessage()));
    }
  }

  public boolean isReady() {
    return failures == 0;
  }

  public ObjectNode toJson() {
    return json.put("ready", isReady());
  }

  public String toText() {
    return text + (isReady() ? "Ready to fly." : "Not ready: fix what failed, from the top.");
  }

  private void checkValues(Supplier<SafetyValues> openValues) {
    try {
      openValues.get().close();
      add("value_function", "ok", "");
    } catch (BadInputException e) {
      add("value_function", "failed", String.valueOf(e.getMessage()));
    }
  }

  /** Returns a tick after the checks have stopped changing. */
  private static TickRecord settle(FlightControl pipeline) {
    TickRecord record = new TickRecord();
    List<Check> before = List.of();
    double changedS = 0;
    String link = "";
    double linkChangedS = 0;
    while (true) {
      LockSupport.parkNanos(LOOK_NS);
      pipeline.latest(record);
      List<Check> failed = record.failedChecks();
      double nowS = record.get(TickField.TIME);
      changedS = failed.equals(before) ? changedS : nowS;
      before = failed;
      String linkNow = pipeline.hardware().drone();
      linkChangedS = linkNow.equals(link) ? linkChangedS : nowS;
      link = linkNow;
      boolean connecting =
          failed.contains(Check.TELEMETRY) || failed.contains(Check.ONBOARD_FILTER);
      boolean steady = nowS - changedS > (failed.isEmpty() ? STEADY_S : STEADY_FAILURE_S);
      if ((steady && !connecting)
          || nowS > LONGEST_S
          || (nowS > CONNECTION_S && nowS - linkChangedS > STEADY_FAILURE_S)) {
        return record;
      }
    }
  }

  private void list(TickRecord record, HardwareStatus hardware) {
    long failed = (long) record.get(TickField.FAILED_CHECKS);
    for (Check check : Check.values()) {
      if (record.has(TickField.FAILED_CHECKS, check)) {
        add(TickField.label(check), "failed", hardware.explain(check));
      } else if (check.blockedBy(failed)) {
        add(TickField.label(check), "skipped", "");
      } else {
        add(TickField.label(check), "ok", reading(check, record));
      }
    }
  }

  private static String reading(Check check, TickRecord record) {
    return switch (check) {
      case RADIO -> "link quality " + Math.round(100 * record.get(TickField.LINK_QUALITY)) + "%";
      case BATTERY -> Math.round(100 * record.get(TickField.BATTERY)) / 100.0 + " V";
      case POSE_AGE -> Math.round(1000 * record.get(TickField.POSE_AGE)) + " ms";
      case HEADING -> Math.round(Math.toDegrees(record.get(TickField.YAW))) + " degrees from +x";
      case POSE_TRACKED ->
          String.format(
              Locale.ROOT,
              "at x %.2f, y %.2f, z %.2f m",
              record.get(TickField.X),
              record.get(TickField.Y),
              record.get(TickField.Z));
      default -> "";
    };
  }

  private void add(String name, String status, String detail) {
    failures += status.equals("failed") ? 1 : 0;
    ObjectNode check =
        checks.addObject().put("name", name).put("status", status).put("detail", detail);
    if (!drone.isEmpty()) {
      check.put("drone", drone);
    }
    String shown = status.equals("failed") ? "FAILED" : status;
    text.append("%-8s %-15s %s".formatted(shown, name, detail).stripTrailing()).append('\n');
  }
}
