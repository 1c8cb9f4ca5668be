package space2time.daemon.proxy;

import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import space2time.daemon.pipeline.FlightControl;
import space2time.daemon.pipeline.HardwareStatus;
import space2time.drivers.io.Deadline;
import space2time.flight.EventType;
import space2time.flight.Failsafe;
import space2time.flight.FlightEvent;
import space2time.flight.Phase;
import space2time.flight.ScriptStatus;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/**
 * Hands a script's commands to the flight logic, and keeps what must outlast a flight: who has
 * priority, and whether the script may take off again.
 *
 * <p>A connection begins a standby, in which the pre-flight checks run, so that a take-off is not
 * held up by them. Once a flight has been refused, or ended against the script's will, its commands
 * are ignored until it arms or connects again: setpoints that merely go on are no order to take
 * off.
 */
final class ScriptFlight {
  /** A standby writes a journal, so one in which nothing happens ends. */
  private static final long STANDBY_NS = 60_000_000_000L;

  /** By then the newest tick shows the standby that was asked for. */
  private static final long ECHO_NS = 200_000_000;

  /** Of setpoints that come faster, the newest counts. */
  private static final long SETPOINT_PERIOD_NS = 4_000_000;

  /** Other events are limited to this rate, after a burst that holds several whole trajectories. */
  private static final double EVENTS_PER_S = 300;

  private static final double EVENT_BURST = 600;

  /** The firmware's limit for a script that has asked to be watched. */
  private static final long WATCHDOG_NS = 1_000_000_000;

  private final FlightControl control;
  private final Client client;
  private final TickRecord record = new TickRecord();
  private final FlightEvent own = new FlightEvent();
  private final FlightEvent setpoint = new FlightEvent();
  private final FlightEvent feedforward = new FlightEvent();
  private final Deadline standbyEnd = new Deadline();
  private final Deadline echo = new Deadline();
  private final Deadline nextSetpoint = new Deadline();
  private final Deadline watchdog = new Deadline();
  private long nowNs;
  private long setpoints;
  private double eventAllowance = EVENT_BURST;
  private boolean connected;
  private boolean standing;
  private boolean standbyWanted;
  private boolean armed;
  private boolean feedsForward;
  private boolean onSetpoints;
  private boolean setpointWaits;
  private boolean hasFeedforward;
  private boolean stopped = true;
  private boolean watched;
  private boolean ending;
  private boolean lockedOut;

  ScriptFlight(FlightControl control, Client client) {
    this.control = control;
    this.client = client;
  }

  /** Looks at the newest tick, and sends what is due. Call it before the other methods. */
  void doWork(long timeNs) {
    eventAllowance =
        Math.min(EVENT_BURST, eventAllowance + EVENTS_PER_S * Math.max(0, timeNs - nowNs) / 1e9);
    nowNs = timeNs;
    control.latest(record);
    watchEnding();
    if (setpointWaits && nextSetpoint.hasPassed(nowNs)) {
      flush();
    }
    if (record.phase().powered()) {
      standbyEnd.set(nowNs, STANDBY_NS);
    }
    if (standing && standbyEnd.hasPassed(nowNs)) {
      end();
    } else if (standbyWanted && !ending && record.phase() == Phase.PREFLIGHT) {
      standbyWanted = false;
    } else if (standbyWanted && record.phase() == Phase.IDLE) {
      begin();
    }
    if (watched && watchdog.hasPassed(nowNs)) {
      watched = false;
      giveUp("the script has stopped feeding its emergency-stop watchdog");
    }
  }

  void connect() {
    connected = true;
    lockedOut = false;
    onSetpoints = false;
    stopped = true;
    armed = false;
    standBy();
  }

  void disconnect() {
    flush();
    end();
    connected = false;
    watched = false;
  }

  /** Lands a drone that the script flies, since the script no longer can. */
  void giveUp(String cause) {
    if (record.phase().powered() && !stopped && !lockedOut) {
      client.tell(cause + ", so the drone lands");
      setpointWaits = false;
      end();
      lockedOut = true;
    }
  }

  /** Makes ready for a take-off that may soon come. */
  void standBy() {
    if (!lockedOut && hasRoom()) {
      standbyWanted = !record.phase().powered();
      announce();
    }
  }

  void arm(boolean wanted) {
    armed = wanted;
    if (wanted) {
      lockedOut &= record.phase().powered();
      standBy();
    } else if (hasRoom()) {
      command(own.begin(EventType.SCRIPT_STOP, 0));
      refresh();
    }
  }

