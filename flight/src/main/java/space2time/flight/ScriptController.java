package space2time.flight;

import java.util.Arrays;
import space2time.flight.planner.Reference;

/**
 * Turns a script's target into a nominal command, and answers like the controller that the script
 * would have had on board. The firmware's PID is a position loop round a velocity loop, in the
 * frame of the drone's heading:
 *
 * <pre>
 * v* = 2 e, within 1.1 m/s on each axis      for z also 0.5 ∫e
 * tilt = 25° s/m (v* - v) + 1° /m ∫(v* - v)
 * lift = 6.3 /s (v* - v) + 3.8 /s² ∫(v* - v)
 * </pre>
 *
 * <p>It ignores a target's velocity and acceleration, and so runs half a second behind a plan. The
 * Mellinger, Brescianini and Lee controllers feed both forward.
 */
final class ScriptController {
  private static final int Z = VehicleState.Z;
  private static final double POSITION_GAIN_PER_S = 2;
  private static final double HEIGHT_INTEGRAL_PER_S2 = 0.5;
  private static final double MAX_INTEGRAL_M_S = 1;
  private static final double MAX_CORRECTION_MPS = 1.1;
  private static final double TILT_RAD_PER_MPS = Math.toRadians(25);
  private static final double TILT_RAD_PER_M = Math.toRadians(1);
  private static final double MAX_SHORTFALL_M = 2;
  private static final double MAX_TILT_RAD = Math.toRadians(20);
  private static final double CLIMB_GAIN_PER_S = 6.3;
  private static final double CLIMB_INTEGRAL_PER_S2 = 3.8;
  private static final double MAX_INTEGRAL_M = 0.5;

  /**
   * The firmware's thrust before its integral has found the hover thrust, and that integral's gain.
   */
  private static final double BRUSHED_BASE_THRUST = 36_000;

  private static final double BRUSHLESS_BASE_THRUST = 30_000;
  private static final double THRUST_PER_M = 15_000;

  /** The firmware turns within about this time. The filter's drone turns more gently. */
  private static final double TURN_S = 0.25;

  /**
   * The firmware's filter slowly takes drag for tilt, which cancels this share of it in this time.
   */
  private static final double CANCELLED_DRAG = 0.8;

  private static final double CANCELLING_S = 2;

  private static final double YAW_GAIN_PER_S = 3;
  private static final double MAX_YAW_RATE_RAD_S = Math.PI;

  /**
   * An attitude loop that is slower, such as the paper's, would swing under the firmware's gains.
   */
  private static final double LEAST_STIFFNESS_PER_S2 = 100;

  private static final double SLOW_POSITION_GAIN_PER_S = 0.8;

  private final Envelope envelope;
  private final PositionController stiff;
  private final boolean slow;

  /** Each is toward the nose and toward the left, or along x and y once it has been turned. */
  private final double[] wanted = new double[2];

  private final double[] scratch = new double[2];
  private final double[] heldTiltRad = new double[2];
  private final double[] cancelledMps2 = new double[2];

  /** The integral of the velocity's error. As on board, it turns with the nose. */
  private final double[] shortfallM = new double[2];

  private double heightIntegralMS;

  /** The integral of the climb rate's error, since the take-off. */
  private double climbIntegralM;

  /** The heading that the firmware would have by now, in whose frame it limits the speed. */
  private double headingRad;

  private double lastS;
  private double lastZM;
  private double cos;
  private double sin;

  ScriptController(Envelope envelope, PositionController stiff) {
    this.envelope = envelope;
    this.stiff = stiff;
    slow = envelope.model().d0() < LEAST_STIFFNESS_PER_S2;
  }

  void reset() {
    heightIntegralMS = 0;
    climbIntegralM = 0;
    Arrays.fill(cancelledMps2, 0);
    Arrays.fill(shortfallM, 0);
    headingRad = 0;
    lastS = VehicleState.NEVER;
    Arrays.fill(heldTiltRad, 0);
  }

  /** Takes a tick on the ground, where the firmware's integral runs from the first setpoint on. */
  void rest(VehicleState state, ScriptCommander script, boolean asked) {
    double soFarM = climbIntegralM;
    reset();
    headingRad = state.yawRad;
    if (asked && script.vertical == ScriptModes.Vertical.VELOCITY) {
      climbIntegralM =
          Envelope.clip(soFarM + state.stepS * script.target.position[Z], MAX_INTEGRAL_M);
    }
  }

