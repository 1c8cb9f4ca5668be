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
    String retrain =
        climbMps2 <= envelope.verticalWindMps2()
            ? String.format(
                Locale.ROOT,
                "or bound the wind below %.2f m/s², lower the top of bounds.thrust and `train`",
                climbMps2)
            : String.format(
                Locale.ROOT,
                "or lower the top of bounds.thrust to %.1f and `train`",
                Math.floor(
                        10 * (envelope.hoverThrust() + climbMps2 / envelope.model().thrustGain()))
                    / 10);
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
