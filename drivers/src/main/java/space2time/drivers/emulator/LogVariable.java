package space2time.drivers.emulator;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;

/** Something that the firmware can log, in its own units and signs. */
record LogVariable(String path, int type, DoubleSupplier value) {
  static final int U16 = 2;
  static final int I8 = 4;
  static final int F32 = 7;

  private static final double DEG = 180 / Math.PI;
  private static final double LOW_BATTERY_V = 3.2;

  static List<LogVariable> all(
      Firmware firmware,
      Quadrotor body,
      Imu imu,
      Battery battery,
      OnboardFilter filter,
      Supervisor supervisor) {
    List<LogVariable> all = new ArrayList<>();
    DoubleSupplier[] position = {body::x, body::y, body::z};
    DoubleSupplier[] velocity = {body::vx, body::vy, body::vz};
    for (int i = 0; i < 3; i++) {
      int axis = i;
      char lower = "xyz".charAt(axis);
      char upper = "XYZ".charAt(axis);
      all.add(new LogVariable("acc." + lower, F32, () -> imu.accG(axis)));
      all.add(new LogVariable("gyro." + lower, F32, () -> imu.gyroDegS(axis)));
      all.add(new LogVariable("stateEstimate." + lower, F32, position[axis]));
      all.add(new LogVariable("stateEstimate.v" + lower, F32, velocity[axis]));
      all.add(new LogVariable("kalman.var" + upper, F32, filter::positionVariance));
      all.add(new LogVariable("kalman.varP" + upper, F32, filter::velocityVariance));
    }
    for (String group : List.of("stateEstimate", "stabilizer")) {
      all.add(
          new LogVariable(
              group + ".roll", F32, () -> DEG * (body.rollRad() + filter.tiltErrorRad(0))));
      all.add(
          new LogVariable(
              group + ".pitch", F32, () -> -DEG * (body.pitchRad() + filter.tiltErrorRad(1))));
      all.add(new LogVariable(group + ".yaw", F32, () -> DEG * body.yawRad()));
    }
    all.add(new LogVariable("stateEstimate.qx", F32, () -> body.qx));
    all.add(new LogVariable("stateEstimate.qy", F32, () -> body.qy));
    all.add(new LogVariable("stateEstimate.qz", F32, () -> body.qz));
    all.add(new LogVariable("stateEstimate.qw", F32, () -> body.qw));
    all.add(new LogVariable("pm.vbat", F32, battery::volts));
    all.add(new LogVariable("pm.vbatMV", U16, () -> 1000 * battery.volts()));
    all.add(new LogVariable("pm.state", I8, () -> battery.volts() < LOW_BATTERY_V ? 3 : 0));
    if (!firmware.isBefore(Firmware.V2023_11)) {
      all.add(new LogVariable("supervisor.info", U16, supervisor::bits));
    }
    return all;
  }
}
