package space2time.filter;

import static space2time.filter.Dynamics.PITCH;
import static space2time.filter.Dynamics.THRUST;

/** Linear feedback toward a goal, blind to obstacles and wind. Immutable. */
public final class NominalController {
  private final Problem problem;
  private final double[] pitchGains;
  private final double[] thrustGains;
  private final double yawGainPerS;

  public NominalController(Site site) {
    problem = site.problem();
    pitchGains = site.settings().get(SiteKeys.PITCH_GAINS);
    thrustGains = site.settings().get(SiteKeys.THRUST_GAINS);
    yawGainPerS = site.settings().get(SiteKeys.YAW_GAIN);
  }

  /** Writes [pitch, thrust], within their bounds. */
  public void command(double[] state, double goalXM, double goalZM, double[] control) {
    Dynamics model = problem.dynamics();
    control[PITCH] = tiltRad(state[model.px()] - goalXM, state[model.vx()]);
    double thrust =
        model.hoverThrust()
            - thrustGains[0] * (state[model.pz()] - goalZM)
            - thrustGains[1] * state[model.vz()];
    control[THRUST] = problem.clipControl(THRUST, thrust);
  }

  /**
   * The tilt toward an axis's positive end that closes an error along it; serves y as well as x.
   */
  public double tiltRad(double errorM, double velocityMps) {
    return problem.clipControl(PITCH, -pitchGains[0] * errorM - pitchGains[1] * velocityMps);
  }

  /** The yaw rate that turns the nose back to +x. */
  public double yawRateRadPerS(double yawRad) {
    return -yawGainPerS * yawRad;
  }
}