  /** The thrust that a drone at rest is asked for, as a share of hover thrust; at least 1. */
  double firstThrustShare(VehicleState state, ScriptCommander script) {
    double asked = script.target.position[Z];
    double climbMps =
        switch (script.vertical) {
          case THRUST -> MAX_CORRECTION_MPS;
          case VELOCITY -> asked;
          case POSITION -> POSITION_GAIN_PER_S * (asked - state.position(Z));
        };
    return envelope.thrustFor(CLIMB_GAIN_PER_S * Math.max(0, climbMps)) / envelope.hoverThrust();
  }

  /**
   * Writes the command.
   *
   * @param hoverThrust the motor thrust that hovers
   * @param obeyed whether the filter left the last command as it was
   */
  void steer(
      VehicleState state,
      ScriptCommander script,
      boolean feedforward,
      double hoverThrust,
      boolean obeyed,
      Command out) {
    Reference target = script.target;
    boolean toPosition = script.horizontal == ScriptModes.Horizontal.POSITION;
    headingRad =
        toPosition
            ? Envelope.wrap(
                headingRad
                    + Math.min(1, state.stepS / TURN_S)
                        * Envelope.wrap(target.position[Reference.YAW] - headingRad))
            : state.yawRad;
    cos = StrictMath.cos(headingRad);
    sin = StrictMath.sin(headingRad);
    for (int axis = 0; axis < 2; axis++) {
      double dragMps2 = envelope.model().dragX() * state.velocity(axis);
      cancelledMps2[axis] +=
          state.stepS / CANCELLING_S * (CANCELLED_DRAG * dragMps2 - cancelledMps2[axis]);
    }
    switch (script.horizontal) {
      case TILT, TILT_RATE -> lean(state, script, out);
      case BODY_VELOCITY, WORLD_VELOCITY, POSITION -> move(state, script, feedforward, obeyed, out);
    }
    double askedZ = target.position[Z];
    if (script.vertical != ScriptModes.Vertical.POSITION) {
      heightIntegralMS = 0;
    }
    // After a pause in steering, the rise since the last call is no error of this loop's.
    double risenM = state.nowS - lastS < 2 * state.stepS ? state.position(Z) - lastZM : 0;
    lastS = state.nowS;
    lastZM = state.position(Z);
    // A drone that needs more than the base thrust falls behind by this much, once.
    double baseThrust =
        state.reports(FirmwareStatus.AUTO_ARM) ? BRUSHED_BASE_THRUST : BRUSHLESS_BASE_THRUST;
    double settledM = Envelope.clip((hoverThrust - baseThrust) / THRUST_PER_M, MAX_INTEGRAL_M);
    double excessM =
        script.vertical == ScriptModes.Vertical.VELOCITY ? climbIntegralM - settledM : 0;
    excessM =
        Envelope.clip(
            excessM + (obeyed ? state.stepS * askedZ - risenM : -state.stepS * excessM),
            MAX_INTEGRAL_M);
    climbIntegralM = settledM + (script.vertical == ScriptModes.Vertical.VELOCITY ? excessM : 0);
    out.thrust =
        switch (script.vertical) {
          case THRUST ->
              envelope.clipThrust(envelope.hoverThrust() * state.tiltCosine * askedZ / hoverThrust);
          case VELOCITY -> thrustToClimb(state, askedZ, CLIMB_INTEGRAL_PER_S2 * excessM);
          case POSITION -> thrustToReach(state, target, feedforward, obeyed);
        };
    double yawRateRadS = target.position[Reference.YAW];
    if (toPosition) {
      yawRateRadS =
          YAW_GAIN_PER_S * Envelope.wrap(target.position[Reference.YAW] - state.yawRad)
              + target.velocity[Reference.YAW];
    }
    out.yawRateRadS = Envelope.clip(yawRateRadS, MAX_YAW_RATE_RAD_S);
  }

  /** The thrust that brings the climb rate to a value, in the estimated wind. */
  double thrustToClimb(VehicleState state, double climbMps, double aheadMps2) {
    return envelope.thrustFor(
        aheadMps2 + CLIMB_GAIN_PER_S * (climbMps - state.velocity(Z)) - state.windMps2[Z]);
  }

