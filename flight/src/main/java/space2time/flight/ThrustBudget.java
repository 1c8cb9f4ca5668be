package space2time.flight;

import java.util.Locale;
import space2time.estimator.MotorThrust;
import space2time.filter.site.Config;
import space2time.filter.site.ThrustKeys;

/**
 * Whether a drone has the lift that its filter counts on.
 *
 * @param least {@code flight.thrust_reserve}
 */
public record ThrustBudget(Envelope envelope, double least) {
  public static ThrustBudget of(Config config) {
    return new ThrustBudget(Envelope.of(config), config.get(ThrustKeys.THRUST_RESERVE));
  }

  /** The climb that a drone with this hover thrust lacks, in m/s²; negative if it has more. */
  double shortfallMps2(double hoverThrust) {
    return neededMps2() - climbMps2(hoverThrust);
  }

  /** The figures for a drone that is short of lift, and the ways out. */
  public String explain(double hoverThrust) {
    double climbMps2 = climbMps2(hoverThrust);
    String figures =
        String.format(
            Locale.ROOT,
            "the drone hovers at %.0f of at most %.0f, so it can climb at %.2f m/s² (%.0f%% in reserve), but ",
            hoverThrust,
            MotorThrust.MAX,
            climbMps2,
            100 * MotorThrust.reserve(hoverThrust));
    String lighter = "lighten the drone or fit stronger motors, ";
    if (climbMps2 >= envelope.climbMps2()) {
      return figures
          + String.format(
              Locale.ROOT,
              "flight.thrust_reserve asks for %.0f%%: %sor lower that key",
              100 * least,
              lighter);
    }
    String key = envelope.planar() ? "bounds.thrust" : "bounds.lift_mps2";
    double top =
        envelope.planar()
            ? envelope.hoverThrust() + climbMps2 / envelope.model().thrustGain()
            : climbMps2 - (envelope.climbMps2() - (envelope.maxThrust() - envelope.hoverThrust()));
    String retrain =
        climbMps2 <= envelope.verticalWindMps2() + 1
            ? "or lower the wind's bound and the top of "
                + key
                + " as `analyze` proposes, and `train`"
            : String.format(
                Locale.ROOT,
                "or lower the top of %s to %.1f and `train`",
                key,
                Math.floor(10 * top) / 10);
    return figures
        + String.format(
            Locale.ROOT,
            "the value network counts on %.2f m/s²: %scorrect flight.hover_thrust, %s",
            envelope.climbMps2(),
            lighter,
            retrain);
  }

  private double neededMps2() {
    return Math.max(envelope.climbMps2(), least * envelope.model().gravity());
  }

  private double climbMps2(double hoverThrust) {
    return MotorThrust.climbMps2(hoverThrust, envelope.model().gravity(), 0);
  }
}
