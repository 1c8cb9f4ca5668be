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
  SELF_TEST_PASSED("system.selftestPassed", Parameters.U8 | Parameters.READ_ONLY, 1),
  MOTOR_OVERRIDE("motorPowerSet.enable", Parameters.U8, 0),
  MOTOR_1("motorPowerSet.m1", Parameters.U16, 0),
  MOTOR_2("motorPowerSet.m2", Parameters.U16, 0),
  MOTOR_3("motorPowerSet.m3", Parameters.U16, 0),
  MOTOR_4("motorPowerSet.m4", Parameters.U16, 0),
  FLOW_DECK("deck.bcFlow2", Parameters.U8 | Parameters.READ_ONLY, 1),
  HEIGHT_DECK("deck.bcZRanger2", Parameters.U8 | Parameters.READ_ONLY, 1),
  RANGER_DECK("deck.bcMultiranger", Parameters.U8 | Parameters.READ_ONLY, 1),
  RING_DECK("deck.bcLedRing", Parameters.U8 | Parameters.READ_ONLY, 1),
  LIGHTHOUSE_DECK("deck.bcLighthouse4", Parameters.U8 | Parameters.READ_ONLY, 0),
  LOCO_DECK("deck.bcLoco", Parameters.U8 | Parameters.READ_ONLY, 0),

  // The rest hold a value for scripts to read and write, and have no effect.
  FLASH_KB("cpu.flash", Parameters.U16 | Parameters.READ_ONLY, 1024),
  HIGH_LEVEL("commander.enHighLevel", Parameters.U8, 0),
  GROUP_MASK("hlCommander.groupmask", Parameters.U8, 0),
  TAKEOFF_SPEED("hlCommander.vtoff", Parameters.F32, 0.5),
  LANDING_SPEED("hlCommander.vland", Parameters.F32, 0.5),
  ROBUST_TDOA("kalman.robustTdoa", Parameters.U8, 0),
  PITCH_GAIN("pid_attitude.pitch_kp", Parameters.F32 | Parameters.PERSISTENT, 6),
  PITCH_DAMPING("pid_attitude.pitch_kd", Parameters.F32 | Parameters.PERSISTENT, 0),
  X_SPEED_LIMIT("posCtlPid.xVelMax", Parameters.F32 | Parameters.PERSISTENT, 1),
  Y_SPEED_LIMIT("posCtlPid.yVelMax", Parameters.F32 | Parameters.PERSISTENT, 1),
  Z_SPEED_LIMIT("posCtlPid.zVelMax", Parameters.F32 | Parameters.PERSISTENT, 1),
  LEDS("led.bitmask", Parameters.U8, 0),
  RING_EFFECT("ring.effect", Parameters.U8 | Parameters.PERSISTENT, 6),
  RING_RED("ring.solidRed", Parameters.U8, 20),
  RING_GREEN("ring.solidGreen", Parameters.U8, 20),
  RING_BLUE("ring.solidBlue", Parameters.U8, 20),
  RING_FADE_COLOR("ring.fadeColor", Parameters.U32, 0),
  RING_FADE_TIME("ring.fadeTime", Parameters.F32, 0.5),
  HEADLIGHT("ring.headlightEnable", Parameters.U8, 0),
  SOUND("sound.effect", Parameters.U8 | Parameters.PERSISTENT, 0);

  final String path;
  final int type;
  final double initial;

  Parameter(String path, int type, double initial) {
    this.path = path;
    this.type = type;
    this.initial = initial;
  }
}
