package space2time.flight;

import space2time.estimator.Regime;
import space2time.filter.FilterStatus;
import space2time.filter.site.Config;

/**
 * The machine of {@link Phase}s. Each tick first settles the phase, then lets it choose the
 * nominal.
 */
final class Supervisor {
  /** The checks must pass for this long without a break. */
  private static final double STEADY_S = 0.5;

  /** The firmware counts a drone as flying for 2 s after its motors stop. */
  private static final double REST_S = 2.5;

  /** When no pose has come for this long, the drone brakes: it need not wait for the failsafe. */
  private static final double POSE_GAP_S = 0.055;

  private final Envelope envelope;
  private final Airspace airspace;
  private final PositionController controller;
  private final Guidance guidance;
  private final HoverThrust hover;
  private final ThrustBudget budget;
  private final Failsafes failsafes;
  private final Preflight preflight;
  private final FailureDetector failures;
  private final Takeoff takeoff;
  private final Landing landing;
  private final ScriptPilot script;
  private final BlindDescent blindDescent;
  private final ContactDetector contact;
  private final double preflightTimeoutS;
  private final double toleranceMps2;
  private final double[] holdM = new double[3];
  private Phase phase = Phase.IDLE;
  private long failedChecks;
  private long refusedChecks;
  private double enteredS;
  private double unreadyS;
  private double askedS;
  private boolean landRequested;
  private boolean holding;
  private boolean blind;

  Supervisor(Config config, Airspace airspace, HoverThrust hover) {
    budget = ThrustBudget.of(config);
    envelope = budget.envelope();
    this.airspace = airspace;
    this.hover = hover;
    controller = new PositionController(config);
    failsafes = new Failsafes(config);
    guidance = new Guidance(envelope, airspace, controller, failsafes);
    preflight = new Preflight(config, airspace);
    failures = new FailureDetector(config, envelope, airspace.floorM(), failsafes);
    takeoff = new Takeoff(config, controller, hover, failsafes);
    landing = new Landing(envelope, airspace, controller, config.get(FlightKeys.SINK_SPEED));
    script = new ScriptPilot(config, envelope, airspace, controller, landing, hover, failsafes);
    blindDescent = new BlindDescent(envelope, config.get(FlightKeys.SINK_SPEED));
    contact = new ContactDetector(envelope.model().gravity());
    preflightTimeoutS = config.get(FlightKeys.PREFLIGHT_TIMEOUT);
    toleranceMps2 = config.get(FlightKeys.WIND_TOLERANCE);
  }

  /** Starts over in a phase on the ground. */
  void reset(Phase first, double nowS) {
    failsafes.reset();
    airspace.reset();
    guidance.reset();
    hover.reset();
    failedChecks = Check.RADIO.bit();
    refusedChecks = 0;
    unreadyS = nowS;
    askedS = nowS;
    landRequested = false;
    holding = false;
    blind = false;
    enter(first, nowS);
  }

  Phase phase() {
    return phase;
  }

  /** Where goals, missions and controllers' input go. */
  Guidance guidance() {
    return guidance;
  }

  ScriptPilot script() {
    return script;
  }

  /** Takes one of a script's events. An idle drone ignores them. */
  void onScript(double nowS, FlightEvent event) {
    if (phase != Phase.IDLE && script.accept(nowS, event)) {
      guidance.yieldToScript();
    }
  }

  /** An operator's request ends a script's standby, and takes off as usual. */
  void onTakeoffRequest(double nowS) {
    if (phase == Phase.PREFLIGHT && script.ownsFlight()) {
      script.disown();
      askedS = nowS;
    }
  }

  /** What the estimator should put an unexplained acceleration down to. */
  Regime regime() {
    if (!phase.powered() || !takeoff.hasLifted() || contact.isTesting()) {
      return Regime.GROUND;
    }
    return phase == Phase.TAKEOFF || script.isCalibrating() ? Regime.CALIBRATING : Regime.FLYING;
  }

  /** Whether the drone should be armed: not before every other check has passed. */
  boolean wantsArmed() {
    return phase.powered()
        || (isWaiting()
            && (!script.ownsFlight() || script.wantsArmed())
            && (failedChecks & ~Check.ARMING.bit()) == 0);
  }

