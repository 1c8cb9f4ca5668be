package space2time.synthesis.analysis;

import java.util.Map;
import space2time.estimator.MotorThrust;
import space2time.filter.SiteKeys;
import space2time.filter.room.RoomKeys;
import space2time.filter.room.RoomProblem;
import space2time.filter.site.Config;

/**
 * Proposes a room's bounds and dynamics for a measured drone. They fix the value network, so each
 * is proposed only if the site counts on more than the drone can do.
 */
final class RoomFit {
  /** Hover thrust rises by about this factor as the battery drains. */
  private static final double DRAIN = 1.02;

  /** Tilt costs lift. It is limited so that this share of the level climb is left at full tilt. */
  private static final double LIFT_SHARE = 0.6;

  /** With less lift than this, in m/s², no wind bound is left that a real drone would keep to. */
  private static final double LEAST_LIFT_MPS2 = 0.35;

  private static final String RETRAIN = "Run `space2time train` after pasting.";

  private final Config config;
  private final Proposal proposal;

  RoomFit(Config config, Proposal proposal) {
    this.config = config;
    this.proposal = proposal;
  }

  /** Shares out the thrust above hover between tilt, lift and vertical wind. */
  void proposeAuthority(double hoverThrust) {
    RoomProblem problem = config.room().problem();
    double tiltRad = problem.controlMax(0);
    if (liftMps2(hoverThrust, tiltRad) >= problem.controlMax(2)) {
      return;
    }
    double drained = DRAIN * hoverThrust;
    while (tiltRad > 0.1 && liftMps2(drained, tiltRad) < LIFT_SHARE * liftMps2(drained, 0)) {
      tiltRad -= 0.01;
    }
    double lift = Math.min(problem.controlMax(2), Math.floor(20 * liftMps2(drained, tiltRad)) / 20);
    if (lift < LEAST_LIFT_MPS2) {
      proposal.note(
          "Pre-flight will refuse this drone: it has too little lift for a room. Lighten it, or fit stronger motors.");
      return;
    }
    double wind =
        Math.min(problem.windMax(2), Math.floor(20 * Math.min(lift / 2, lift - 0.24)) / 20);
    proposal.note(
        "Pre-flight will refuse this drone on the present network, which counts on %.2f m/s2 of lift at full tilt."
            + " The [bounds] below fit it. %s",
        problem.controlMax(2), RETRAIN);
    proposal.keepTogether(
        Map.of(
            RoomKeys.TILT.name(), new double[] {tiltRad},
            RoomKeys.LIFT.name(), new double[] {problem.controlMin(2), lift},
            RoomKeys.VERTICAL_WIND_MAX.name(), new double[] {wind}));
  }

  void proposeThrustLag(double lagS) {
    if (lagS > config.get(RoomKeys.THRUST_LAG) + Motion.STEP_S / 2) {
      proposal.keep(RoomKeys.THRUST_LAG, lagS);
      proposal.note("Thrust follows more slowly than the network allows for. %s", RETRAIN);
    }
  }

  /** Compares the loops by their mean delay, d1 / d0, which is what lengthens a stop. */
  void proposeAttitude(PitchLoopFit.Loop loop) {
    double allowedS =
        2 * config.get(RoomKeys.ATTITUDE_DAMPING) / config.get(RoomKeys.ATTITUDE_RATE);
    if (loop.d1() / loop.d0() > allowedS) {
      double rate = Math.sqrt(loop.d0());
      proposal.keep(RoomKeys.ATTITUDE_RATE, rate);
      proposal.keep(RoomKeys.ATTITUDE_DAMPING, Math.max(0.7, loop.d1() / (2 * rate)));
      proposal.note("The attitude loop is slower than the network allows for. %s", RETRAIN);
    }
  }

  private double liftMps2(double hoverThrust, double tiltRad) {
    double bothAxesRad = StrictMath.atan(Math.sqrt(2) * StrictMath.tan(tiltRad));
    return MotorThrust.climbMps2(hoverThrust, config.get(SiteKeys.GRAVITY), bothAxesRad);
  }
}
