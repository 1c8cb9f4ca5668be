package space2time.daemon.flight;

import static space2time.daemon.flight.Senses.VX;
import static space2time.daemon.flight.Senses.VZ;
import static space2time.daemon.flight.Senses.X;
import static space2time.daemon.flight.Senses.Z;

import space2time.daemon.config.Config;

/** The three ways down: the route to a gate, the column below it, and a descent without poses. */
final class Landing {
  private static final double ROUTE_MPS = 0.55;

  /** Near a gate, the speed is the distance to it over this time. */
  private static final double ARRIVAL_S = 0.9;

  private static final double CENTRED_M = 0.1;
  private static final double CENTRED_MPS = 0.25;
  private static final double AT_GATE_M = 0.2;
  private static final double PROGRESS_M = 0.06;

  /** The filter may keep the drone out of a narrow column. After this long, it sinks from there. */
  private static final double PATIENCE_S = 1;

  /** After this long without progress, the route is flown without the filter. */
  private static final double BLOCKED_S = 4;

  /** After this long without progress, the drone sinks onto whatever is below. */
  private static final double HOPELESS_S = 10;

  private static final double TOUCHDOWN_M = 0.02;
  private static final double TOUCHDOWN_MPS = 0.12;
  private static final double FLARE_S = 0.8;

  /** A drone that does not fall on this share of hover thrust stands on something. */
  private static final double SUPPORTED_SHARE = 0.65;

  private static final double SUPPORTED_S = 0.3;
  private static final double STILL_MPS = 0.1;

  /** Without poses, the height may be this wrong by the time that the drone is down. */
  private static final double DRIFT_M = 0.3;

  /** A descent follows a sinking height, so that no wind slows it, from at most this far. */
  private static final double LEAD_M = 0.2;

  /** With no estimate at all, the drone sinks on this share of hover thrust. */
  private static final double BLIND_SHARE = 0.96;

  private final Senses senses;
  private final Steering steering;
  private final Columns columns;
  private final LandingRoutes routes;
  private final double sinkMps;
  private double goalXM;
  private double goalZM;
  private double restHeightM;
  private boolean blocked;
  private double progressS;
  private double nearestM;
  private double supportedS;
  private double descentZM;
  private double descentEndS;
  private double knownHeightM;

  Landing(Config config, Senses senses, Steering steering, Columns columns) {
    this.senses = senses;
    this.steering = steering;
    this.columns = columns;
    routes = new LandingRoutes(config.site().problem().arena(), columns);
    sinkMps = config.get(FlightKeys.SINK_SPEED);
    if (!routes.exist()) {
      throw config
          .settings()
          .reject(
              FlightKeys.COLUMN_CLEARANCE,
              "leaves no spot of floor to land on; lower it, or clear some floor");
    }
  }

  /** Starts a flight in which the drone stands this high above its surface. */
  void reset(double newRestHeightM) {
    restHeightM = newRestHeightM;
    knownHeightM = 0;
  }

  /** Notes the height, for a descent that may have to do without it. */
  void remember() {
    knownHeightM = Math.max(0, heightM());
  }

  /** The height above the floor or roof below; 0 when the drone stands on it. */
  double heightM() {
    return senses.state[Z] - columns.surfaceBelow(senses.state[X], senses.state[Z]) - restHeightM;
  }

  boolean isTouching() {
    return heightM() < TOUCHDOWN_M;
  }

  double goalXM() {
    return goalXM;
  }

  double goalZM() {
    return goalZM;
  }

  void beginApproach() {
    progressS = senses.nowS;
    nearestM = Double.POSITIVE_INFINITY;
    blocked = false;
  }

  /** Whether the filter has barred the route. It knows nothing of landing, and may never yield. */
  boolean isBlocked() {
    return blocked;
  }