  private double thrustToReach(
      VehicleState state, Reference target, boolean feedforward, boolean obeyed) {
    double errorM = target.position[Z] - state.position(Z);
    if (feedforward) {
      return thrustToClimb(
          state,
          target.velocity[Z] + correctionMps(POSITION_GAIN_PER_S * errorM),
          target.acceleration[Z]);
    }
    // While the filter holds the drone back, an integral would only store up an overshoot.
    heightIntegralMS =
        Envelope.clip(
            heightIntegralMS + state.stepS * (obeyed ? errorM : -heightIntegralMS),
            MAX_INTEGRAL_M_S);
    return thrustToClimb(
        state,
        correctionMps(POSITION_GAIN_PER_S * errorM + HEIGHT_INTEGRAL_PER_S2 * heightIntegralMS),
        0);
  }

  private void lean(VehicleState state, ScriptCommander script, Command out) {
    Arrays.fill(shortfallM, 0);
    for (int axis = 0; axis < 2; axis++) {
      double asked = script.target.position[axis];
      boolean isRate = script.horizontal == ScriptModes.Horizontal.TILT_RATE;
      heldTiltRad[axis] =
          envelope.clipTilt(isRate ? heldTiltRad[axis] + asked * state.stepS : asked);
      wanted[axis] = heldTiltRad[axis];
    }
    tilt(out);
  }

  private void move(
      VehicleState state,
      ScriptCommander script,
      boolean feedforward,
      boolean obeyed,
      Command out) {
    Reference target = script.target;
    Arrays.fill(heldTiltRad, 0);
    System.arraycopy(target.position, 0, wanted, 0, 2);
    if (script.horizontal == ScriptModes.Horizontal.WORLD_VELOCITY) {
      toBody(wanted[0], wanted[1], wanted);
    } else if (script.horizontal == ScriptModes.Horizontal.POSITION) {
      toBody(wanted[0] - state.position(0), wanted[1] - state.position(1), wanted);
      toBody(target.velocity[0], target.velocity[1], scratch);
      for (int axis = 0; axis < 2; axis++) {
        wanted[axis] =
            correctionMps((slow ? SLOW_POSITION_GAIN_PER_S : POSITION_GAIN_PER_S) * wanted[axis])
                + (feedforward || slow ? scratch[axis] : 0);
      }
    }
    if (slow) {
      toWorld(wanted);
      stiff.steer(state, 0, state.position(0), wanted[0], out);
      stiff.steer(state, 1, state.position(1), wanted[1], out);
      return;
    }
    toBody(state.velocity(0), state.velocity(1), scratch);
    for (int axis = 0; axis < 2; axis++) {
      double errorMps = wanted[axis] - scratch[axis];
      // What the filter holds back must not be made up for later.
      double growthMps = obeyed && !feedforward ? errorMps : -shortfallM[axis];
      shortfallM[axis] = Envelope.clip(shortfallM[axis] + state.stepS * growthMps, MAX_SHORTFALL_M);
      wanted[axis] = TILT_RAD_PER_MPS * errorMps + TILT_RAD_PER_M * shortfallM[axis];
    }
    toBody(
        aheadMps2(state, target, feedforward, 0),
        aheadMps2(state, target, feedforward, 1),
        scratch);
    for (int axis = 0; axis < 2; axis++) {
      wanted[axis] =
          Envelope.clip(wanted[axis] + scratch[axis] / envelope.model().gravity(), MAX_TILT_RAD);
    }
    tilt(out);
  }

  /** The acceleration that is asked for without waiting for an error. */
  private double aheadMps2(VehicleState state, Reference target, boolean feedforward, int axis) {
    return (feedforward
            ? target.acceleration[axis] + envelope.model().dragX() * state.velocity(axis)
            : cancelledMps2[axis])
        - state.windMps2[axis];
  }

  /** Writes the command under which the model settles at the wanted tilts. */
  private void tilt(Command out) {
    toWorld(wanted);
    for (int axis = 0; axis < 2; axis++) {
      out.tiltRad[axis] =
          envelope.clipTilt(wanted[axis] * envelope.model().d0() / envelope.model().n0());
    }
  }

  private static double correctionMps(double askedMps) {
    return Envelope.clip(askedMps, MAX_CORRECTION_MPS);
  }

  private void toBody(double x, double y, double[] out) {
    out[0] = cos * x + sin * y;
    out[1] = cos * y - sin * x;
  }

  private void toWorld(double[] vector) {
    double forward = vector[0];
    vector[0] = cos * forward - sin * vector[1];
    vector[1] = sin * forward + cos * vector[1];
  }
}
