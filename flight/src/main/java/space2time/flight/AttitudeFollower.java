package space2time.flight;

import java.util.Arrays;
import space2time.estimator.VehicleModel;

/**
 * Makes the drone's tilt along one axis answer as the filter's model says, although the firmware's
 * attitude loop has another speed and works from a tilt estimate of its own. For a command S:
 *
 * <pre>
 * m'' = n0 S - d0 m - d1 m'                the site's model
 * c   = m + (D1 m' + m'') / D0 - error     the setpoint under which the firmware follows it
 * r'' = D0 (c - r) - D1 r'                 what the firmware should then do
 * </pre>
 *
 * <p>The error is the true tilt less r, smoothed. Most of it is the on-board filter's, which takes
 * wind and drag for tilt.
 */
final class AttitudeFollower {
  private static final double SUBSTEP_S = 0.004;
  private static final double SMOOTHING_S = 0.11;
  private static final double MAX_ERROR_RAD = 0.25;

  private final VehicleModel model;
  private final double stiffnessPerS2;
  private final double dampingPerS;
  private final double periodS;

  /** Each is a tilt and its rate. */
  private final double[] modelled = new double[2];

  private final double[] expected = new double[2];
  private final double[] ahead = new double[2];

  /** Each is smoothed once and twice, so that little of the rate loop's ringing is left. */
  private final double[] errorRad = new double[2];

  private final double[] offModelRad = new double[2];

  private final Overshoot overshoot = new Overshoot();

  private double commandRad;
  private double setpointRad;

  /** {@code loop} is the firmware's stiffness D0 and damping D1. */
  AttitudeFollower(VehicleModel model, double[] loop, double periodS) {
    this.model = model;
    this.periodS = periodS;
    stiffnessPerS2 = loop[0];
    dampingPerS = loop[1];
  }

  void reset() {
    Arrays.fill(modelled, 0);
    Arrays.fill(expected, 0);
    overshoot.reset();
    commandRad = 0;
    setpointRad = 0;
    Arrays.fill(errorRad, 0);
    Arrays.fill(offModelRad, 0);
  }

  /** Moves on by a tick. The tilt is NaN if it is unknown, or if the drone may not have obeyed. */
  void observe(double tiltRad, double stepS) {
    advance(modelled, model.n0() * commandRad, model.d0(), model.d1(), stepS);
    advance(expected, stiffnessPerS2 * setpointRad, stiffnessPerS2, dampingPerS, stepS);
    if (Double.isFinite(tiltRad)) {
      overshoot.observe(tiltRad, expected[0], stepS);
      smooth(offModelRad, tiltRad - modelled[0], stepS);
      smooth(errorRad, Envelope.clip(tiltRad - expected[0], MAX_ERROR_RAD), stepS);
    }
  }

  /** The model's tilt, plus the slow part of what the true one differs by. */
  double smoothTiltRad() {
    return modelled[0] + offModelRad[1];
  }

  double modelledRateRadS() {
    return modelled[1];
  }

  /** The setpoint for this tick's command. */
  double follow(double newCommandRad) {
    commandRad = newCommandRad;
    ahead[0] = modelled[0];
    ahead[1] = modelled[1];
    advance(ahead, model.n0() * commandRad, model.d0(), model.d1(), periodS / 2);
    double acceleration = model.n0() * commandRad - model.d0() * ahead[0] - model.d1() * ahead[1];
    setpointRad = ahead[0] + (dampingPerS * ahead[1] + acceleration) / stiffnessPerS2 - errorRad[1];
    setpointRad *= overshoot.share();
    return setpointRad;
  }

  private static void smooth(double[] stages, double value, double stepS) {
    double weight = stepS / (SMOOTHING_S + stepS);
    stages[0] += weight * (value - stages[0]);
    stages[1] += weight * (stages[0] - stages[1]);
  }

  private static void advance(
      double[] tilt, double drive, double stiffness, double damping, double durationS) {
    for (double leftS = durationS; leftS > 0; leftS -= SUBSTEP_S) {
      double stepS = Math.min(leftS, SUBSTEP_S);
      tilt[1] +=
          stepS * (drive - stiffness * tilt[0] - damping * tilt[1]) / (1 + stepS * damping / 2);
      tilt[0] += stepS * tilt[1];
    }
  }
}
