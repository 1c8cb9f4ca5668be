package space2time.daemon.flight;

import static space2time.daemon.flight.Senses.VZ;
import static space2time.daemon.flight.Senses.X;
import static space2time.daemon.flight.Senses.Z;

import space2time.daemon.config.Config;
import space2time.drivers.link.SupervisorBits;
import space2time.estimator.Regime;

/**
 * Raises the thrust until the drone lifts, which gives a first hover thrust, then climbs the column
 * while the estimator refines it. On the way it checks that mocap sees what the drone does.
 */
final class Takeoff {
  /**
   * The thrust starts at this share of the configured hover thrust, and gains this much a second.
   */
  private static final double SPOOL = 0.6;

  private static final double LIFTED_M = 0.01;

  /** The thrust passed hover about this long before the drone has risen by {@link #LIFTED_M}. */
  private static final double LIFT_LAG_S = 0.25;

  private static final double SEEN_M = 0.04;
  private static final double FELT_M = 0.2;

  /** Vibration can bias the accelerometer by this much. */
  private static final double FELT_DEADBAND_MPS2 = 0.3;

  private static final double BRAKING_MPS2 = 0.6;
  private static final double SETTLE_S = 0.5;
  private static final double SETTLED_M = 0.1;
  private static final double SETTLED_MPS = 0.3;
  private static final double SPARE_TIME_S = 5;

  private final Senses senses;
  private final Steering steering;
  private final Columns columns;
  private final Failsafes failsafes;
  private final TiltWatch tilt;
  private final double spoolPerS;
  private final double climbMps;
  private final double heightM;
  private final double targetZM;
  private double xM;
  private double groundYM;
  private double groundZM;
  private double restHeightM;
  private double topZM;
  private double referenceZM;
  private double deadlineS;
  private double atLimitS;
  private double restingForceMps2;
  private double feltMps;
  private double feltM;
  private boolean lifted;
  private boolean seen;

  Takeoff(Config config, Senses senses, Steering steering, Columns columns, Failsafes failsafes) {
    this.senses = senses;
    this.steering = steering;
    this.columns = columns;
    this.failsafes = failsafes;
    tilt = new TiltWatch(FlightLogic.requireFlyable(config), senses);
    spoolPerS = SPOOL * config.get(FlightKeys.HOVER_THRUST);
    climbMps = config.get(FlightKeys.CLIMB_SPEED);
    heightM = config.get(FlightKeys.TAKEOFF_HEIGHT);
    targetZM = config.site().problem().arena().target().centerZ();
  }

  /** Whether the drone stands at the foot of a clear column. */
  boolean isPossible() {
    return columns.supports(senses.state[X], senses.state[Z]) && !Double.isNaN(columnTop());
  }

  void begin() {
    xM = senses.state[X];
    groundYM = senses.y();
    groundZM = senses.state[Z];
    restHeightM = groundZM - columns.surfaceBelow(xM, groundZM);
    topZM = columnTop();
    referenceZM = groundZM;
    deadlineS = senses.nowS + (topZM - groundZM) / climbMps + SPARE_TIME_S;
    atLimitS = 0;
    restingForceMps2 = senses.meanForce[2];
    feltMps = 0;
    feltM = 0;
    lifted = false;
    seen = false;
    tilt.reset();
    steering.hoverGuess *= SPOOL;
  }

  /** Sends this tick's command. */
  void steer() {
    watchLiftoff();
    if (lifted) {
      climb();
    } else {
      spool();
    }
    if (senses.nowS > deadlineS) {
      failsafes.raise(hasReserve() ? Failsafe.TAKEOFF_FAILED : Failsafe.THRUST_RESERVE);
    }
  }

  /** Whether the drone hovers at the top of the column, with thrust to spare. */
  boolean isComplete() {
    return lifted
        && atLimitS >= SETTLE_S
        && Math.abs(senses.state[Z] - topZM) < SETTLED_M
        && Math.abs(senses.state[VZ]) < SETTLED_MPS
        && hasReserve();
  }

  boolean hasLifted() {
    return lifted;
  }

  double xM() {
    return xM;
  }

  double topZM() {
    return topZM;
  }

  /** How far above its surface mocap sees the drone when it stands. */
  double restHeightM() {
    return restHeightM;
  }

  private double columnTop() {
    double footM = columns.surfaceBelow(senses.state[X], senses.state[Z]);
    return columns.clearTop(senses.state[X], footM, heightM > 0 ? footM + heightM : targetZM);
  }

  private boolean hasReserve() {
    return steering.leavesReserve(steering.hoverThrust());
  }

  /** A server with y up, taken for z up, shows the climb as a move across the flight plane. */
  private void watchLiftoff() {
    double riseM = senses.state[Z] - groundZM;
    if (!lifted && riseM > LIFTED_M) {
      lifted = true;
      steering.hoverGuess -= spoolPerS * Math.max(0, LIFT_LAG_S - atLimitS);
      atLimitS = 0;
      senses.estimator.setRegime(Regime.CALIBRATING);
    }
    seen |= riseM > SEEN_M;
    double feltMps2 = senses.upwardForceMps2 - restingForceMps2 - FELT_DEADBAND_MPS2;
    feltMps = Math.max(0, feltMps + feltMps2 * senses.stepS);
    feltM += feltMps * senses.stepS;
    double asideM = Math.abs(senses.y() - groundYM);
    if (!seen && (feltM > FELT_M || asideM > SEEN_M + 2 * Math.max(0, riseM))) {
      failsafes.raise(Failsafe.UNSEEN_LIFTOFF);
    }
  }

  /** The thrust only rises while the drone is known to obey it. */
  private void spool() {
    if (senses.reports(SupervisorBits.ARMED) && senses.holds(Condition.RADIO_UP)) {
      steering.hoverGuess =
          Math.min(Steering.MAX_THRUST, steering.hoverGuess + spoolPerS * senses.stepS);
    }
    if (steering.hoverGuess == Steering.MAX_THRUST) {
      atLimitS += senses.stepS;
      if (atLimitS > SETTLE_S) {
        failsafes.raise(Failsafe.THRUST_RESERVE);
      }
    }
    steering.openLoop(1);
    steering.sendLevel();
  }

  private void climb() {
    double speedMps = Math.min(climbMps, Math.sqrt(2 * BRAKING_MPS2 * (topZM - referenceZM)));
    referenceZM = Math.min(topZM, referenceZM + speedMps * senses.stepS);
    atLimitS += referenceZM == topZM ? senses.stepS : 0;
    steering.toward(xM, referenceZM, speedMps);
    steering.sendNominal();
    if (tilt.disagrees(steering)) {
      failsafes.raise(Failsafe.WRONG_HEADING);
    }
    if (atLimitS >= SETTLE_S && !hasReserve()) {
      failsafes.raise(Failsafe.THRUST_RESERVE);
    }
  }
}