  boolean feelsLifted() {
    return takeoff.feltClimbMps() > 0;
  }

  void requestLanding() {
    landRequested = true;
  }

  void stop(double nowS) {
    failsafes.raise(Failsafe.EMERGENCY_STOP);
    enter(Phase.STOPPED, nowS);
  }

  /** Takes an error in the logic. Unless it was the filter's, no feedback can be trusted. */
  void onError(VehicleState state, boolean inFilter) {
    failsafes.raise(Failsafe.STAGE_ERROR);
    if (phase == Phase.PREFLIGHT) {
      enter(Phase.IDLE, state.nowS);
    } else if (!inFilter) {
      onInvalidState(state);
    }
  }

  void onInvalidState(VehicleState state) {
    if (phase.powered()) {
      failsafes.raise(Failsafe.INVALID_STATE);
      descend(state);
    }
  }

  /** Settles the phase, from the state and from what the last tick filtered and sent. */
  void supervise(VehicleState state, FilterOutcome filtered, Setpoint sent) {
    boolean parked = phase == Phase.IDLE || phase == Phase.PREFLIGHT;
    script.advance(state, filtered, phase.powered() && takeoff.hasLifted());
    failedChecks = parked || isWaiting() ? preflight.failed(state) : 0;
    failsafes.raiseIf(!parked && state.holds(Condition.DRONE_RESTARTED), Failsafe.DRONE_DOWN);
    if (isWaiting()) {
      decideOnTakeoff(state);
    } else if (phase.powered()) {
      watch(state, filtered, sent);
      obey(state);
      followScript(state);
      progress(state, filtered);
    } else if (!parked && state.nowS - enteredS >= REST_S) {
      enter(Phase.IDLE, state.nowS);
    }
  }

  /** Writes what the phase asks for. {@code motion} is what pilots are shown. */
  void chooseNominal(VehicleState state, double[] motion, Nominal out) {
    out.clear();
    switch (phase) {
      case IDLE, PREFLIGHT, LANDED, STOPPED -> {}
      case TAKEOFF -> climb(state, out);
      case FLYING -> fly(state, motion, out);
      case APPROACH, LANDING, DESCENDING -> comeDown(state, out);
    }
    if (envelope.planar() && out.mode != Nominal.Mode.OFF && out.mode != Nominal.Mode.LEVEL) {
      controller.steer(state, VehicleState.Y, 0, 0, out.command);
      controller.turn(state, 0, out.command);
    }
  }

  void record(TickRecord record) {
    record.set(TickField.PHASE, phase.ordinal());
    record.set(TickField.FAILSAFES, (double) failsafes.active());
    record.set(TickField.FAILED_CHECKS, (double) failedChecks);
    record.set(TickField.REFUSED, (double) refusedChecks);
    boolean overruled = script.status() != ScriptStatus.NONE && isEnding();
    record.set(TickField.SCRIPT, (overruled ? ScriptStatus.OVERRULED : script.status()).ordinal());
  }

  /** Whether a take-off is awaited. A script that has landed may take off again. */
  private boolean isWaiting() {
    return phase == Phase.PREFLIGHT
        || (phase == Phase.LANDED && script.ownsFlight() && !script.hasEnded() && !isEnding());
  }

  private boolean isEnding() {
    return landRequested || failsafes.demand(Action.LAND);
  }

  private void decideOnTakeoff(VehicleState state) {
    boolean asked = !script.ownsFlight() || script.wantsMotors(state);
    askedS = asked ? askedS : state.nowS;
    if (failedChecks != 0
        || !state.reports(FirmwareStatus.ARMED)
        || !state.reports(FirmwareStatus.CAN_FLY)) {
      unreadyS = state.nowS;
    }
    if (landRequested || (script.ownsFlight() && script.hasEnded())) {
      enter(Phase.IDLE, state.nowS);
    } else if (asked && state.nowS - unreadyS >= STEADY_S) {
      takeoff.begin(state, airspace.takeoffTopM(state.motion));
      if (script.steersTakeoff()) {
        takeoff.leaveToScript(state, script.firstThrustShare(state), script.thrustLimit());
      }

      landing.reset(state);
      failures.reset(state);
      contact.reset();
      enter(Phase.TAKEOFF, state.nowS);
    } else if (phase == Phase.LANDED) {
      phase = state.nowS - enteredS >= REST_S ? Phase.PREFLIGHT : phase;
    } else if (unreadyS - askedS >= preflightTimeoutS) {
      refusedChecks = failedChecks != 0 ? failedChecks : Check.ARMING.bit();
      enter(Phase.IDLE, state.nowS);
    }
  }

