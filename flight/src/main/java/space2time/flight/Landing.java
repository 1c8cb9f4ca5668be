package space2time.flight;

/**
 * The way down: a route to a gate, then the column below it. Without poses the same is flown on the
 * inertial estimate, and in a hurry, because its drift grows with the square of time and more.
 */
final class Landing {
  private static final int Z = VehicleState.Z;
  private static final double ROUTE_MPS = 0.55;
  private static final double HURRIED_ROUTE_MPS = 1.0;

  /** Near a gate, the speed is the distance to it over this time. */
  private static final double ARRIVAL_S = 0.9;

  private static final double CENTRED_M = 0.1;
  private static final double CENTRED_MPS = 0.25;
  private static final double HURRIED_CENTRED_M = 0.22;
  private static final double HURRIED_CENTRED_MPS = 0.45;

  /** Gusts may keep the drone off the middle, so what counts as centred widens while it waits. */
  private static final double EASING_MPS = 0.03;

  private static final double AT_GATE_M = 0.2;
  private static final double PROGRESS_M = 0.06;

  /** The filter may keep the drone out of a narrow column. After this long, it sinks from there. */
  private static final double PATIENCE_S = 1;

  /** After this long without progress, the route is flown without the filter. */
  private static final double BLOCKED_S = 4;

  /** After this long without progress, the drone sinks onto whatever is below. */
  private static final double HOPELESS_S = 10;

  /** Other drones that are in the way will move on, or land. */
  private static final double HOPELESS_IN_TRAFFIC_S = 30;

  /** After this long without a position, the estimate is too poor to follow a route by. */
  private static final double LONGEST_BLIND_ROUTE_S = 5;

  private static final double NEW_ROUTE_M = 0.5;

  /** A column in which the filter has held the drone up for this long is given up for another. */
  private static final double BARRED_S = 1.5;

  private static final double TOUCHDOWN_MPS = 0.15;
  private static final double FLARE_S = 0.8;
  private static final double HURRIED_FLARE_S = 0.6;
  private static final double HEIGHT_DRIFT_M = 0.25;
  private static final double HURRIED_SINK_MPS = 1.1;

  /** The drone follows a sinking height, so that no wind stops it, from at most this far. */
  private static final double LEAD_M = 0.1;

  private final boolean planar;
  private final Airspace airspace;
  private final PositionController controller;
  private final double sinkMps;
  private final Airspace.Leg leg = new Airspace.Leg();
  private final double[] referenceM = new double[3];
  private double restHeightM;
  private boolean sinking;
  private boolean blocked;
  private double heldS;
  private double progressS;
  private double nearestM;
  private double speedMps;

  Landing(Envelope envelope, Airspace airspace, PositionController controller, double sinkMps) {
    planar = envelope.planar();
    this.airspace = airspace;
    this.controller = controller;
    this.sinkMps = sinkMps;
  }

  /** Starts a flight from where the drone stands. It is expected to stand as high when it lands. */
  void reset(VehicleState state) {
    restHeightM = state.position(Z) - airspace.surfaceBelowM(state.motion);
  }

  void beginApproach(VehicleState state) {
    airspace.forgetRoute();
    sinking = false;
    blocked = false;
    progressS = state.nowS;
    nearestM = Double.POSITIVE_INFINITY;
  }

  /** Starts to sink down the column over a point. */
  void beginSinking(VehicleState state, double[] columnM) {
    sinking = true;
    heldS = 0;
    System.arraycopy(columnM, 0, referenceM, 0, Z);
    referenceM[Z] = state.position(Z);
  }

  /** Whether the drone is sinking, and the column below it is still clear. */
  boolean isInColumn(VehicleState state) {
    return sinking
        && VehicleState.distanceM(state.motion, referenceM, 2) < 2 * HURRIED_CENTRED_M
        && airspace.surfaceBelowM(state.motion) == airspace.surfaceBelowM(referenceM);
  }

