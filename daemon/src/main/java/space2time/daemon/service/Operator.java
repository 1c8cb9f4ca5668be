package space2time.daemon.service;

import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import space2time.daemon.pipeline.FlightControl;
import space2time.drivers.link.LinkState;
import space2time.flight.Goal;
import space2time.flight.Mission;
import space2time.flight.Phase;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/**
 * Gives commands to the pipeline and sees what becomes of them. Each method waits, or throws a
 * {@link RefusedException}. An instance belongs to one thread.
 */
final class Operator {
  private static final long STALL_NS = 10_000_000_000L;
  private static final long PARK_NS = 20_000_000;
  private static final long STOP_PARK_NS = 2_000_000;

  /** Telemetry would have said twenty times by then that the drone is locked. */
  private static final long ACKNOWLEDGEMENT_NS = 1_000_000_000;

  /** How long the reply to a stop waits for a tick that shows it. */
  private static final long SHOW_STOP_NS = 200_000_000;

  private final FlightControl control;
  private final TickFeed feed;
  private final TickRecord record = new TickRecord();
  private long tick;

  Operator(FlightControl control, TickFeed feed) {
    this.control = control;
    this.feed = feed;
  }

  /** The tick that was seen last. */
  TickRecord record() {
    return record;
  }

  /** The number of that tick. */
  long tick() {
    return tick;
  }

  /** Moves on to the newest tick, and returns its phase. */
  Phase look() {
    tick = control.latest(record);
    return record.phase();
  }

  /** Moves on to a later tick than the last one seen. */
  void awaitTick() {
    long seen = tick;
    long deadlineNs = System.nanoTime() + STALL_NS;
    feed.wakeOnTicks(true);
    try {
      for (look(); tick == seen; look()) {
        if (System.nanoTime() - deadlineNs > 0) {
          throw new RefusedException(
              "the control loop has stalled. Use stop, and restart the daemon.");
        }
        LockSupport.parkNanos(PARK_NS);
      }
    } finally {
      feed.wakeOnTicks(false);
    }
  }

  /** Waits for a tick like this, and refuses if none comes within the limit. */
  void awaitUntil(Predicate<Phase> wanted, double limitS) {
    long deadlineNs = System.nanoTime() + (long) (limitS * 1e9);
    while (!wanted.test(record.phase())) {
      if (System.nanoTime() - deadlineNs > 0) {
        throw new RefusedException(
            "the drone is still " + Status.sentence(record, control.hardware()));
      }
      awaitTick();
    }
  }

  /** Returns once the motors run. */
  void takeOff() {
    start(control::takeOff);
  }

  /** Takes off with a mission, or in flight appends to the present one. */
  void fly(Mission mission) {
    if (takesGoals(look())) {
      send(control.fly(mission));
    } else {
      start(() -> control.fly(mission));
    }
  }

  void goTo(Goal goal) {
    if (!takesGoals(look())) {
      throw wrongPhase("takes no goal. Take off first.");
    }
    send(control.goTo(goal));
  }

  void land() {
    send(control.land());
  }

  /** Returns once the drone has acknowledged, whether or not the control loop still runs. */
  void stop() {
    control.stop();
    long startNs = System.nanoTime();
    while (!isStopSettled(startNs)
        || (look() != Phase.STOPPED && System.nanoTime() - startNs < SHOW_STOP_NS)) {
      LockSupport.parkNanos(STOP_PARK_NS);
    }
    if (!control.stopAcknowledged()) {
      String link = control.hardware().drone();
      throw new RefusedException(
          "the drone has not acknowledged the stop, so its motors may still run."
              + " The firmware cuts them 2 s after the last setpoint that reached it."
              + (link.equals(LinkState.STOPPED.message()) ? "" : " The link: " + link));
    }
  }

  private boolean isStopSettled(long startNs) {
    return control.stopAcknowledged() || System.nanoTime() - startNs > ACKNOWLEDGEMENT_NS;
  }

  private void start(BooleanSupplier request) {
    look();
    awaitUntil(phase -> phase != Phase.LANDED, 30);
    if (record.phase() != Phase.IDLE) {
      throw wrongPhase("cannot take off. Wait until it is idle.");
    }
    long before = control.flights();
    send(request.getAsBoolean());
    awaitUntil(phase -> control.flights() > before, 10);
    look();
    awaitUntil(phase -> phase != Phase.PREFLIGHT, 60);
    if (!record.refusals().isEmpty()) {
      throw new RefusedException(
          "take-off refused: " + control.hardware().explain(record.refusals()));
    } else if (!record.phase().powered()) {
      throw new RefusedException("the take-off was called off.");
    }
  }

  /** Waits for the second tick from now: the first may have been queued before the request. */
  private void send(boolean queued) {
    if (!queued) {
      throw new RefusedException("the pipeline is busy. Try again.");
    }
    look();
    awaitTick();
    awaitTick();
  }

  static boolean takesGoals(Phase phase) {
    return phase == Phase.PREFLIGHT || phase == Phase.TAKEOFF || phase == Phase.FLYING;
  }

  private RefusedException wrongPhase(String consequence) {
    return new RefusedException(
        "the state is " + TickField.label(record.phase()) + ", so the drone " + consequence);
  }
}
