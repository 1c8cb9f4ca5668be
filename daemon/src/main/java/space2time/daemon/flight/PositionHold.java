package space2time.daemon.flight;

import static space2time.daemon.flight.Senses.OMEGA;
import static space2time.daemon.flight.Senses.PITCH;
import static space2time.daemon.flight.Senses.VX;
import static space2time.daemon.flight.Senses.X;

import space2time.filter.Crazyflie6d;

/**
 * The supervisor's own feedback along x, stiff enough to hold a narrow column in wind whatever the
 * nominal gains are. With small angles the model is
 *
 * <pre>
 * x'''' = -d1 x''' - d0 x'' + g n0 S
 * </pre>
 *
 * <p>The gains keep the attitude loop's two poles at about their own frequency, damp them better,
 * and put two more at {@link #POLE_SHARE} of it. Immutable.
 */
final class PositionHold {
  private static final double POLE_SHARE = 0.45;
  private static final double ATTITUDE_DAMPING = 0.7;

  /** A larger error counts as this one, which bounds the speed. */
  private static final double MAX_ERROR_M = 0.6;

  private final Crazyflie6d model;
  private final double positionGain;
  private final double velocityGain;
  private final double accelerationGain;
  private final double jerkGain;

  PositionHold(Crazyflie6d model) {
    this.model = model;
    double attitudeRadS = Math.sqrt(model.d0());
    double damping = 2 * ATTITUDE_DAMPING * attitudeRadS;
    double pole = POLE_SHARE * attitudeRadS;
    positionGain = pole * pole * model.d0();
    velocityGain = 2 * pole * model.d0() + pole * pole * damping;
    accelerationGain = 2 * pole * damping + pole * pole;
    jerkGain = 2 * pole + damping - model.d1();
  }

  /** The pitch command for a position and a velocity, not yet clipped, leaning into the wind. */
  double pitchRad(double[] state, double windMps2, double xM, double vxMps) {
    double g = model.gravityMps2();
    double errorM = Math.max(-MAX_ERROR_M, Math.min(MAX_ERROR_M, state[X] - xM));
    double feedback =
        positionGain * errorM
            + velocityGain * (state[VX] - vxMps)
            + accelerationGain * (g * state[PITCH] + windMps2)
            + jerkGain * g * (state[OMEGA] - model.d1() * state[PITCH]);
    return -(feedback + model.d0() * windMps2) / (g * model.n0());
  }
}
