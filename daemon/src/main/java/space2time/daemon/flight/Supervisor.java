package space2time.daemon.flight;

import static space2time.daemon.flight.Senses.X;
import static space2time.daemon.flight.Senses.Z;

import space2time.daemon.config.Config;
import space2time.drivers.link.SupervisorBits;
import space2time.estimator.Regime;

/** The machine of {@link Phase}s. Each tick first settles the phase, then lets it steer. */
final class Supervisor {
  /** The checks must pass for this long without a break. */
  private static final double STEADY_S = 0.5;

  /** The firmware counts a drone as flying for 2 s after its motors stop. */
  private static final double REST_S = 2.5;

  Phase phase = Phase.IDLE;
  Source source = Source.SUPERVISOR;
  double goalXM;
  double goalZM;
  long failedChecks;
  long refusedChecks;

  private final Senses senses;
  private final Steering steering;
  private final Shield shield;
  private final Guidance guidance;
  private final Failsafes failsafes;
  private final Takeoff takeoff;
  private final Landing landing;
  private final Preflight preflight;
  private final Triggers triggers;
  private final double preflightTimeoutS;
  private double enteredS;
  private double unreadyS;
  private boolean landRequested;
  private boolean hovering;
  private boolean filterBroken;
  private double hoverXM;
  private double hoverZM;

  Supervisor(
      Config config,
      Senses senses,
      Steering steering,
      Shield shield,
      Guidance guidance,
      Failsafes failsafes) {
    this.senses = senses;
    this.steering = steering;
    this.shield = shield;
    this.guidance = guidance;
    this.failsafes = failsafes;
    Columns columns = new Columns(config);
    takeoff = new Takeoff(config, senses, steering, columns, failsafes);
    landing = new Landing(config, senses, steering, columns);
    preflight = new Preflight(config, senses, takeoff, steering);
    triggers = new Triggers(config, senses, failsafes);
    preflightTimeoutS = config.get(FlightKeys.PREFLIGHT_TIMEOUT);
  }

  /** Starts over in a phase on the ground. */
  void reset(Phase first) {
    triggers.reset();
    failedChecks = Check.RADIO.bit();
    refusedChecks = 0;
    unreadyS = 0;
    landRequested = false;
    hovering = false;
    filterBroken = false;
    enter(first);
  }

  void requestLanding() {
    landRequested = true;
  }

  void stop() {
    failsafes.raise(Failsafe.EMERGENCY_STOP);
    enter(Phase.STOPPED);
  }

  /** Whether the drone should be armed: not before every other check has passed. */
  boolean wantsArmed() {
    return phase.powered()
        || (phase == Phase.PREFLIGHT && (failedChecks & ~Check.ARMING.bit()) == 0);
  }

  void tick() {
    source = Source.SUPERVISOR;
    aimAt(Double.NaN, Double.NaN);
    failedChecks = phase == Phase.IDLE || phase == Phase.PREFLIGHT ? preflight.failed() : 0;
    if (phase.powered()) {
      boolean underFilter = phase == Phase.FLYING || phase == Phase.APPROACH;
      triggers.look(takeoff.hasLifted(), underFilter && landing.isTouching());
      landRequested |= phase == Phase.FLYING && guidance.advance(senses.nowS);
      obey();
    }
    if (phase != Phase.IDLE
        && phase != Phase.PREFLIGHT
        && senses.holds(Condition.DRONE_RESTARTED)) {
      failsafes.raise(Failsafe.DRONE_DOWN);
    }
    shield.observe(phase);
    steer();
    if (!steering.isFinite()) {
      failsafes.raise(Failsafe.INVALID_STATE);
      descendBlind();
    }
    if (phase.powered() && failsafes.demand(Action.CUT)) {
      enter(Phase.STOPPED);
    }
  }

  /**
   * Finishes a tick that threw. An error in the filter costs the filter; any other, all feedback.
   */
  void recover() {
    failsafes.raise(Failsafe.STAGE_ERROR);
    if (phase == Phase.PREFLIGHT) {
      enter(Phase.IDLE);
    } else if (phase.powered() && !filterBroken) {
      filterBroken = true;
      steering.openLoop(1);
      steering.sendLevel();
    } else {
      descendBlind();
    }
  }

  /** Moves to the phase that the failsafes and a request to land call for. */
  private void obey() {
    boolean mustLand = landRequested || failsafes.demand(Action.LAND);
    if (failsafes.demand(Action.CUT)) {
      enter(Phase.STOPPED);
    } else if (mustLand && !takeoff.hasLifted()) {
      enter(Phase.LANDED);
    } else if (failsafes.demand(Action.DESCEND)) {
      descend();
    } else if (phase == Phase.DESCENDING && landing.isTouching()) {
      enter(Phase.LANDED);
    } else if (mustLand && phase == Phase.TAKEOFF) {
      sinkAt(takeoff.xM());
    } else if (mustLand && (phase == Phase.FLYING || phase == Phase.DESCENDING)) {
      landing.beginApproach();
      enter(Phase.APPROACH);
    }
    if (senses.isFinite()) {
      landing.remember();
    }
  }

