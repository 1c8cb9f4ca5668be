package space2time.drivers.emulator;

import java.util.Arrays;

/**
 * The firmware's PID controller at 500 Hz: for each of roll, pitch and yaw an angle loop round a
 * rate loop, and then the mixer. It works in degrees, with pitch positive when the nose is up, on
 * the on-board attitude and the gyro.
 */
final class Stabilizer {
  static final int PERIOD_MS = 2;

  /** A brushed motor stands still below this, and an armed brushless one idles at it. */
  private static final double IDLE = 7_000;

  private static final double MAX_OUTPUT = 32_767;
  private static final int YAW = 2;

  /** The force that each motor is driven toward. */
  final double[] motorN = new double[Quadrotor.MOTORS];

  private final Airframe airframe;
  private final Imu imu;
  private final Commander commander;
  private final PositionLoop outer;
  private final OnboardFilter filter;
  private final Battery battery;
  private final double newtonsPerUnit;
  private final Pid[] angleLoops = new Pid[3];
  private final Pid[] rateLoops = new Pid[3];
  private final double[] lastRateDegS = new double[3];
  private final double[] askedN = new double[Quadrotor.MOTORS];
  private double lastYawDeg;
  private double wantedYawDeg;
  private boolean running;
  private boolean aboveIdle;

  Stabilizer(
      Airframe airframe,
      Firmware firmware,
      Imu imu,
      Commander commander,
      OnboardFilter filter,
      Battery battery) {
    this.airframe = airframe;
    this.imu = imu;
    this.commander = commander;
    this.filter = filter;
    this.battery = battery;
    newtonsPerUnit = firmware.fullScaleN(airframe) / Firmware.FULL_THRUST / Quadrotor.MOTORS;
    outer = new PositionLoop(airframe, commander, filter);
    double angle = airframe.angleTuning();
    double rate = airframe.rateTuning();
    double rateGain = (airframe.brushless() ? 200 : 250) * rate;
    for (int axis = 0; axis < YAW; axis++) {
      angleLoops[axis] = new Pid(6 * angle, 3 * angle * angle, 0, 20, PERIOD_MS);
      rateLoops[axis] = new Pid(rateGain, 2 * rate * rateGain, 2.5, 33.3, PERIOD_MS);
    }
    angleLoops[YAW] = new Pid(6, 1, 0.35, 360, PERIOD_MS);
    rateLoops[YAW] = new Pid(120, 16.7, 0, 166.7, PERIOD_MS);
  }

  boolean isAboveIdle() {
    return aboveIdle;
  }

  /** The collective thrust that the controller asks for, out of 65535. */
  double thrust() {
    return running ? outer.thrust : 0;
  }

  /** A motor's duty, out of 65535, after compensation for the battery's voltage. */
  int duty(int motor) {
    return battery.duty(askedN[motor]);
  }

  void cut() {
    Arrays.fill(motorN, 0);
    Arrays.fill(askedN, 0);
    outer.reset();
    aboveIdle = false;
    running = false;
  }

  /** Drives one motor past controller and supervisor, as the firmware's motor test does. */
  void override(int motor, double thrust) {
    askedN[motor] = newtonsPerUnit * thrust;
    motorN[motor] = askedN[motor];
  }

  void update(boolean levelOut) {
    outer.update();
    if (!(outer.thrust > 0)) {
      cut();
      mix(0, 0, 0, 0);
      return;
    }
    if (!running) {
      start();
    }
    double roll = tiltRate(0, levelOut ? 0 : outer.rollDeg, commander.rollIsRate && !levelOut);
    double pitch = tiltRate(1, levelOut ? 0 : outer.pitchDeg, commander.pitchIsRate && !levelOut);
    mix(outer.thrust, torque(0, roll) / 2, torque(1, pitch) / 2, torque(YAW, yawRate(levelOut)));
  }

  /** Zero thrust empties the integrals, and makes the present heading the one to hold. */
  private void start() {
    running = true;
    lastYawDeg = filter.angleDeg(YAW);
    wantedYawDeg = lastYawDeg;
    for (int axis = 0; axis < 3; axis++) {
      angleLoops[axis].reset();
      rateLoops[axis].reset();
      lastRateDegS[axis] = 0;
    }
  }

  private double tiltRate(int axis, double command, boolean isRate) {
    if (isRate) {
      angleLoops[axis].reset();
      return command;
    }
    return angleLoops[axis].update(airframe.attitudeGain() * command - filter.angleDeg(axis), 0);
  }

  /** A commanded yaw rate moves the heading that the angle loop holds. */
  private double yawRate(boolean levelOut) {
    if (!levelOut) {
      double turnedDeg = wantedYawDeg + PERIOD_MS * Quadrotor.STEP_S * commander.yaw;
      wantedYawDeg = wrap(commander.yawIsAngle ? commander.yaw : turnedDeg);
    }
    double yawDeg = filter.angleDeg(YAW);
    double growthDeg = wrap(yawDeg - lastYawDeg);
    lastYawDeg = yawDeg;
    return angleLoops[YAW].update(wrap(wantedYawDeg - yawDeg), growthDeg);
  }

  private double torque(int axis, double wantedDegS) {
    double rateDegS = axis == 1 ? -imu.gyroDegS(axis) : imu.gyroDegS(axis);
    double growthDegS = rateDegS - lastRateDegS[axis];
    lastRateDegS[axis] = rateDegS;
    return Imu.clip(rateLoops[axis].update(wantedDegS - rateDegS, growthDegS), MAX_OUTPUT);
  }

  /** If one motor would pass full duty, all are lowered alike: attitude comes before thrust. */
  private void mix(double thrust, double roll, double noseUp, double yaw) {
    askedN[0] = newtonsPerUnit * (thrust - roll + noseUp - yaw);
    askedN[1] = newtonsPerUnit * (thrust - roll - noseUp + yaw);
    askedN[2] = newtonsPerUnit * (thrust + roll - noseUp - yaw);
    askedN[3] = newtonsPerUnit * (thrust + roll + noseUp + yaw);
    double highestN = Math.max(Math.max(askedN[0], askedN[1]), Math.max(askedN[2], askedN[3]));
    double excessN = Math.max(0, highestN - battery.maxMotorN());
    double idleN = IDLE * newtonsPerUnit;
    double gain = battery.forceGain();
    for (int i = 0; i < motorN.length; i++) {
      double forceN = askedN[i] - excessN;
      askedN[i] = forceN >= idleN ? forceN : airframe.brushless() ? idleN : 0;
      motorN[i] = gain * askedN[i];
    }
    aboveIdle = highestN > idleN;
  }

  private static double wrap(double angleDeg) {
    return angleDeg - 360 * Math.rint(angleDeg * (1.0 / 360));
  }
}
