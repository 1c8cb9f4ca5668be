package space2time.flight;

import org.jspecify.annotations.Nullable;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.ValueFunction;
import space2time.filter.site.Config;
import space2time.filter.site.ThrustKeys;

/**
 * Turns one drone's {@link FlightEvent}s into {@link TickRecord}s, and holds all of its state. It
 * reads no clock and allocates nothing, and whatever it did before a take-off request, the events
 * from that request on give the same bits. One thread owns an instance.
 */
public final class FlightLogic {
  private final Envelope envelope;
  private final StateTracker tracker;
  private final Supervisor supervisor;
  private final HoverThrust hover;
  private final FilterStage filter;
  private final SetpointBuilder setpoints;
  private final TickRecorder recorder;
  private final Nominal nominal = new Nominal();
  private final Command command = new Command();
  private final Setpoint setpoint = new Setpoint();
  private final TickRecord record = new TickRecord();

  /** The last tick's command as the estimator is to be told it; no thrust once it has been. */
  private final Command unreported = new Command();

  private boolean believedPose;
  private @Nullable Throwable error;

  /** Makes an idle logic. {@code values} must solve this site's problem and the method's game. */
  FlightLogic(
      Config config, Method method, SafetyValues values, @Nullable SharedRoom shared, int drone) {
    record.setDrone(drone);
    envelope = Envelope.of(config);
    Airspace airspace;
    if (shared != null) {
      RoomAirspace room = new RoomAirspace(config, shared, drone);
      airspace = room;
      filter = new RoomFilterStage(config, room, method, shared, drone);
    } else {
      airspace = new PlanarAirspace(config, envelope);
      filter = new PlanarFilterStage(config, envelope, method, (ValueFunction) values);
    }
    tracker = new StateTracker(config, envelope);
    hover = new HoverThrust(config.get(ThrustKeys.HOVER_THRUST), envelope.model().gravity());
    supervisor = new Supervisor(config, airspace, hover);
    setpoints =
        new SetpointBuilder(envelope, config.get(FlightKeys.ATTITUDE_LOOP), 1 / config.controlHz());
    recorder = new TickRecorder(config, envelope, airspace, record);
  }

  /** Takes an event, and of a tick only estimates the state. */
  void take(FlightEvent event) {
    believedPose = false;
    error = null;
    try {
      handle(event);
    } catch (RuntimeException | LinkageError | VirtualMachineError | AssertionError e) {
      fail(e, false);
    }
    tracker.setRegime(supervisor.regime());
  }

  /**
   * The first half of a tick whose state is estimated: supervise, choose the nominal, bound the
   * wind.
   */
  void plan() {
    VehicleState state = tracker.state();
    try {
      if (error == null) {
        supervisor.supervise(state, filter.outcome, setpoint);
        setpoints.observe(tracker);
        supervisor.chooseNominal(state, filter.observe(state, supervisor.phase()), nominal);
        filter.boundWind(state, nominal);
      }
      filter.submit(state, nominal);
    } catch (RuntimeException | LinkageError | VirtualMachineError | AssertionError e) {
      fail(e, false);
    }
  }

  /** The second half: filter, send, record. */
  void act() {
    VehicleState state = tracker.state();
    boolean filterWasSound = !filter.outcome.broken;
    try {
      if (error == null) {
        filter.apply(state, nominal, command);
        send(state);
      }
    } catch (RuntimeException | LinkageError | VirtualMachineError | AssertionError e) {
      fail(e, filterWasSound && filter.outcome.broken);
    }
    tracker.setRegime(supervisor.regime());
    supervisor.record(record);
    recorder.state(state, filter.outcome.motion);
    recorder.nominal(nominal);
    recorder.outcome(filter.outcome);
    recorder.command(command, setpoint, hover.value(state));
    sentInstead(record);
  }

  private void fail(Throwable thrown, boolean inFilter) {
    error = thrown;
    supervisor.onError(tracker.state(), inFilter);
    sendWithoutFeedback(tracker.state());
  }

  /** Whether this event, given next, starts a flight. */
  public boolean begins(FlightEvent event) {
    return event.type().beginsFlight() && supervisor.phase() == Phase.IDLE;
  }

  VehicleState state() {
    return tracker.state();
  }