  /** Asks for the way along the route, and returns whether it is time to sink. */
  boolean approach() {
    double xM = senses.state[X];
    double zM = senses.state[Z];
    int cell = routes.cellAt(xM, zM);
    goalXM = routes.xM(routes.gateOf(cell));
    goalZM = routes.zM(routes.gateOf(cell));
    double dxM = routes.xM(routes.ahead(cell)) - xM;
    double dzM = routes.zM(routes.ahead(cell)) - zM;
    double speedMps =
        Math.min(ROUTE_MPS, (Math.abs(xM - goalXM) + Math.abs(zM - goalZM)) / ARRIVAL_S);
    double perS = speedMps / Math.max(1e-6, Math.sqrt(dxM * dxM + dzM * dzM));
    steering.along(perS * dxM, perS * dzM);
    if (routes.remainingM(cell) < nearestM - PROGRESS_M) {
      nearestM = routes.remainingM(cell);
      progressS = senses.nowS;
    }
    double stalledS = senses.nowS - progressS;
    blocked |= stalledS > BLOCKED_S;
    if (stalledS > HOPELESS_S) {
      goalXM = xM;
      return true;
    }
    boolean centred = Math.abs(xM - goalXM) < CENTRED_M && Math.abs(senses.state[VX]) < CENTRED_MPS;
    boolean open = columns.isClear(goalXM, columns.surfaceBelow(goalXM, goalZM), zM);
    return centred && open && (zM < goalZM + AT_GATE_M || stalledS > PATIENCE_S);
  }

  /** Starts to sink down the column at {@code xM}. */
  void beginSinking(double xM) {
    goalXM = xM;
    goalZM = columns.surfaceBelow(xM, senses.state[Z]);
    supportedS = 0;
  }

  /** Sends this tick's command, and returns whether the drone is down. */
  boolean sink() {
    double flareMps = TOUCHDOWN_MPS + Math.max(0, heightM()) / FLARE_S;
    steering.toward(goalXM, senses.state[Z], -Math.min(sinkMps, flareMps));
    steering.sendNominal();
    return isTouching() || isSupported();
  }

  void beginDescent() {
    beginSinking(columns.awayFromEdges(senses.state[X], senses.state[Z]));
    descentZM = senses.state[Z];
    descentEndS = senses.nowS + 1 + (knownHeightM + DRIFT_M) / sinkMps;
  }

  /**
   * Sends a command that needs no pose, and returns whether the drone must be down by now.
   *
   * @param level whether to give up on holding the position
   */
  boolean descend(boolean level) {
    boolean seen = senses.poseAgeS() < SUPPORTED_S;
    double aboveM = senses.state[Z] - goalZM;
    boolean bumped = aboveM < DRIFT_M && senses.nowS - senses.bumpS <= SUPPORTED_S;
    if (!seen && (bumped || !senses.estimator.usesImu())) {
      return descendBlind() || bumped;
    }
    // The drift of an inertial estimate grows with the square of time, so the top is hurried.
    double speedMps = sinkMps * Math.max(1, Math.min(2, aboveM / DRIFT_M - 1));
    descentZM = Math.max(senses.state[Z] - LEAD_M, descentZM - speedMps * senses.stepS);
    steering.toward(goalXM, Math.min(descentZM, senses.state[Z] + LEAD_M), -speedMps);
    if (level) {
      steering.sendLevel();
    } else {
      steering.sendNominal();
    }
    boolean down = seen ? isTouching() : aboveM < -DRIFT_M;
    return down || isSupported() || senses.nowS > descentEndS;
  }

  /** Sends a command that needs no estimate at all, and returns whether its time is up. */
  boolean descendBlind() {
    steering.openLoop(BLIND_SHARE);
    steering.sendLevel();
    return senses.nowS > descentEndS;
  }

  private boolean isSupported() {
    boolean supported =
        steering.thrustShare() < SUPPORTED_SHARE && Math.abs(senses.state[VZ]) < STILL_MPS;
    supportedS = supported ? supportedS + senses.stepS : 0;
    return supportedS > SUPPORTED_S;
  }
}
