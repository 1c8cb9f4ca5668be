package space2time.daemon.pipeline;

import java.util.List;
import org.agrona.concurrent.NanoClock;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.site.Config;
import space2time.filter.site.ThrustKeys;
import space2time.flight.EventType;
import space2time.flight.FlightLogic;
import space2time.flight.Goal;
import space2time.flight.Mission;
import space2time.flight.Mission.Waypoint;
import space2time.flight.Recorder;
import space2time.flight.ThrustBudget;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/**
 * The pipeline's stages and the operators' way into them. {@link Pipeline} runs them on threads,
 * and {@link SteppedPipeline} in turn.
 *
 * <pre>
 * mocap stage ---+                         +-- radio stage
 * radio stage ---+-- ring -- control stage -+-- recorder
 * clock ---------+              |          +-- newest tick, hooks
 * operators -------- requests --+
 * </pre>
 *
 * <p>Operators have a ring of their own, which the control stage never waits for. So a socket's
 * thread that loses the processor between claiming a slot and publishing it delays no tick.
 */
abstract class Stages implements FlightControl {
  final StageErrors errors;
  final EventRing ring;
  final EventRing requests = EventRing.polled();
  final TickSchedule schedule;
  final RadioStage radio;
  final MocapStage mocap;
  final ControlStage control;

  private final ThrustBudget budget;
  private final double configuredHover;

  private final NanoClock clock;

  Stages(
      Config config,
      Method method,
      SafetyValues values,
      Hardware hardware,
      Recorder recorder,
      PipelineHooks hooks,
      NanoClock clock) {
    this.clock = clock;
    errors = new StageErrors(hooks);
    budget = ThrustBudget.of(config);
    configuredHover = config.get(ThrustKeys.HOVER_THRUST);
    FlightLogic logic = new FlightLogic(config, method, values);
    schedule = new TickSchedule(Math.round(1e9 / config.controlHz()), clock.nanoTime());
    ring = new EventRing(config.get(HardwareKeys.WAIT_STRATEGY));
    radio = new RadioStage(hardware::openLink, ring, clock, hooks);
    mocap = new MocapStage(hardware::openMocap, ring, clock);
    control =
        new ControlStage(logic, values, requests, radio, mocap, recorder, hooks, clock, errors);
  }

  @Override
  public boolean takeOff() {
    return requests.offer(EventType.TAKEOFF, clock.nanoTime());
  }

  @Override
  public boolean fly(Mission mission) {
    List<Waypoint> waypoints = mission.waypoints();
    long first = requests.claim(1 + waypoints.size());
    if (first == EventRing.FULL) {
      return false;
    }
    long nowNs = clock.nanoTime();
    long sequence = first;
    requests.begin(sequence, EventType.TAKEOFF, nowNs);
    for (Waypoint waypoint : waypoints) {
      requests
          .begin(++sequence, EventType.WAYPOINT, nowNs)
          .add(waypoint.goal().xM())
          .add(waypoint.goal().zM())
          .add(waypoint.durationS())
          .add(waypoint.goal().yM())
          .add(waypoint.goal().yawRad());
    }
    requests.publish(first, 1 + waypoints.size());
    return true;
  }

  @Override
  public boolean goTo(Goal goal) {
    return requests.offer(
        EventType.GOTO, clock.nanoTime(), goal.xM(), goal.zM(), goal.yM(), goal.yawRad());
  }

  @Override
  public boolean land() {
    return requests.offer(EventType.LAND, clock.nanoTime());
  }

  @Override
  public void stop() {
    radio.link.emergencyStop();
    control.stopPending.set(true);
    wakeRadio();
  }

  @Override
  public boolean stopAcknowledged() {
    return radio.link.isStopAcknowledged();
  }

  /** Has the radio stage run soon, because the link was given something to send. */
  void wakeRadio() {}

  /** Has the control stage run soon, because events were published. */
  void wakeControl() {}

  @Override
  public boolean controllerCommand(
      double tiltXRad, double tiltYRad, double thrust, double yawRateRadS) {
    return requests.offer(
        EventType.CONTROLLER_COMMAND, clock.nanoTime(), tiltXRad, thrust, tiltYRad, yawRateRadS);
  }

  @Override
  public boolean controllerGoal(Goal goal) {
    return requests.offer(
        EventType.CONTROLLER_GOAL,
        clock.nanoTime(),
        goal.xM(),
        goal.zM(),
        goal.yM(),
        goal.yawRad());
  }

  @Override
  public long latest(TickRecord into) {
    return control.latest.read(into);
  }

  @Override
  public long flights() {
    return control.flights();
  }

  @Override
  public HardwareStatus hardware() {
    TickRecord record = new TickRecord();
    latest(record);
    return new HardwareStatus(
        radio.link.diagnosis(),
        mocap.client.diagnosis(),
        budget.explain(Math.max(configuredHover, record.get(TickField.HOVER_THRUST))),
        radio.link.statistics().badPackets() + mocap.client.badPackets(),
        ring.dropped() + requests.dropped());
  }

  /** Asks for a tick if no pose has brought one on by its deadline. */
  void runClock() {
    requestTick(schedule.onClock(clock.nanoTime()));
  }

  /** Ticks never pile up: one that is still waiting stands for this one too. */
  private void requestTick(long dueNs) {
    if (dueNs == TickSchedule.NO_TICK) {
      return;
    }
    if (!control.tickPending.getAndSet(true) && !ring.offer(EventType.TICK, dueNs)) {
      control.tickPending.set(false);
    }
    wakeControl();
  }

  /** One duty cycle of the radio stage; returns 0 if it found nothing to do. */
  int runRadio() {
    try {
      long published = ring.slots.getCursor();
      int work = radio.doWork();
      if (ring.slots.getCursor() != published) {
        wakeControl();
      }
      return work;
    } catch (RuntimeException | Error e) {
      errors.report("radio", e);
      return 0;
    }
  }

  /** One duty cycle of the mocap stage; returns 0 if it found nothing to do. */
  int runMocap() {
    try {
      int work = mocap.doWork();
      if (mocap.takeFresh()) {
        long dueNs = schedule.onPoses(clock.nanoTime());
        if (dueNs == TickSchedule.NO_TICK) {
          wakeControl();
        } else {
          requestTick(dueNs);
        }
      }
      return work;
    } catch (RuntimeException | Error e) {
      errors.report("mocap", e);
      return 0;
    }
  }
}
