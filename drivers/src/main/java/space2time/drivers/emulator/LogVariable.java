package space2time.drivers.emulator;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;

/** Something that the firmware can log, in its own units and signs. */
record LogVariable(String path, int type, DoubleSupplier value) {
  static final int U8 = 1;
  static final int U16 = 2;
  static final int U32 = 3;
  static final int I8 = 4;
  static final int I16 = 5;
  static final int F32 = 7;

  private static final double LOW_BATTERY_V = 3.2;
  private static final double SIGNAL_BELOW_DBM = 40;
  private static final List<String> ANGLES = List.of("roll", "pitch", "yaw");
  private static final List<String> RATES = List.of("rateRoll", "ratePitch", "rateYaw");

  static List<LogVariable> all(
      Firmware firmware,
      Quadrotor body,
      Imu imu,
      Battery battery,
      OnboardFilter filter,
      Stabilizer stabilizer,
      Supervisor supervisor) {
    List<LogVariable> all = new ArrayList<>();
    for (int axis = 0; axis < 3; axis++) {
      all.addAll(ofAxis(axis, imu, filter));
    }
    Attitude attitude = filter.attitude;
    all.add(new LogVariable("stateEstimate.qx", F32, () -> attitude.x));
    all.add(new LogVariable("stateEstimate.qy", F32, () -> attitude.y));
    all.add(new LogVariable("stateEstimate.qz", F32, () -> attitude.z));
    all.add(new LogVariable("stateEstimate.qw", F32, () -> attitude.w));
    all.add(new LogVariable("stateEstimateZ.quat", U32, () -> (double) compress(attitude)));
    all.add(new LogVariable("stabilizer.thrust", F32, stabilizer::thrust));
    int dutyType = firmware.isBefore(Firmware.V2024_10) ? U32 : U16;
    for (int i = 0; i < Quadrotor.MOTORS; i++) {
      int motor = i;
      all.add(new LogVariable("motor.m" + (motor + 1), dutyType, () -> stabilizer.duty(motor)));
    }
    all.add(new LogVariable("pm.vbat", F32, battery::volts));
    all.add(new LogVariable("pm.vbatMV", U16, () -> 1000 * battery.volts()));
    all.add(new LogVariable("pm.state", I8, () -> battery.volts() < LOW_BATTERY_V ? 3 : 0));
    all.add(new LogVariable("radio.rssi", U8, () -> SIGNAL_BELOW_DBM));
    all.add(new LogVariable("sys.isFlying", U8, () -> supervisor.isFlying() ? 1 : 0));
    all.addAll(Rangers.of(body));
    if (!firmware.isBefore(Firmware.V2023_11)) {
      all.add(new LogVariable("supervisor.info", U16, supervisor::bits));
    }
    return all;
  }

  private static List<LogVariable> ofAxis(int axis, Imu imu, OnboardFilter filter) {
    char lower = "xyz".charAt(axis);
    char upper = "XYZ".charAt(axis);
    double gravityG = axis == 2 ? 1 : 0;
    double milliradians = Math.toRadians(axis == 1 ? -1000 : 1000);
    return List.of(
        new LogVariable("acc." + lower, F32, () -> imu.accG(axis)),
        new LogVariable("gyro." + lower, F32, () -> imu.gyroDegS(axis)),
        new LogVariable("kalman.state" + upper, F32, () -> filter.positionM(axis)),
        new LogVariable("kalman.stateP" + upper, F32, () -> filter.bodyVelocityMps(axis)),
        new LogVariable("kalman.var" + upper, F32, () -> filter.positionVariance(axis)),
        new LogVariable("kalman.varP" + upper, F32, () -> filter.velocityVariance(axis)),
        new LogVariable("stabilizer." + ANGLES.get(axis), F32, () -> filter.angleDeg(axis)),
        new LogVariable("stateEstimate." + ANGLES.get(axis), F32, () -> filter.angleDeg(axis)),
        new LogVariable("stateEstimate." + lower, F32, () -> filter.positionM(axis)),
        new LogVariable("stateEstimate.v" + lower, F32, () -> filter.velocityMps(axis)),
        new LogVariable("stateEstimate.a" + lower, F32, () -> filter.accelerationG(axis)),
        new LogVariable("stateEstimateZ." + lower, I16, () -> 1000 * filter.positionM(axis)),
        new LogVariable("stateEstimateZ.v" + lower, I16, () -> 1000 * filter.velocityMps(axis)),
        new LogVariable(
            "stateEstimateZ.a" + lower,
            I16,
            () -> 1000 * Quadrotor.GRAVITY * (filter.accelerationG(axis) + gravityG)),
        new LogVariable(
            "stateEstimateZ." + RATES.get(axis), I16, () -> milliradians * imu.gyroDegS(axis)));
  }

  /**
   * A quaternion in 32 bits: which of x, y, z and w is largest, and then a sign and nine bits for
   * each of the others. Their signs are those that make the largest positive; 511 stands for √½.
   */
  private static long compress(Attitude attitude) {
    int largest = 0;
    for (int i = 1; i < 4; i++) {
      largest = Math.abs(part(attitude, i)) > Math.abs(part(attitude, largest)) ? i : largest;
    }
    long bits = largest;
    for (int i = 0; i < 4; i++) {
      if (i != largest) {
        double value = part(attitude, i) * Math.signum(part(attitude, largest));
        bits =
            (bits << 10) | (value < 0 ? 512 : 0) | Math.round(511 * Math.sqrt(2) * Math.abs(value));
      }
    }
    return bits;
  }

  private static double part(Attitude attitude, int index) {
    return index == 0 ? attitude.x : index == 1 ? attitude.y : index == 2 ? attitude.z : attitude.w;
  }
}
