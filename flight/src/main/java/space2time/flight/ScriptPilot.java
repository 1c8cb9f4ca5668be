package space2time.flight;

import space2time.filter.site.Config;

/**
 * A cflib script as the pilot of a flight: when it wants to leave the ground or to meet it, how
 * long it may be silent, and what it is allowed near the floor.
 *
 * <p>The filter keeps its margin from the floor, and would allow no take-off or landing. So low
 * over a clear spot it is told to leave out the surface below, and the rate of sinking is bounded
 * here. A planar filter cannot do that, so there the supervisor takes off and lands in its own way.
 */
final class ScriptPilot {
  private static final int Z = VehicleState.Z;

  /**
   * A target that is higher above the resting height asks for flight; a lower one, for the floor.
   */
  private static final double UP_M = 0.03;

  private static final double DOWN_M = 0.02;
  private static final double DELIBERATE_MPS = 0.02;
  private static final double LOOK_AHEAD_S = 0.5;
  private static final double DELIBERATE_THRUST_SHARE = 0.02;

  /** Below this height the drone is taking off or landing. */
  private static final double AIRBORNE_M = 0.11;

  /** The floor is left out below the first height, and on the way to a landing below the second. */
  private static final double SKIMMING_M = 0.25;

  private static final double LOW_M = 0.6;

  /** Faster than this sideways, the drone must not touch the floor, and keeps higher above it. */
  private static final double SLIDING_MPS = 0.4;

  private static final double SLIDING_HEIGHT_M = 0.2;
  private static final double FLARE_S = 0.4;
  private static final double BRAKING_MPS2 = 0.8;
  private static final double TOUCHDOWN_MPS = 0.25;

  /** A controller may cut its thrust for a moment without meaning to land. */
  private static final double STOP_GRACE_S = 0.2;

  /** The estimator learns the hover thrust for this long after the drone has lifted. */
  private static final double CALIBRATION_S = 1.5;

  private final ScriptCommander commander = new ScriptCommander();
  private final ScriptController controller;
  private final PositionController holder;
  private final Airspace airspace;
  private final Landing landing;
  private final HoverThrust hover;
  private final Failsafes failsafes;
  private final boolean planar;
  private final double lateS;
  private final double[] holdM = new double[3];
  private boolean standby;
  private boolean ended;
  private boolean armed;
  private boolean feedforward;
  private boolean holding;
  private long interventions;
  private boolean obeyed;

  private double liftedS;

  ScriptPilot(
      Config config,
      Envelope envelope,
      Airspace airspace,
      PositionController holder,
      Landing landing,
      HoverThrust hover,
      Failsafes failsafes) {
    this.holder = holder;
    this.airspace = airspace;
    this.landing = landing;
    this.hover = hover;
    this.failsafes = failsafes;
    controller = new ScriptController(envelope, holder);
    planar = envelope.planar();
    lateS = FlightKeys.limitS(config, Failsafe.SCRIPT_LATE);
  }

  /** Starts over. In standby, the flight waits on the ground until the script asks for it. */
  void reset(boolean inStandby) {
    commander.reset();
    controller.reset();
    standby = inStandby;
    ended = false;
    armed = false;
    feedforward = false;
    holding = false;
    interventions = 0;

    liftedS = 0;
  }

  /** Takes one of a script's events, and returns whether it asks to fly. */
  boolean accept(double nowS, FlightEvent event) {
    if (event.type() == EventType.SCRIPT_STANDBY) {
      armed = event.value(0) > 0;
      feedforward = event.value(1) > 0;
      ended = false;
      return false;
    } else if (event.type() == EventType.SCRIPT_END) {
      ended = true;
      commander.stop(nowS);
      return false;
    }
    return commander.accept(nowS, event);
  }

  /** Moves on to a tick. */
  void advance(VehicleState state, FilterOutcome filtered, boolean lifted) {
    obeyed = filtered.interventions == interventions;
    interventions = filtered.interventions;
    commander.advance(state);
    if (!lifted) {
      holding = false;
      controller.rest(state, commander, wantsMotors(state));
    }
    liftedS = lifted ? liftedS + state.stepS : 0;
  }

  /** Whether the flight is the script's own: begun for it, and taking off at its word. */
  boolean ownsFlight() {
    return standby;
  }

  /** Gives the flight to an operator who has asked for a take-off. */
  void disown() {
    standby = false;
  }

  boolean hasEnded() {
    return ended;
  }

  /** Whether the script steers from the moment that the drone lifts. */
  boolean steersTakeoff() {
    return standby && !planar;
  }

  boolean isCalibrating() {
    return steersTakeoff() && liftedS < CALIBRATION_S;
  }

  ScriptStatus status() {
    return commander.status();
  }

  boolean wantsArmed() {
    return armed || commander.hasTarget();
  }

  /** Whether a drone on the ground should start its motors. */
  boolean wantsMotors(VehicleState state) {
    return wantsUp(state, 0)
        || (!planar && isFresh(state) && commander.vertical == ScriptModes.Vertical.THRUST);
  }

  /** The most motor thrust that the script allows on the ground. */
  double thrustLimit() {
    return commander.vertical == ScriptModes.Vertical.THRUST
        ? commander.target.position[Z]
        : Double.POSITIVE_INFINITY;
  }

