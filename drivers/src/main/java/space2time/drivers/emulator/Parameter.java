package space2time.drivers.emulator;

/** The firmware's parameters that are emulated, with their type bytes and values after a boot. */
enum Parameter {
  ESTIMATOR("stabilizer.estimator", Parameters.U8, 1),
  CONTROLLER("stabilizer.controller", Parameters.U8, 1),
  STOP("stabilizer.stop", Parameters.U8, 0),
  RESET_ESTIMATION("kalman.resetEstimation", Parameters.U8, 0),
  INITIAL_X("kalman.initialX", Parameters.F32, 0),
  INITIAL_Y("kalman.initialY", Parameters.F32, 0),
  INITIAL_Z("kalman.initialZ", Parameters.F32, 0),
  INITIAL_YAW("kalman.initialYaw", Parameters.F32, 0),
  POSITION_DEVIATION("locSrv.extPosStdDev", Parameters.F32, 0.01),
  QUATERNION_DEVIATION("locSrv.extQuatStdDev", Parameters.F32, 0.0045),
  ROLL_IS_ANGLE("flightmode.stabModeRoll", Parameters.U8, 1),
  PITCH_IS_ANGLE("flightmode.stabModePitch", Parameters.U8, 1),
  YAW_IS_ANGLE("flightmode.stabModeYaw", Parameters.U8, 0),
  ALTITUDE_HOLD("flightmode.althold", Parameters.U8, 0),
  POSITION_HOLD("flightmode.poshold", Parameters.U8, 0),
  POSITION_SET("flightmode.posSet", Parameters.U8, 0),
  YAW_MODE("flightmode.yawMode", Parameters.U8, 2),
  SELF_TEST_PASSED("system.selftestPassed", Parameters.U8 | Parameters.READ_ONLY, 1);

  final String path;
  final int type;
  final double initial;

  Parameter(String path, int type, double initial) {
    this.path = path;
    this.type = type;
    this.initial = initial;
  }
}