  private void watch(VehicleState state, FilterOutcome filtered, Setpoint sent) {
    contact.observe(state);
    failures.watchLinks(state);
    failures.watchDrone(state, sent, phase, takeoff.hasLifted(), contact.isStill());
    failsafes.raiseIf(filtered.broken, Failsafe.STAGE_ERROR);
    failsafes.watch(Failsafe.OBSTACLE_MOVED, airspace.hasChanged(), state.nowS);
    if (filtered.status != null
        && regime() == Regime.FLYING
        && phase != Phase.LANDING
        && state.isSeen()
        && state.isFinite()
        && state.holds(Condition.RADIO_UP)) {
      hover.followDrain(state, envelope.verticalWindMps2());
    }
    if (phase == Phase.TAKEOFF && script.steersTakeoff()) {
      takeoff.advance(state, script.thrustLimit());
    } else if (phase == Phase.TAKEOFF) {
      takeoff.advance(state);
    } else if (phase == Phase.FLYING) {
      failsafes.watch(Failsafe.OUTSIDE_DOMAIN, filtered.status == FilterStatus.OUTSIDE, state.nowS);
      failsafes.watch(Failsafe.UNRECOVERED, filtered.status == FilterStatus.OUTSIDE, state.nowS);

      failsafes.raiseIf(
          !script.isCalibrating() && budget.shortfallMps2(hover.value(state)) > toleranceMps2,
          Failsafe.THRUST_RESERVE);
      landRequested |= guidance.advance(state.nowS);
    }
  }

  /** Moves to the phase that the failsafes and a request to land call for. */
  private void obey(VehicleState state) {
    boolean mustLand = isEnding();
    if (failsafes.demand(Action.CUT)) {
      enter(Phase.STOPPED, state.nowS);
    } else if (mustLand && !takeoff.hasLifted()) {
      enter(Phase.LANDED, state.nowS);
    } else if (failsafes.demand(Action.DESCEND)) {
      descend(state);
    } else if (mustLand && phase == Phase.TAKEOFF) {
      sink(state, takeoffColumnM(state), Phase.LANDING);
    } else if (mustLand
        && phase == Phase.FLYING
        && guidance.followsScript()
        && script.mayLandHere(state)) {
      sink(state, state.motion, Phase.LANDING);
    } else if (phase == Phase.DESCENDING && !blind && landing.isInColumn(state)) {
      enter(Phase.LANDING, state.nowS);
    } else if (mustLand
        && (phase == Phase.FLYING || (phase == Phase.DESCENDING && !contact.isTesting()))) {
      landing.beginApproach(state);
      enter(Phase.APPROACH, state.nowS);
    }
  }

  /** Makes the changes of phase that a script's own take-off and landing call for. */
  private void followScript(VehicleState state) {
    boolean steered = phase == Phase.FLYING || (phase == Phase.TAKEOFF && script.steersTakeoff());
    if (steered && !takeoff.hasLifted()) {
      if (!script.wantsMotors(state)) {
        enter(Phase.LANDED, state.nowS);
      }
    } else if (steered && guidance.followsScript() && script.wantsTouchdown(state)) {
      sink(state, state.motion, Phase.LANDING);
    } else if (steered) {
      landRequested |= script.watch(state, guidance.followsScript() || phase == Phase.TAKEOFF);
    } else if (phase == Phase.LANDING
        && script.steersTakeoff()
        && !isEnding()
        && !contact.isTesting()
        && script.wantsUp(state)) {
      enter(Phase.TAKEOFF, state.nowS);
    }
  }

  /** A script may have left the column in which it took off. */
  private double[] takeoffColumnM(VehicleState state) {
    return script.steersTakeoff() ? state.motion : takeoff.groundM();
  }

