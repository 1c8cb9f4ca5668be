package space2time.daemon.flight;

import static space2time.filter.Dynamics.PITCH;
import static space2time.filter.Dynamics.THRUST;

import org.jspecify.annotations.Nullable;
import space2time.daemon.config.Config;
import space2time.filter.Arena;
import space2time.filter.Crazyflie6d;
import space2time.filter.Method;
import space2time.filter.SiteKeys;
import space2time.filter.ValueFunction;

/**
 * Turns {@link FlightEvent}s into {@link TickRecord}s: estimator, supervisor, nominal control and
 * safety filter. It reads no clock and allocates nothing, and whatever it did before a take-off
 * request, the events from that request on give the same bits. One thread owns an instance.
 */
public final class FlightLogic {
  private final Arena arena;
  final Senses senses;
  final Steering steering;
  private final Shield shield;
  private final Guidance guidance;
  private final Failsafes failsafes;
  final Supervisor supervisor;
  private final TickRecord record = new TickRecord();
  private boolean started;
  private boolean believedPose;
  private @Nullable Throwable error;

  /** Makes an idle logic. {@code values} must solve this site's problem and the method's game. */
  public FlightLogic(Config config, Method method, ValueFunction values) {
    Crazyflie6d model = requireFlyable(config);
    arena = config.site().problem().arena();
    senses = new Senses(config);
    steering = new Steering(config, model, senses);
    shield = new Shield(config, method, values, senses);
    failsafes = new Failsafes(config);
    guidance = new Guidance(config.site(), failsafes);
    supervisor = new Supervisor(config, senses, steering, shield, guidance, failsafes);
  }

  /** Returns the site's model, and refuses one that is not a drone's. */
  public static Crazyflie6d requireFlyable(Config config) {
    if (config.site().problem().dynamics() instanceof Crazyflie6d model) {
      return model;
    }
    throw config
        .settings()
        .reject(
            SiteKeys.MODEL,
            "must be \"crazyflie-6d\" to fly a drone; other models serve `study` and `filter`");
  }

  /**
   * Takes the next event. An error on the way becomes a failsafe, and is kept for {@link #error}.
   *
   * @return true after a tick, whose outcome is then in {@link #record}
   */
  public boolean accept(FlightEvent event) {
    if (!started || begins(event)) {
      reset(event.timeNs(), begins(event) ? Phase.PREFLIGHT : Phase.IDLE);
    }
    believedPose = false;
    error = null;
    try {
      handle(event);
    } catch (RuntimeException | LinkageError | VirtualMachineError | AssertionError e) {
      error = e;
      supervisor.recover();
    }
    if (event.type() != EventType.TICK) {
      return false;
    }
    steering.sent(steering.command[PITCH], steering.motorThrust);
    recordState();
    recordDecision();
    recordHealth();
    return true;
  }

  /** Whether this event, given next, starts a flight. */
  public boolean begins(FlightEvent event) {
    return event.type() == EventType.TAKEOFF && supervisor.phase == Phase.IDLE;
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
    steering.sent(flown.get(TickField.COMMAND_PITCH), flown.get(TickField.MOTOR_THRUST));
  }

  /** Whether the last event was a pose that passed the gates, and so may go on to the drone. */
  public boolean believedPose() {
    return believedPose;
  }

  /** Whether the drone should be armed. */
  public boolean wantsArmed() {
    return supervisor.wantsArmed();
  }

  /** The last tick's thrust, as a share of the firmware's full scale. */
  public double thrustShare() {
    return steering.motorThrust / Steering.FULL_SCALE;
  }

  /** What the last event threw, or null. */
  public @Nullable Throwable error() {
    return error;
  }

  private void reset(long timeNs, Phase first) {
    started = true;
    senses.reset(timeNs);
    steering.reset();
    shield.reset();
    guidance.reset();
    failsafes.reset();
    supervisor.reset(first);
  }

