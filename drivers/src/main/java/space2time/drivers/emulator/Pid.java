package space2time.drivers.emulator;

/**
 * One loop of the firmware's cascade. Its derivative acts on the measurement, and is unfiltered.
 */
final class Pid {
  private final double kp;
  private final double ki;
  private final double kd;
  private final double maxIntegral;
  private final double periodS;
  private double integral;

  Pid(double kp, double ki, double kd, double maxIntegral, int periodMs) {
    this.kp = kp;
    this.ki = ki;
    this.kd = kd;
    this.maxIntegral = maxIntegral;
    periodS = periodMs * Quadrotor.STEP_S;
  }

  /** Takes the error, and how much the measurement has grown since the last period. */
  double update(double error, double growth) {
    integral = Imu.clip(integral + error * periodS, maxIntegral);
    return kp * error + ki * integral - kd * growth / periodS;
  }

  void reset() {
    integral = 0;
  }
}