  boolean isTakingOff() {
    return supervisor.phase() == Phase.TAKEOFF;
  }

  /** Whether the accelerometer says that this take-off has left the ground. */
  boolean feelsLifted() {
    return supervisor.feelsLifted();
  }

  boolean isPowered() {
    return supervisor.phase().powered();
  }

  double nowS() {
    return tracker.state().nowS;
  }

  boolean isIdle() {
    return supervisor.phase() == Phase.IDLE;
  }

  /** The last tick's outcome. It is reused. */
  public TickRecord record() {
    return record;
  }

  /**
   * Says, straight after a tick, that the drone was sent another record's command. A replay with
   * other settings needs it, or the estimator would take the difference for wind.
   */
  public void sentInstead(TickRecord flown) {
    boolean heard = tracker.state().holds(Condition.RADIO_UP);
    unreported.tiltRad[0] = flown.get(TickField.COMMAND_PITCH);
    unreported.tiltRad[1] = -flown.get(TickField.COMMAND_ROLL);
    unreported.thrust =
        heard ? flown.get(TickField.MOTOR_THRUST) / hover.unscaled() * envelope.hoverThrust() : 0;
  }

  /** Whether the last event was a pose that passed the gates, and so may go on to the drone. */
  public boolean believedPose() {
    return believedPose && !(tracker.state().wrongBody && isPowered());
  }

  /** Whether the drone should be armed. */
  public boolean wantsArmed() {
    return supervisor.wantsArmed();
  }

  /** What the last event threw, or null. */
  public @Nullable Throwable error() {
    return error;
  }

  /** Forgets everything before an event, and counts time from {@code originNs}. */
  void restart(long originNs, FlightEvent next) {
    boolean takesOff = next.type().beginsFlight() && next.drone() == record.drone();

    believedPose = false;
    error = null;
    tracker.reset(originNs, next.timeNs());
    supervisor.reset(takesOff ? Phase.PREFLIGHT : Phase.IDLE, tracker.state().nowS);
    supervisor.script().reset(takesOff && next.type() == EventType.SCRIPT_STANDBY);
    filter.reset();
    setpoints.reset();
    setpoint.clear();
    unreported.level(0);
  }

  private void handle(FlightEvent event) {
    if (unreported.thrust > 0) {
      tracker.onCommand(unreported.tiltRad[0], unreported.tiltRad[1], unreported.thrust);
      unreported.thrust = 0;
    }
    double timeS = tracker.seconds(event);
    switch (event.type()) {
      case TICK -> tracker.estimate(event);
      case POSE -> believedPose = tracker.onPose(event, !supervisor.phase().powered());
      case IMU -> tracker.onImu(event);
      case HEALTH -> tracker.onHealth(event);
      case BODY -> {}
      case TAKEOFF -> supervisor.onTakeoffRequest(timeS);
      case GOTO -> supervisor.guidance().onGoal(event);
      case WAYPOINT -> supervisor.guidance().onWaypoint(timeS, event);
      case LAND -> supervisor.requestLanding();
      case STOP -> supervisor.stop(timeS);
      case CONTROLLER_COMMAND -> supervisor.guidance().onControllerCommand(timeS, event);
      case CONTROLLER_GOAL -> supervisor.guidance().onControllerGoal(timeS, event);
      default -> supervisor.onScript(timeS, event);
    }
  }

  private void send(VehicleState state) {
    setpoints.build(state, nominal, command, hover.value(state), setpoint);
    if (!command.isFinite()
        || !Double.isFinite(setpoint.rollRad + setpoint.pitchRad + setpoint.motorThrust)) {
      supervisor.onInvalidState(state);
      sendWithoutFeedback(state);
    }
  }

  /** Finishes a tick that failed. The next one finds a failsafe in force. */
  private void sendWithoutFeedback(VehicleState state) {
    nominal.clear();
    if (supervisor.phase().powered()) {
      nominal.mode = Nominal.Mode.LEVEL;
      nominal.command.level(
          envelope.clipThrust(BlindDescent.OPEN_LOOP_SHARE * envelope.hoverThrust()));
    }
    command.copyFrom(nominal.command);
    setpoints.build(state, nominal, command, hover.value(state), setpoint);
  }
}