  private void handle(FlightEvent event) {
    steering.report();
    double timeS = senses.seconds(event);
    switch (event.type()) {
      case TICK -> tick(event);
      case POSE -> believedPose = senses.onPose(event, !supervisor.phase.powered());
      case IMU -> senses.onImu(event);
      case HEALTH -> senses.onHealth(event);
      case TAKEOFF -> {}
      case GOTO -> guidance.onGoal(event.value(0), event.value(1));
      case WAYPOINT -> guidance.onWaypoint(timeS, event.value(0), event.value(1), event.value(2));
      case LAND -> supervisor.requestLanding();
      case STOP -> supervisor.stop();
      case CONTROLLER_COMMAND -> guidance.onController(timeS, true, event.value(0), event.value(1));
      case CONTROLLER_GOAL -> guidance.onController(timeS, false, event.value(0), event.value(1));
    }
  }

  private void tick(FlightEvent event) {
    senses.onTick(event);
    supervisor.tick();
  }

  private void recordState() {
    double unknown = senses.estimator.hasPose() ? 0 : Double.NaN;
    double[] state = shield.state;
    record.set(TickField.TIME, senses.nowS);
    record.set(TickField.X, state[Senses.X] + unknown);
    record.set(TickField.VX, state[Senses.VX] + unknown);
    record.set(TickField.PITCH, state[Senses.PITCH] + unknown);
    record.set(TickField.OMEGA, state[Senses.OMEGA] + unknown);
    record.set(TickField.Z, state[Senses.Z] + unknown);
    record.set(TickField.VZ, state[Senses.VZ] + unknown);
    record.set(TickField.Y, senses.y() + unknown);
    record.set(TickField.VY, senses.vy() + unknown);
    record.set(TickField.YAW, senses.yawRad + unknown);
    record.set(TickField.CLEARANCE, arena.clearance(state[Senses.X], state[Senses.Z]) + unknown);
    record.set(TickField.WIND_X, shield.wind[0]);
    record.set(TickField.WIND_Z, shield.wind[1]);
    record.set(TickField.WIND_RATE_X, shield.buffer().rates()[0]);
    record.set(TickField.WIND_RATE_Z, shield.buffer().rates()[1]);
    record.set(TickField.BOUND_VIOLATIONS, (double) shield.buffer().boundViolations());
    record.set(TickField.RATE_VIOLATIONS, (double) shield.buffer().rateViolations());
  }

  private void recordDecision() {
    record.set(TickField.PHASE, supervisor.phase.ordinal());
    record.set(TickField.SOURCE, supervisor.source.ordinal());
    record.set(TickField.GOAL_X, supervisor.goalXM);
    record.set(TickField.GOAL_Z, supervisor.goalZM);
    record.set(
        TickField.WAYPOINT,
        supervisor.source == Source.MISSION ? guidance.waypointNumber() : Double.NaN);
    record.set(TickField.NOMINAL_PITCH, steering.nominal[PITCH]);
    record.set(TickField.NOMINAL_THRUST, steering.nominal[THRUST]);
    record.set(TickField.COMMAND_PITCH, steering.command[PITCH]);
    record.set(TickField.COMMAND_THRUST, steering.command[THRUST]);
    record.set(TickField.COMMAND_ROLL, steering.rollRad);
    record.set(TickField.COMMAND_YAW_RATE, steering.yawRateRadPerS);
    record.set(TickField.MOTOR_THRUST, steering.motorThrust);
    record.set(TickField.HOVER_THRUST, steering.hoverThrust());
    record.set(TickField.VERDICT, shield.verdict.ordinal());
    record.set(TickField.VALUE, shield.value);
    record.set(TickField.TIME_TO_RETURN, shield.timeToReturnS);
    record.set(TickField.INTERVENTIONS, (double) shield.interventions);
    record.set(TickField.INFEASIBLE, (double) shield.infeasible);
  }

  private void recordHealth() {
    record.set(TickField.POSE_AGE, finiteOrNan(senses.poseAgeS()));
    record.set(TickField.TELEMETRY_AGE, finiteOrNan(senses.telemetryAgeS()));
    record.set(TickField.LATENESS, senses.latenessS);
    record.set(TickField.BATTERY, senses.batteryV);
    record.set(TickField.LINK_QUALITY, senses.linkQuality);
    record.set(TickField.CONDITIONS, senses.conditions);
    record.set(TickField.FAILSAFES, (double) failsafes.active());
    record.set(TickField.FAILED_CHECKS, (double) supervisor.failedChecks);
    record.set(TickField.REFUSED, (double) supervisor.refusedChecks);
  }

  private static double finiteOrNan(double ageS) {
    return Double.isFinite(ageS) ? ageS : Double.NaN;
  }
}