  private void climb(VehicleState state, Nominal out) {
    if (script.steersTakeoff() && takeoff.hasLifted()) {
      script.steer(state, true, out);
    } else {
      takeoff.steer(state, out);
    }
  }

  private void progress(VehicleState state, FilterOutcome filtered) {
    boolean up =
        phase == Phase.TAKEOFF
            && (script.steersTakeoff()
                ? script.isAirborne(state)
                : takeoff.isComplete(state) && filtered.safe);
    if (up) {
      guidance.begin(state.nowS, takeoff.topM());
      enter(Phase.FLYING, state.nowS);
    } else if (phase == Phase.APPROACH || phase == Phase.LANDING || phase == Phase.DESCENDING) {
      boolean seen = !blind && state.isSeen();
      boolean wasSinking = blind || landing.isSinking();
      if (!blind) {
        landing.advance(state, phase == Phase.DESCENDING && !seen);
      }
      if (!wasSinking) {
        contact.beginSinking();
        phase = phase == Phase.APPROACH && landing.isSinking() ? Phase.LANDING : phase;
      } else if (!blind && landing.isBarred(state, filtered.heldUp)) {
        landing.beginApproach(state);
        contact.beginSinking();
        phase = phase == Phase.LANDING ? Phase.APPROACH : phase;
      } else if (filtered.heldUp && !contact.isTesting()) {
        contact.beginSinking();
      } else if (contact.test(state, seen, blind || landing.heightM(state) < 0)) {
        enter(Phase.LANDED, state.nowS);
      }
    }
  }

  private void descend(VehicleState state) {
    boolean unseen =
        failsafes.isActive(Failsafe.UNSEEN_LIFTOFF) || failsafes.isActive(Failsafe.WRONG_BODY);
    if (!blind
        && (unseen
            || failsafes.isActive(Failsafe.INVALID_STATE)
            || !(state.isSeen() || state.isFelt()))) {
      blind = true;
      double risingMps =
          Math.max(takeoff.feltClimbMps(), state.wrongBody ? state.wrongBodyClimbMps : 0);
      blindDescent.begin(unseen ? risingMps : state.velocity(VehicleState.Z));
      contact.beginSinking();
    } else if (phase == Phase.TAKEOFF) {
      sink(state, takeoffColumnM(state), Phase.DESCENDING);
    } else if (failsafes.isActive(Failsafe.WRONG_HEADING)
        && (phase == Phase.FLYING || !landing.isSinking())) {
      sink(state, state.motion, Phase.DESCENDING);
    } else if (phase == Phase.FLYING) {
      landing.beginApproach(state);
    }
    enter(Phase.DESCENDING, state.nowS);
  }

  private void sink(VehicleState state, double[] columnM, Phase next) {
    landing.beginSinking(state, columnM);
    contact.beginSinking();
    enter(next, state.nowS);
  }

  private void fly(VehicleState state, double[] motion, Nominal out) {
    out.mode = Nominal.Mode.FILTERED;
    // The place to hold is where the drone comes to rest, so it is not sent back for it.
    if (!holding || state.speedMps() > 0.3) {
      System.arraycopy(state.motion, 0, holdM, 0, holdM.length);
    }
    holding =
        failsafes.demand(Action.HOVER)
            || state.poseGapS > POSE_GAP_S
            || (!envelope.planar() && failures.isFading());
    if (holding) {
      out.aimAt(holdM);
      controller.toward(state, holdM, 0, out.command);
    } else if (guidance.followsScript()) {
      script.steer(state, false, out);
    } else {
      guidance.steer(state, motion, out);
    }
  }

  private void comeDown(VehicleState state, Nominal out) {
    if (blind) {
      blindDescent.steer(state, out);
    } else {
      landing.steer(state, out);
    }
    if (failsafes.isActive(Failsafe.WRONG_HEADING)) {
      out.mode = Nominal.Mode.LEVEL;
      out.command.level(out.command.thrust);
    }
    out.thrustCap = contact.thrustCap();
  }

  private void enter(Phase next, double nowS) {
    if (next == Phase.LANDED) {
      unreadyS = nowS;
      askedS = nowS;
    }
    phase = next;
    enteredS = nowS;
    blind &= next == Phase.DESCENDING;
    if (next != Phase.FLYING) {
      failsafes.endHover();
    }
  }
}