  /** The thrust that the script asks of a drone at rest, as a share of hover thrust; at least 1. */
  double firstThrustShare(VehicleState state) {
    return controller.firstThrustShare(state, commander);
  }

  boolean isAirborne(VehicleState state) {
    return landing.heightM(state) > AIRBORNE_M + DOWN_M;
  }

  /** Whether a drone that is landing at the script's word should fly on after all. */
  boolean wantsUp(VehicleState state) {
    return wantsUp(state, landing.heightM(state));
  }

  /** Whether the script is setting the drone down where it is. */
  boolean wantsTouchdown(VehicleState state) {
    boolean arriving =
        wantsDown(state) && landing.heightM(state) < AIRBORNE_M && state.velocity(Z) < 0;
    return (arriving || commander.status() == ScriptStatus.STOPPED) && mayLandHere(state);
  }

  /** Whether the drone is low and slow over a clear spot. */
  boolean mayLandHere(VehicleState state) {
    return isLowOverClearSpot(state) && !isSliding(state);
  }

  /** Times the script's silence, and returns whether it has ended the flight. */
  boolean watch(VehicleState state, boolean inCharge) {
    double silenceS = inCharge ? commander.silenceS(state.nowS) : 0;
    boolean streaming = !commander.isPlanning() && commander.status() != ScriptStatus.STOPPED;
    failsafes.watchAge(
        Failsafe.SCRIPT_LATE, commander.status() == ScriptStatus.SETPOINTS ? silenceS : 0);
    failsafes.watchAge(Failsafe.SCRIPT_LOST, streaming ? silenceS : 0);
    failsafes.watchAge(Failsafe.SCRIPT_IDLE, commander.isPlanning() ? silenceS : 0);
    return commander.status() == ScriptStatus.STOPPED && silenceS > STOP_GRACE_S;
  }

  /** Writes what the script asks for. */
  void steer(VehicleState state, boolean takingOff, Nominal out) {
    out.source = Source.SCRIPT;

    if (!holding || state.speedMps() > SLIDING_MPS) {
      System.arraycopy(state.motion, 0, holdM, 0, holdM.length);
    }
    holding = !isFresh(state);
    if (holding) {
      out.aimAt(holdM);
      holder.toward(state, holdM, 0, out.command);
    } else {
      controller.steer(state, commander, feedforward, hover.value(state), obeyed, out.command);
      if (commander.horizontal == ScriptModes.Horizontal.POSITION) {
        out.aimAt(commander.target.position);
      }
    }

    double heightM = landing.heightM(state);
    boolean arriving = wantsDown(state) && mayLandHere(state);
    boolean column = takingOff || arriving || (heightM < SKIMMING_M && isLowOverClearSpot(state));
    out.mode = column ? Nominal.Mode.COLUMN : Nominal.Mode.FILTERED;
    if (column) {
      double leastM = isSliding(state) ? SLIDING_HEIGHT_M : AIRBORNE_M;
      double leastMps = arriving ? -TOUCHDOWN_MPS - sinkMps(heightM) : (leastM - heightM) / FLARE_S;
      out.command.thrust =
          Math.max(out.command.thrust, controller.thrustToClimb(state, leastMps, 0));
    }
  }

  /** How much faster than at touchdown the drone may sink at a height. */
  private static double sinkMps(double heightM) {
    return Math.min(heightM / FLARE_S, Math.sqrt(2 * BRAKING_MPS2 * Math.max(0, heightM)));
  }

  private boolean isFresh(VehicleState state) {
    return commander.isPlanning()
        || (commander.hasTarget() && commander.silenceS(state.nowS) <= lateS);
  }

  private boolean wantsUp(VehicleState state, double heightM) {
    return isFresh(state) && direction(state, heightM) > 0;
  }

  private boolean wantsDown(VehicleState state) {
    return isFresh(state) && direction(state, landing.heightM(state)) < 0;
  }

  /** 1 if the target is one of flight, -1 if it is the floor, and 0 if it could be either. */
  private int direction(VehicleState state, double heightM) {
    double asked = commander.target.position[Z];
    return switch (commander.vertical) {
      case THRUST ->
          side(asked / hover.value(state) - 1, -DELIBERATE_THRUST_SHARE, DELIBERATE_THRUST_SHARE);
      case VELOCITY -> side(asked, -DELIBERATE_MPS, DELIBERATE_MPS);
      case POSITION ->
          side(
              heightM + asked - state.position(Z) + LOOK_AHEAD_S * commander.target.velocity[Z],
              DOWN_M,
              UP_M);
    };
  }

  private static int side(double value, double low, double high) {
    return value > high ? 1 : value < low ? -1 : 0;
  }

  /** Only the floor counts: a script is held above an obstacle's top. */
  private boolean isLowOverClearSpot(VehicleState state) {

    return !planar
        && landing.heightM(state) < LOW_M
        && airspace.surfaceBelowM(state.motion) == airspace.floorM()
        && airspace.isColumnOpen(
            state.motion, Math.max(state.position(Z), airspace.floorM() + SKIMMING_M));
  }

  private static boolean isSliding(VehicleState state) {
    return Math.max(Math.abs(state.velocity(0)), Math.abs(state.velocity(1))) > SLIDING_MPS;
  }
}