  /** Notes whether the controller that the script has chosen feeds a plan forward. */
  void feedForward(boolean wanted) {
    feedsForward = wanted;
    refresh();
  }

  void emergencyStop() {
    control.stop();
    lockedOut = true;
  }

  void feedWatchdog() {
    watched = true;
    watchdog.set(nowNs, WATCHDOG_NS);
  }

  /** Takes a low-level setpoint, with the rest of a full state if it is one. */
  void setpoint(FlightEvent next, @Nullable FlightEvent rest) {
    onSetpoints = true;
    setpoints++;
    setpoint.copyFrom(next);
    hasFeedforward = rest != null;
    if (rest != null) {
      feedforward.copyFrom(rest);
    }
    setpointWaits = true;
    if (nextSetpoint.hasPassed(nowNs)) {
      flush();
    }
  }

  void stopSetpoint() {
    setpoint(own.begin(EventType.SCRIPT_STOP, 0), null);
  }

  /** Gives priority back to the high-level commander. */
  void release() {
    if (onSetpoints && hasRoom()) {
      command(own.begin(EventType.SCRIPT_RELEASE, 0));
    }
    onSetpoints = false;
  }

  /** Passes on an event other than a setpoint, after the setpoint that came before it. */
  void command(FlightEvent event) {
    flush();
    eventAllowance--;
    pass(event);
  }

  boolean isOnSetpoints() {
    return onSetpoints;
  }

  /** How many setpoints have come. */
  long setpoints() {
    return setpoints;
  }

  /** Whether the script is within its rate of events. */
  boolean hasRoom() {
    return eventAllowance > 0;
  }

  /** Whether the motors run, or the script has just asked for that. */
  boolean isFlying() {
    return record.phase().powered()
        || (!stopped && !lockedOut && record.phase() == Phase.PREFLIGHT);
  }

  ScriptStatus status() {
    return record.script();
  }

  private void flush() {
    if (setpointWaits) {
      setpointWaits = false;
      nextSetpoint.set(nowNs, SETPOINT_PERIOD_NS);
      if (pass(setpoint) && hasFeedforward) {
        control.script(feedforward);
      }
    }
  }

  private boolean pass(FlightEvent event) {
    EventType type = event.type();
    if (type == EventType.SCRIPT_STOP || type == EventType.SCRIPT_LAND) {
      stopped = true;
    } else if (type != EventType.SCRIPT_RELEASE) {
      stopped = false;
      lockedOut |= ending && record.phase() != Phase.IDLE && echo.hasPassed(nowNs);
      if (lockedOut) {
        client.tellOnce(
            "the script's commands are ignored, since its flight was ended or refused. To fly again, arm or connect again once the drone is down");
      } else if (!standing || record.phase() == Phase.IDLE) {
        begin();
      }
    }
    return !lockedOut && control.script(event);
  }

  /** Begins a standby, unless one was asked for just now. */
  private void begin() {
    if (!standing || echo.hasPassed(nowNs)) {
      announce();
    }
  }

  private void refresh() {
    if (standing && record.phase() != Phase.IDLE && hasRoom()) {
      announce();
    }
  }

  private void announce() {
    standing = true;
    eventAllowance--;
    echo.set(nowNs, ECHO_NS);
    standbyEnd.set(nowNs, STANDBY_NS);
    control.script(
        own.begin(EventType.SCRIPT_STANDBY, 0).add(armed ? 1 : 0).add(feedsForward ? 1 : 0));
  }

  private void end() {
    if (standing) {
      control.script(own.begin(EventType.SCRIPT_END, 0));
    }
    standing = false;
    standbyWanted = false;
  }

  /** Notes a flight that is ending whatever the script says, and tells why. */
  private void watchEnding() {
    boolean refused = record.get(TickField.REFUSED) != 0;
    boolean wasEnding = ending;
    ending = refused || record.script() == ScriptStatus.OVERRULED;
    if (!ending || wasEnding || !connected) {
      return;
    }
    lockedOut |= !stopped || record.get(TickField.FAILSAFES) != 0;
    standbyWanted = false;
    if (refused) {
      HardwareStatus hardware = control.hardware();
      client.tell(
          "take-off refused: "
              + record.refusals().stream()
                  .map(hardware::explain)
                  .distinct()
                  .collect(Collectors.joining(" | "))
                  .replaceAll("\\p{Cc}", " "));
    }
    for (Failsafe failsafe : record.failsafes()) {
      client.tell("the flight ends: " + failsafe.cause() + " (" + failsafe.fix() + ")");
    }
  }
}
