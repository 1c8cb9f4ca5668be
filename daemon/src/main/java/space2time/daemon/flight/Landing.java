package space2time.daemon.flight;

import static space2time.daemon.flight.Senses.VX;
import static space2time.daemon.flight.Senses.VZ;
import static space2time.daemon.flight.Senses.X;
import static space2time.daemon.flight.Senses.Z;

import space2time.daemon.config.Config;

/** The three ways down: the route to a gate, the column below it, and a descent without poses. */
final class Landing {
  private static final double LOOK_AHEAD_M = 0.45;

  /** The route's next point is no farther up or down than this, which bounds the vertical speed. */
  private static final double MAX_HEIGHT_ERROR_M = 0.4;

  private static final double CENTRED_M = 0.12;
  private static final double CENTRED_MPS = 0.25;
  private static final double AT_GATE_M = 0.2;

  /** The filter may keep the drone from a gate. After this long without progress, it sinks. */
  private static final double PATIENCE_S = 1.5;

  /** The longest approach; then the drone sinks onto whatever is below. */
  private static final double APPROACH_LIMIT_S = 20;

  private static final double TOUCHDOWN_M = 0.025;

  /** A drone that does not fall on this share of hover thrust stands on something. */
  private static final double SUPPORTED_SHARE = 0.65;

  private static final double SUPPORTED_S = 0.3;
  private static final double STILL_MPS = 0.1;

  /** Without poses, the height may be this wrong by the time that the drone is down. */
  private static final double DRIFT_M = 0.3;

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
  private double beganS;
  private double progressS;
  private double nearestM;
  private double supportedS;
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
    beganS = senses.nowS;
    progressS = senses.nowS;
    nearestM = Double.POSITIVE_INFINITY;
  }

  /** Asks for the way along the route, and returns whether it is time to sink. */
  boolean approach() {
    double xM = senses.state[X];
    double zM = senses.state[Z];
    int cell = routes.cellAt(xM, zM);
    int ahead = routes.ahead(cell, LOOK_AHEAD_M);
    double errorM =
        Math.max(-MAX_HEIGHT_ERROR_M, Math.min(MAX_HEIGHT_ERROR_M, routes.zM(ahead) - zM));
    steering.toward(routes.xM(ahead), zM + errorM, 0);
    goalXM = routes.xM(routes.gateOf(cell));
    goalZM = routes.zM(routes.gateOf(cell));
    double distanceM = Math.abs(xM - goalXM) + Math.abs(zM - goalZM);
    if (distanceM < nearestM - CENTRED_M / 2) {
      nearestM = distanceM;
      progressS = senses.nowS;
    }
    double floorM = columns.surfaceBelow(goalXM, goalZM);
    boolean slow = Math.abs(senses.state[VX]) < CENTRED_MPS;
    boolean atGate = Math.abs(xM - goalXM) < CENTRED_M && zM < goalZM + AT_GATE_M;
    boolean stalled =
        senses.nowS - progressS > PATIENCE_S
            && Math.abs(xM - goalXM) < LOOK_AHEAD_M
            && columns.isClear(goalXM, floorM, zM);
    if (slow && (atGate || stalled)) {
      return true;
    }
    if (senses.nowS - beganS > APPROACH_LIMIT_S) {
      goalXM = xM;
      return true;
    }
    return false;
  }

  /** Starts to sink down the column at {@code xM}. */
  void beginSinking(double xM) {
    goalXM = xM;
    goalZM = columns.surfaceBelow(xM, senses.state[Z]);
    supportedS = 0;
  }

  /** Sends this tick's command, and returns whether the drone is down. */
  boolean sink() {
    steering.toward(goalXM, senses.state[Z], -sinkMps);
    steering.sendNominal();
    return isTouching() || isSupported();
  }

  void beginDescent() {
    beginSinking(senses.state[X]);
    descentEndS = senses.nowS + 1 + (knownHeightM + DRIFT_M) / sinkMps;
  }

  /**
   * Sends a command that needs no pose, and returns whether the drone must be down by now.
   *
   * @param level whether to give up on holding the position
   */
  boolean descend(boolean level) {
    boolean seen = senses.poseAgeS() < SUPPORTED_S;
    if (!seen && !senses.estimator.usesImu()) {
      return descendBlind();
    }
    steering.toward(goalXM, senses.state[Z], -sinkMps);
    if (level) {
      steering.sendLevel();
    } else {
      steering.sendNominal();
    }
    boolean down = seen ? isTouching() : senses.state[Z] < goalZM - DRIFT_M;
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
