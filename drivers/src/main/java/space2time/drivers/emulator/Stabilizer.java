package space2time.drivers.emulator;

import java.util.Arrays;

/**
 * The attitude loop, at 500 Hz, and the distribution of its torques and the thrust to the motors.
 */
final class Stabilizer {
  static final int PERIOD_MS = 2;

  private static final double FULL_SCALE = 65_535;

  /** A brushed motor stands still below this, and an armed brushless one idles at it. */
  private static final double IDLE = 7_000;

  private static final double RATE_GAIN = 15;
  private static final double YAW_GAIN = 4;
  private static final double YAW_RATE_GAIN = 10;
  private static final double MAX_YAW_ACCELERATION = 20;
  private static final double RAD = Math.PI / 180;

  /** The force that each motor is driven toward. */
  final double[] motorN = new double[Quadrotor.MOTORS];

  private final Airframe airframe;
  private final Quadrotor body;
  private final Commander commander;
  private final PositionLoop outer;
  private final OnboardFilter filter;
  private final Battery battery;
  private final double newtonsPerUnit;
  private final double angleGain;
  private final double rateGain;
  private final double[] wantedUp = {0, 0, 1};
  private double aimedRollDeg;
  private double aimedPitchDeg;
  private double yawErrorRad;
  private boolean aboveIdle;

  Stabilizer(
      Airframe airframe,
      Firmware firmware,
      Quadrotor body,
      Commander commander,
      OnboardFilter filter,
      Battery battery) {
    this.airframe = airframe;
    this.body = body;
    this.commander = commander;
    this.filter = filter;
    this.battery = battery;
    newtonsPerUnit = firmware.fullScaleN(airframe) / FULL_SCALE / Quadrotor.MOTORS;
    outer = new PositionLoop(body, commander, hoverThrust());
    // With these, lag s^3 + s^2 + rateGain s + angleGain has the airframe's two poles as factors.
    double thirdPole = 1 - airframe.dampingPerS() * airframe.motorLagS();
    angleGain = airframe.stiffnessPerS2() * thirdPole;
    rateGain =
        airframe.stiffnessPerS2() * airframe.motorLagS() + airframe.dampingPerS() * thirdPole;
  }

  double hoverThrust() {
    return airframe.massKg() * Quadrotor.GRAVITY / Quadrotor.MOTORS / newtonsPerUnit;
  }

  boolean isAboveIdle() {
    return aboveIdle;
  }

  void cut() {
    Arrays.fill(motorN, 0);
    aboveIdle = false;
    yawErrorRad = 0;
  }

  void update(boolean levelOut) {
    outer.update();
    if (!(outer.thrust > 0)) {
      cut();
      Arrays.fill(motorN, airframe.brushless() ? IDLE * newtonsPerUnit : 0);
      return;
    }
    aim(levelOut ? 0 : outer.rollDeg, levelOut ? 0 : outer.pitchDeg);
    // The world's up, seen from the body, says the tilt whatever the heading.
    double[] r = body.rotation;
    double[] rate = body.rateRadS;
    double rollError = wantedUp[1] * r[8] - wantedUp[2] * r[7] - filter.tiltErrorRad(0);
    double pitchError = wantedUp[2] * r[6] - wantedUp[0] * r[8] - filter.tiltErrorRad(1);
    double roll =
        commander.rollIsRate && !levelOut
            ? RATE_GAIN * (RAD * outer.rollDeg - rate[0])
            : angleGain * rollError - rateGain * rate[0];
    double pitch =
        commander.pitchIsRate && !levelOut
            ? RATE_GAIN * (-RAD * outer.pitchDeg - rate[1])
            : angleGain * pitchError - rateGain * rate[1];
    distribute(roll, pitch, yawAcceleration(levelOut));
  }

  private void aim(double rollDeg, double pitchDeg) {
    if (rollDeg != aimedRollDeg || pitchDeg != aimedPitchDeg) {
      aimedRollDeg = rollDeg;
      aimedPitchDeg = pitchDeg;
      double rollRad = airframe.attitudeGain() * RAD * rollDeg;
      double noseUpRad = airframe.attitudeGain() * RAD * pitchDeg;
      double level = StrictMath.cos(noseUpRad);
      wantedUp[0] = StrictMath.sin(noseUpRad);
      wantedUp[1] = level * StrictMath.sin(rollRad);
      wantedUp[2] = level * StrictMath.cos(rollRad);
    }
  }

  private double yawAcceleration(boolean levelOut) {
    double wantedRadS = levelOut || commander.yawIsAngle ? 0 : RAD * commander.yaw;
    if (commander.yawIsAngle && !levelOut) {
      yawErrorRad = Math.IEEEremainder(RAD * commander.yaw - body.yawRad(), 2 * Math.PI);
    } else if (!body.isOnGround()) {
      double[] r = body.rotation;
      double[] rate = body.rateRadS;
      double headingRadS = (r[7] * rate[1] + r[8] * rate[2]) / Math.max(0.1, 1 - r[6] * r[6]);
      yawErrorRad += PERIOD_MS * Quadrotor.STEP_S * (wantedRadS - headingRadS);
    }
    double shortfallRadS = wantedRadS + YAW_GAIN * yawErrorRad - body.rateRadS[2];
    return Imu.clip(YAW_RATE_GAIN * shortfallRadS, MAX_YAW_ACCELERATION);
  }

  /** Takes angular accelerations. If one motor would pass its limit, all are lowered alike. */
  private void distribute(double rollRadS2, double pitchRadS2, double yawRadS2) {
    double roll = rollRadS2 * (Quadrotor.TILT_INERTIA / Quadrotor.LEVER_M / 4);
    double pitch = pitchRadS2 * (Quadrotor.TILT_INERTIA / Quadrotor.LEVER_M / 4);
    double yaw = yawRadS2 * (Quadrotor.YAW_INERTIA / Quadrotor.YAW_TORQUE_PER_THRUST_M / 4);
    double thrust = outer.thrust * newtonsPerUnit;
    motorN[0] = thrust - roll - pitch - yaw;
    motorN[1] = thrust - roll + pitch + yaw;
    motorN[2] = thrust + roll + pitch - yaw;
    motorN[3] = thrust + roll - pitch + yaw;
    double highestN = Math.max(Math.max(motorN[0], motorN[1]), Math.max(motorN[2], motorN[3]));
    double excessN =
        Math.max(0, highestN - Math.min(FULL_SCALE * newtonsPerUnit, battery.maxMotorN()));
    double idleN = IDLE * newtonsPerUnit;
    for (int i = 0; i < motorN.length; i++) {
      double forceN = motorN[i] - excessN;
      motorN[i] = forceN >= idleN ? forceN * battery.forceGain() : airframe.brushless() ? idleN : 0;
    }
    aboveIdle = highestN > (airframe.brushless() ? idleN : 0);
  }
}
