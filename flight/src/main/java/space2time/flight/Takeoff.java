package space2time.flight;

import space2time.filter.site.Config;

/**
 * Raises the thrust until the drone lifts, which gives a first hover thrust, then climbs the column
 * while the estimator refines it. On the way it checks that mocap sees what the drone does.
 */
final class Takeoff {
  private static final int Z = VehicleState.Z;
  private static final double LIFTED_M = 0.01;

  /** The thrust passed hover about this long before the drone has risen by {@link #LIFTED_M}. */
  private static final double LIFT_LAG_S = 0.25;

  /**
   * A script expects the firmware's take-off, so the thrust starts at hover or above, and rises
   * faster.
   */
  private static final double SCRIPT_PACE = 1.5;

  /** The accelerometer then gives the hover thrust, and shows the thrust of this long ago. */
  private static final double FELT_LAG_S = 0.09;

  private static final double SEEN_M = 0.04;
  private static final double FELT_M = 0.1;

  /** Vibration can bias the accelerometer by this much. */
  private static final double FELT_DEADBAND_MPS2 = 0.3;

  private static final double BRAKING_MPS2 = 0.6;
  private static final double SETTLE_S = 0.5;
  private static final double SETTLED_M = 0.1;
  private static final double SETTLED_MPS = 0.3;
  private static final double SPARE_TIME_S = 5;

  private final Envelope envelope;
  private final PositionController controller;
  private final HoverThrust hover;
  private final ThrustBudget budget;
  private final Failsafes failsafes;
  private final double climbMps;
  private final double[] groundM = new double[3];
  private final double[] topM = new double[3];
  private final double[] referenceM = new double[3];
  private double deadlineS;
  private double atLimitS;
  private double restingForceMps2;
  private double feltMps;
  private double feltM;
  private boolean lifted;
  private boolean seen;
  private boolean scripted;
  private double heldS;

  Takeoff(Config config, PositionController controller, HoverThrust hover, Failsafes failsafes) {
    budget = ThrustBudget.of(config);
    envelope = budget.envelope();
    this.controller = controller;
    this.hover = hover;
    this.failsafes = failsafes;
    climbMps = config.get(FlightKeys.CLIMB_SPEED);
  }

  void begin(VehicleState state, double topZM) {
    System.arraycopy(state.motion, 0, groundM, 0, 3);
    System.arraycopy(state.motion, 0, referenceM, 0, 3);
    System.arraycopy(state.motion, 0, topM, 0, 3);
    topM[VehicleState.Y] = envelope.planar() ? 0 : topM[VehicleState.Y];
    topM[Z] = topZM;
    deadlineS = state.nowS + (topZM - groundM[Z]) / climbMps + SPARE_TIME_S;
    atLimitS = 0;
    restingForceMps2 = state.upwardForceMps2;
    feltMps = 0;
    feltM = 0;
    lifted = false;
    seen = false;
    scripted = false;
    hover.beginSpool();
  }

  /**
   * Makes the take-off that has just begun a script's: it ends its work once the drone lifts.
   *
   * @param share the thrust to start with, as a share of the hover thrust
   */
  void leaveToScript(VehicleState state, double share, double mostThrust) {
    scripted = true;
    heldS = 0;
    hover.beginSpool(state, share);
    hover.limit(state, mostThrust);
  }

  /** Moves a script's take-off on by a tick. On the ground it gives no more than a thrust. */
  void advance(VehicleState state, double mostThrust) {
    watchLiftoff(state);
    if (!lifted) {
      boolean full = hover.spool(obeys(state) ? SCRIPT_PACE * state.stepS : 0);
      boolean held = hover.limit(state, mostThrust);
      heldS = held ? heldS + state.stepS : 0;
      atLimitS = full && !held ? atLimitS + state.stepS : 0;
      failsafes.raiseIf(atLimitS > SETTLE_S, Failsafe.THRUST_RESERVE);
    }
  }

