package space2time.synthesis.solver;

import static space2time.filter.Dynamics.PITCH;
import static space2time.filter.Dynamics.THRUST;

import java.util.Locale;
import space2time.filter.Crazyflie6d;
import space2time.filter.Dynamics;
import space2time.filter.PointMass4d;
import space2time.filter.Problem;
import space2time.filter.Site;
import space2time.filter.SiteKeys;

/**
 * Whether the drone can hold its place in the greatest wind. If not, no state is safe for good,
 * though a game of finite horizon would still call some so.
 */
public final class Authority {
  private Authority() {}

  /** Refuses a site whose wind outdoes a command, and gives the time to stop from full speed. */
  public static double require(Site site) {
    Problem problem = site.problem();
    Dynamics model = problem.dynamics();
    double pitchRad = problem.controlMax(PITCH);
    double sidewaysMps2 =
        model instanceof Crazyflie6d drone
            ? drone.gravityMps2() * StrictMath.tan(Math.min(1, pitchRad * drone.n0() / drone.d0()))
            : model.controlGain(PITCH) * pitchRad;
    double hover = model.hoverThrust();
    double verticalMps2 =
        model.controlGain(THRUST)
            * Math.min(problem.controlMax(THRUST) - hover, hover - problem.controlMin(THRUST));
    requireAboveWind(site, sidewaysMps2, "m/s² that full pitch gives", "bounds.pitch_rad");
    requireAboveWind(site, verticalMps2, "m/s² of thrust either side of hover", "bounds.thrust");
    double speedMps = problem.arena().speedLimitMps();
    if (model instanceof PointMass4d) {
      requireAboveWind(site, speedMps, "m/s of the speed limit", "arena.speed_mps");
      speedMps += problem.windMax();
    }
    return speedMps / (Math.min(sidewaysMps2, verticalMps2) - problem.windMax());
  }

  private static void requireAboveWind(Site site, double authority, String what, String key) {
    if (authority <= site.problem().windMax()) {
      throw site.settings()
          .reject(
              SiteKeys.WIND_MAX,
              String.format(
                  Locale.ROOT,
                  "is not below the %.2f %s, so the safe set is empty. Lower it, or widen %s",
                  authority,
                  what,
                  key));
    }
  }
}
