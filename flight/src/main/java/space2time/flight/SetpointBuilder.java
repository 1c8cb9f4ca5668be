package space2time.flight;

import java.util.Arrays;
import space2time.estimator.MotorThrust;

/**
 * Turns the filter's command, in the site's frame and the model's units, into a {@link Setpoint}.
 */
final class SetpointBuilder {
  /** The firmware turns less than 1000 into zero, which also switches attitude control off. */
  private static final double MIN_THRUST = 1_500;

  private static final double MAX_TILT_RAD = 0.6;

  private final Envelope envelope;
  private final AttitudeFollower[] followers = new AttitudeFollower[2];
  private final double[] tiltRad = new double[2];
  private boolean tilting;
  private boolean unloading;

  SetpointBuilder(Envelope envelope, double[] attitudeLoop, double periodS) {
    this.envelope = envelope;
    Arrays.setAll(followers, axis -> new AttitudeFollower(envelope.model(), attitudeLoop, periodS));
  }

  void reset() {
    tilting = false;
    unloading = false;
    followers[0].reset();
    followers[1].reset();
  }

  /**
   * Starts a tick. In a room, it also gives the tracker smooth tilts and rates. Slow motors make
   * the firmware's rate loop ring, and feedback that saw it would feed it.
   */
  void observe(StateTracker tracker) {
    VehicleState state = tracker.state();
    boolean obeyed =
        state.holds(Condition.RADIO_UP) && (state.isSeen() || state.isFelt()) && !unloading;
    for (int axis = 0; axis < 2 && tilting; axis++) {
      followers[axis].observe(obeyed ? state.attitude[axis] : Double.NaN, state.stepS);
      if (obeyed && !envelope.planar()) {
        tracker.smoothTilt(
            axis, followers[axis].smoothTiltRad(), followers[axis].modelledRateRadS());
      }
    }
  }

  void build(
      VehicleState state, Nominal nominal, Command command, double hoverThrust, Setpoint out) {
    out.clear();
    tilting = nominal.mode != Nominal.Mode.OFF && nominal.mode != Nominal.Mode.LEVEL;
    unloading = nominal.thrustCap <= 1;
    if (nominal.mode == Nominal.Mode.OFF) {
      return;
    }
    double tiltCosine = 1;
    if (nominal.mode == Nominal.Mode.LEVEL) {
      reset();
    } else {
      tilt(state, command, tiltShare(command, hoverThrust), out);
      out.yawRateRadS = command.yawRateRadS;
      tiltCosine = Math.max(0.8, state.tiltCosine);
    }
    // The model's thrust is vertical, so the motors must give more when the drone is tilted.
    double share =
        Math.min(nominal.thrustCap, command.thrust / envelope.hoverThrust() / tiltCosine);
    out.motorThrust =
        Math.rint(Math.max(MIN_THRUST, Math.min(MotorThrust.MAX, share * hoverThrust)));
    out.thrustShare = out.motorThrust / hoverThrust;
  }

  /**
   * Where the motors cannot give both, the climb comes before tilt that the filter has not counted
   * on.
   */
  private double tiltShare(Command command, double hoverThrust) {
    double most = envelope.hoverThrust() * MotorThrust.MAX / hoverThrust / command.thrust;
    double squares =
        command.tiltRad[0] * command.tiltRad[0] + command.tiltRad[1] * command.tiltRad[1];
    if (envelope.planar() || 1 + squares <= most * most) {
      return 1;
    }
    return Math.max(
        envelope.minThrust() / command.thrust,
        Math.sqrt(Math.max(0, most * most - 1) / (squares + 1e-9)));
  }

  private void tilt(VehicleState state, Command command, double share, Setpoint out) {

    for (int axis = 0; axis < 2; axis++) {

      tiltRad[axis] =
          Envelope.clip(followers[axis].follow(share * command.tiltRad[axis]), MAX_TILT_RAD);
    }
    double towardX = StrictMath.tan(tiltRad[0]);
    double towardY = StrictMath.tan(tiltRad[1]);
    double cos = StrictMath.cos(state.yawRad);
    double sin = StrictMath.sin(state.yawRad);
    double forward = cos * towardX + sin * towardY;
    double left = cos * towardY - sin * towardX;
    out.pitchRad = StrictMath.atan(forward);
    out.rollRad = -StrictMath.atan(left / Math.sqrt(1 + forward * forward));
  }
}