  /** Takes a tick of sinking, and returns whether the filter has barred the column. */
  boolean isBarred(VehicleState state, boolean heldUp) {
    boolean stuck = heldUp && state.velocity(Z) > -TOUCHDOWN_MPS;
    heldS = Math.max(0, heldS + (stuck ? state.stepS : -state.stepS));
    if (heldS > BARRED_S) {
      airspace.barColumn(referenceM);
    }
    return heldS > BARRED_S;
  }

  /** Whether the route has been flown, or given up. */
  boolean isSinking() {
    return sinking;
  }

  /** The height above the surface that the site has below the drone. */
  double heightM(VehicleState state) {
    return state.position(Z) - airspace.surfaceBelowM(state.motion) - restHeightM;
  }

  /** Moves on by a tick. */
  void advance(VehicleState state, boolean hurried) {
    if (!sinking) {
      followRoute(state, hurried);
    }
    if (sinking) {
      double heightM = Math.max(0, heightM(state));
      speedMps =
          hurried
              ? Math.min(
                  Math.max(sinkMps, HURRIED_SINK_MPS),
                  sinkMps + Math.max(0, heightM - HEIGHT_DRIFT_M) / HURRIED_FLARE_S)
              : Math.min(sinkMps, TOUCHDOWN_MPS + heightM / FLARE_S);
      double errorM = referenceM[Z] - speedMps * state.stepS - state.position(Z);
      referenceM[Z] = state.position(Z) + Math.max(-LEAD_M, Math.min(0, errorM));
    }
  }

  void steer(VehicleState state, Nominal out) {
    if (sinking) {
      out.mode = Nominal.Mode.COLUMN;
      out.aimAt(referenceM);
      out.goalM[Z] = airspace.surfaceBelowM(state.motion);
      controller.toward(state, referenceM, -speedMps, out.command);
      return;
    }
    // The planar filter knows nothing of landing, and may never yield. The route keeps clear too.
    out.mode = blocked ? Nominal.Mode.UNFILTERED : Nominal.Mode.FILTERED;
    out.aimAt(leg.endM);
    controller.along(state, leg.aheadM, speedMps, out.command);
  }

  private void followRoute(VehicleState state, boolean hurried) {
    airspace.routeToLanding(state.motion, hurried, leg);
    speedMps =
        Math.min(
            hurried ? HURRIED_ROUTE_MPS : ROUTE_MPS,
            Math.max(VehicleState.distanceM(state.motion, leg.endM, 3), planar ? 0 : leg.remainingM)
                / ARRIVAL_S);
    // A route is longer once it has been found than the straight line that stood in for it.
    if (leg.remainingM < nearestM - PROGRESS_M
        || (!planar && leg.remainingM > nearestM + NEW_ROUTE_M)) {
      nearestM = leg.remainingM;
      progressS = state.nowS;
    }
    double stalledS = state.nowS - progressS;
    blocked |= planar && stalledS > BLOCKED_S;
    double sidewaysMps =
        Math.max(
            Math.abs(state.velocity(VehicleState.X)), Math.abs(state.velocity(VehicleState.Y)));
    boolean centred =
        VehicleState.distanceM(state.motion, leg.endM, 2)
                < (hurried
                    ? HURRIED_CENTRED_M
                    : Math.min(HURRIED_CENTRED_M, CENTRED_M + EASING_MPS * stalledS))
            && sidewaysMps < (hurried ? HURRIED_CENTRED_MPS : CENTRED_MPS);
    boolean low = hurried || state.position(Z) < leg.endM[Z] + AT_GATE_M || stalledS > PATIENCE_S;
    if (centred && low && airspace.isColumnOpen(leg.endM, state.position(Z))) {
      beginSinking(state, leg.endM);
    } else if ((!planar
            && stalledS > PATIENCE_S
            && airspace.isColumnOpen(state.motion, state.position(Z)))
        || stalledS > (airspace.hasTraffic() ? HOPELESS_IN_TRAFFIC_S : HOPELESS_S)
        || state.positionAgeS > LONGEST_BLIND_ROUTE_S) {
      beginSinking(state, state.motion);
    }
  }
}
