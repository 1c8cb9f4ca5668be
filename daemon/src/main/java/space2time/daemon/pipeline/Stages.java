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
 * mocap stage ---+                          +-- radio stage
 * radio stage ---+-- ring -- control stage -+-- recorder
 * clock ---------+                          +-- newest tick, hooks
 * operators -----+
 * </pre>
 */
abstract class Stages implements FlightControl {
  final StageErrors errors;
  final EventRing ring;
  final RadioStage radio;
  final MocapStage mocap;
  final ControlStage control;

  private final ThrustBudget budget;
  private final double configuredHover;
  private final long tickPeriodNs;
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
    tickPeriodNs = Math.round(1e9 / config.controlHz());
    ring = new EventRing(config.get(HardwareKeys.WAIT_STRATEGY).create());
    radio = new RadioStage(hardware::openLink, ring, clock, hooks);
    mocap = new MocapStage(hardware::openMocap, ring, clock);
    control = new ControlStage(logic, values, radio, mocap, recorder, hooks, clock, errors);
  }

  @Override
  public boolean takeOff() {
    return ring.offer(EventType.TAKEOFF, clock.nanoTime());
  }

  @Override
  public boolean fly(Mission mission) {
    List<Waypoint> waypoints = mission.waypoints();
    long first = ring.claim(1 + waypoints.size());
    if (first == EventRing.FULL) {
      return false;
    }
    long nowNs = clock.nanoTime();
    long sequence = first;
    ring.begin(sequence, EventType.TAKEOFF, nowNs);
    for (Waypoint waypoint : waypoints) {
      ring.begin(++sequence, EventType.WAYPOINT, nowNs)
          .add(waypoint.goal().xM())
          .add(waypoint.goal().zM())
          .add(waypoint.durationS())
          .add(waypoint.goal().yM())
          .add(waypoint.goal().yawRad());
    }
    ring.publish(first, 1 + waypoints.size());
    return true;
  }

  @Override
  public boolean goTo(Goal goal) {
    return ring.offer(
        EventType.GOTO, clock.nanoTime(), goal.xM(), goal.zM(), goal.yM(), goal.yawRad());
  }

  @Override
  public boolean land() {
    return ring.offer(EventType.LAND, clock.nanoTime());
  }

  @Override
  public void stop() {
    radio.link.emergencyStop();
    control.stopPending.set(true);
  }

  @Override
  public boolean controllerCommand(
      double tiltXRad, double tiltYRad, double thrust, double yawRateRadS) {
    return ring.offer(
        EventType.CONTROLLER_COMMAND, clock.nanoTime(), tiltXRad, thrust, tiltYRad, yawRateRadS);
  }

  @Override
  public boolean controllerGoal(Goal goal) {
    return ring.offer(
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
        ring.dropped());
  }

  /**
   * Asks for a tick that is due, unless the last one is still waiting, and returns when the next
   * is. Deadlines are absolute, so lateness never adds up; those that a stall has passed are
   * skipped.
   */
  long requestTick(long dueNs, long nowNs) {
    if (!control.tickPending.getAndSet(true) && !ring.offer(EventType.TICK, dueNs)) {
      control.tickPending.set(false);
    }
    return dueNs + (1 + (nowNs - dueNs) / tickPeriodNs) * tickPeriodNs;
  }

  /** One duty cycle of the radio stage; returns 0 if it found nothing to do. */
  int runRadio() {
    try {
      return radio.doWork();
    } catch (RuntimeException | Error e) {
      errors.report("radio", e);
      return 0;
    }
  }

  /** One duty cycle of the mocap stage; returns 0 if it found nothing to do. */
  int runMocap() {
    try {
      return mocap.doWork();
    } catch (RuntimeException | Error e) {
      errors.report("mocap", e);
      return 0;
    }
  }
}