  private void steer() {
    switch (phase) {
      case IDLE -> steering.cut();
      case PREFLIGHT -> decideOnTakeoff();
      case TAKEOFF -> climb();
      case FLYING -> fly();
      case APPROACH -> approach();
      case LANDING -> {
        aimAt(landing.goalXM(), landing.goalZM());
        landIf(landing.sink());
      }
      case DESCENDING -> landIf(landing.descend(failsafes.isActive(Failsafe.WRONG_HEADING)));
      case LANDED, STOPPED -> {
        if (senses.nowS - enteredS >= REST_S) {
          enter(Phase.IDLE);
        }
      }
    }
  }

  private void decideOnTakeoff() {
    boolean armed = senses.reports(SupervisorBits.ARMED) && senses.reports(SupervisorBits.CAN_FLY);
    if (failedChecks != 0 || !armed) {
      unreadyS = senses.nowS;
    }
    if (landRequested) {
      enter(Phase.IDLE);
    } else if (senses.nowS - unreadyS >= STEADY_S) {
      takeoff.begin();
      landing.reset(takeoff.restHeightM());
      enter(Phase.TAKEOFF);
      climb();
    } else if (unreadyS >= preflightTimeoutS) {
      refusedChecks = failedChecks != 0 ? failedChecks : Check.ARMING.bit();
      enter(Phase.IDLE);
    }
  }

  private void climb() {
    aimAt(takeoff.xM(), takeoff.topZM());
    takeoff.steer();
    if (takeoff.isComplete() && shield.isSafe(steering.nominal)) {
      guidance.begin(senses.nowS, takeoff.xM(), takeoff.topZM());
      enter(Phase.FLYING);
    }
  }

  private void fly() {
    if (!hovering) {
      hoverXM = senses.state[X];
      hoverZM = senses.state[Z];
    }
    hovering = failsafes.demand(Action.HOVER);
    if (hovering) {
      aimAt(hoverXM, hoverZM);
      steering.toward(hoverXM, hoverZM, 0);
    } else {
      source = guidance.source();
      aimAt(guidance.goalXM(), guidance.goalZM());
      guidance.command(shield.state, steering.nominal);
    }
    sendFiltered();
    failsafes.watch(Failsafe.OUTSIDE_DOMAIN, shield.verdict == Verdict.OUTSIDE, senses.nowS);
    failsafes.watch(Failsafe.UNRECOVERED, shield.verdict == Verdict.OUTSIDE, senses.nowS);
  }

  private void approach() {
    boolean arrived = landing.approach();
    aimAt(landing.goalXM(), landing.goalZM());
    if (landing.isBlocked()) {
      steering.sendNominal();
    } else {
      sendFiltered();
    }
    if (arrived) {
      sinkAt(landing.goalXM());
    }
  }

  /** Without the filter, only the supervisor's own commands go out: its routes keep clear too. */
  private void sendFiltered() {
    if (filterBroken || !shield.send(steering)) {
      filterBroken = true;
      failsafes.raise(Failsafe.STAGE_ERROR);
      if (phase == Phase.FLYING) {
        steering.toward(senses.state[X], senses.state[Z], 0);
      }
      steering.sendNominal();
    }
  }

  private void sinkAt(double xM) {
    landing.beginSinking(xM);
    enter(Phase.LANDING);
  }

  private void descend() {
    if (phase != Phase.DESCENDING) {
      landing.beginDescent();
      enter(Phase.DESCENDING);
    }
  }

  private void descendBlind() {
    if (phase.powered()) {
      failsafes.raise(Failsafe.INVALID_STATE);
      descend();
      landIf(landing.descendBlind());
    }
  }

  private void landIf(boolean down) {
    if (down) {
      enter(Phase.LANDED);
    }
  }

  private void aimAt(double xM, double zM) {
    goalXM = xM;
    goalZM = zM;
  }

  private void enter(Phase next) {
    phase = next;
    enteredS = senses.nowS;
    if (next != Phase.FLYING) {
      failsafes.endHover();
    }
    if (!next.powered()) {
      steering.cut();
      senses.estimator.setRegime(Regime.GROUND);
    } else if (next != Phase.TAKEOFF) {
      senses.estimator.setRegime(Regime.FLYING);
    }
  }
}
