package space2time.flight;

import space2time.estimator.VehicleModel;
import space2time.filter.SiteKeys;
import space2time.filter.site.Config;

/**
 * The supervisor's own feedback, stiff enough to hold a narrow column in wind whatever the nominal
 * gains are. With small angles each horizontal axis is
 *
 * <pre>
 * x'''' = -d1 x''' - d0 x'' + g n0 S
 * </pre>
 *
 * <p>The gains leave the attitude loop's two poles at about their own frequency, and put two more
 * well below it. A loop that is damped enough gets no feedback on its rate: that would meet the
 * resonance of the firmware's rate loop, near 8 Hz. Immutable.
 */
final class PositionController {
  private static final double POLE_SHARE = 0.45;
  private static final double FASTEST_POLE_RAD_S = 2.4;
  private static final double ATTITUDE_DAMPING = 0.7;
  private static final double HEIGHT_GAIN_PER_S2 = 8;
  private static final double CLIMB_GAIN_PER_S = 6;
  private static final double MAX_YAW_RATE_RAD_S = 2;

  /** A larger error counts as this one, which bounds the speed. */
  private static final double MAX_ERROR_M = 0.6;

  private final Envelope envelope;
  private final VehicleModel model;
  private final double positionGain;
  private final double velocityGain;
  private final double accelerationGain;
  private final double jerkGain;
  private final double yawGainPerS;

  PositionController(Config config) {
    envelope = Envelope.of(config);
    yawGainPerS = config.get(SiteKeys.YAW_GAIN);
    model = envelope.model();
    double attitudeRadS = Math.sqrt(model.d0());
    double pole = Math.min(FASTEST_POLE_RAD_S, POLE_SHARE * attitudeRadS);
    double damping = Math.max(2 * ATTITUDE_DAMPING * attitudeRadS, model.d1() - 2 * pole);
    positionGain = pole * pole * model.d0();
    velocityGain = 2 * pole * model.d0() + pole * pole * damping;
    accelerationGain = 2 * pole * damping + pole * pole;
    jerkGain = attitudeRadS * POLE_SHARE > FASTEST_POLE_RAD_S ? 0 : 2 * pole + damping - model.d1();
  }

  /** Steers to a position, while climbing at a rate. */
  void toward(VehicleState state, double[] positionM, double climbMps, Command out) {
    for (int axis = 0; axis < 3; axis++) {
      steer(state, axis, positionM[axis], axis == VehicleState.Z ? climbMps : 0, out);
    }
  }

  /** Flies straight at a point, at a speed. */
  void along(VehicleState state, double[] aheadM, double speedMps, Command out) {
    double perS = speedMps / Math.max(1e-6, VehicleState.distanceM(state.motion, aheadM, 3));
    for (int axis = 0; axis < 3; axis++) {
      double atM = state.position(axis);
      steer(state, axis, atM, perS * (aheadM[axis] - atM), out);
    }
  }

  /** Steers one axis to a position and a velocity, leaning into the estimated wind. */
  void steer(VehicleState state, int axis, double positionM, double velocityMps, Command out) {
    double errorM = Envelope.clip(positionM - state.position(axis), MAX_ERROR_M);
    double shortMps = velocityMps - state.velocity(axis);
    if (axis == VehicleState.Z) {
      out.thrust =
          envelope.thrustFor(
              HEIGHT_GAIN_PER_S2 * errorM + CLIMB_GAIN_PER_S * shortMps - state.windMps2[axis]);
      return;
    }
    double g = model.gravity();
    double pushMps2 = state.windMps2[axis] - model.dragX() * state.velocity(axis);
    double feedback =
        positionGain * errorM
            + velocityGain * shortMps
            - accelerationGain * (g * state.motion[VehicleState.TILT + axis] + pushMps2)
            - jerkGain * g * state.motion[VehicleState.TILT_RATE + axis];
    out.tiltRad[axis] = envelope.clipTilt((feedback - model.d0() * pushMps2) / (g * model.n0()));
  }

  /** Turns the nose the shorter way to a heading. */
  void turn(VehicleState state, double yawRad, Command out) {
    out.yawRateRadS =
        Envelope.clip(yawGainPerS * Envelope.wrap(yawRad - state.yawRad), MAX_YAW_RATE_RAD_S);
  }
}