  /** Moves on by a tick. */
  void advance(VehicleState state) {
    watchLiftoff(state);
    if (lifted) {
      referenceM[Z] = Math.min(topM[Z], referenceM[Z] + speedMps() * state.stepS);
      atLimitS += referenceM[Z] == topM[Z] ? state.stepS : 0;
      failsafes.raiseIf(atLimitS >= SETTLE_S && !hasReserve(state), Failsafe.THRUST_RESERVE);
    } else {
      atLimitS += hover.spool(obeys(state) ? state.stepS : 0) ? state.stepS : 0;
      failsafes.raiseIf(atLimitS > SETTLE_S, Failsafe.THRUST_RESERVE);
    }
    if (state.nowS > deadlineS) {
      failsafes.raise(hasReserve(state) ? Failsafe.TAKEOFF_FAILED : Failsafe.THRUST_RESERVE);
    }
  }

  void steer(VehicleState state, Nominal out) {
    out.aimAt(topM);
    if (lifted) {
      out.mode = Nominal.Mode.COLUMN;
      controller.toward(state, referenceM, speedMps(), out.command);
    } else {
      out.mode = Nominal.Mode.LEVEL;
      out.command.level(envelope.hoverThrust());
    }
  }

  /** Whether the drone hovers at the top of the column, with thrust to spare. */
  boolean isComplete(VehicleState state) {
    return lifted
        && atLimitS >= SETTLE_S
        && Math.abs(state.position(Z) - topM[Z]) < SETTLED_M
        && Math.abs(state.velocity(Z)) < SETTLED_MPS
        && hasReserve(state);
  }

  boolean hasLifted() {
    return lifted;
  }

  /** Where the drone stood. */
  double[] groundM() {
    return groundM;
  }

  double[] topM() {
    return topM;
  }

  /** The climb rate by the accelerometer alone. */
  double feltClimbMps() {
    return feltMps;
  }

  /** The thrust only rises while the drone is known to obey it. */
  private static boolean obeys(VehicleState state) {
    return state.reports(FirmwareStatus.ARMED)
        && state.holds(Condition.RADIO_UP)
        && state.holds(Condition.DRONE_READY);
  }

  private double speedMps() {
    return Math.min(climbMps, Math.sqrt(2 * BRAKING_MPS2 * Math.max(0, topM[Z] - referenceM[Z])));
  }

  private boolean hasReserve(VehicleState state) {
    return budget.shortfallMps2(hover.value(state)) <= 0;
  }

  /** A server with y up, taken for z up, shows the climb as a move along y. */
  private void watchLiftoff(VehicleState state) {
    double riseM = state.position(Z) - groundM[Z];
    if (!lifted && riseM > LIFTED_M) {
      lifted = true;
      if (scripted) {
        hover.spool(-SCRIPT_PACE * Math.max(0, FELT_LAG_S - atLimitS - heldS));
        hover.endSpool(state.upwardForceMps2);
      } else {
        hover.spool(-Math.max(0, LIFT_LAG_S - atLimitS));
      }
      atLimitS = 0;
    }
    seen |= riseM > SEEN_M;
    feltMps =
        Math.max(
            0,
            feltMps
                + (state.upwardForceMps2 - restingForceMps2 - FELT_DEADBAND_MPS2) * state.stepS);
    feltM += feltMps * state.stepS;
    double asideM = Math.abs(state.position(VehicleState.Y) - groundM[VehicleState.Y]);
    if (state.wrongBody
        || (!seen
            && state.isSeen()
            && (feltM > FELT_M || asideM > SEEN_M + 2 * Math.max(0, riseM)))) {
      if (!lifted) {
        hover.calibrate(state.upwardForceMps2);
      }
      if (state.wrongBody) {
        hover.distrust(state);
      }
      lifted = true;
      failsafes.raise(state.wrongBody ? Failsafe.WRONG_BODY : Failsafe.UNSEEN_LIFTOFF);
    }
  }
}
