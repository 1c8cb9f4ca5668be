package space2time.drivers.emulator;

/** A BMI088 behind the firmware's low-pass filters, with bias, noise and the motors' vibration. */
final class Imu {
  private static final double ACC_RANGE_G = 24;
  private static final double GYRO_RANGE_DEG_S = 2_000;
  private static final double ACC_CUTOFF_HZ = 30;
  private static final double GYRO_CUTOFF_HZ = 80;

  private static final double ACC_BIAS_G = 0.005;
  private static final double ACC_NOISE_G = 0.002;
  private static final double ACC_VIBRATION_G_PER_N = 0.06;
  private static final double GYRO_BIAS_DEG_S = 0.05;
  private static final double GYRO_NOISE_DEG_S = 0.1;
  private static final double GYRO_VIBRATION_DEG_S_PER_N = 4;

  private final Quadrotor body;
  private final Noise noise;
  private final Channel[] acc = new Channel[3];
  private final Channel[] gyro = new Channel[3];

  Imu(Quadrotor body, Noise noise) {
    this.body = body;
    this.noise = noise;
    for (int axis = 0; axis < 3; axis++) {
      acc[axis] =
          new Channel(
              ACC_CUTOFF_HZ,
              ACC_RANGE_G,
              noise.uniform(-ACC_BIAS_G, ACC_BIAS_G),
              axis == 2 ? 1 : 0);
      gyro[axis] =
          new Channel(
              GYRO_CUTOFF_HZ,
              GYRO_RANGE_DEG_S,
              noise.uniform(-GYRO_BIAS_DEG_S, GYRO_BIAS_DEG_S),
              0);
    }
  }

  void step() {
    double[] a = body.acceleration;
    double accNoiseG = ACC_NOISE_G + ACC_VIBRATION_G_PER_N * body.thrustN();
    double gyroNoiseDegS = GYRO_NOISE_DEG_S + GYRO_VIBRATION_DEG_S_PER_N * body.thrustN();
    for (int axis = 0; axis < 3; axis++) {
      double force = body.attitude.toBody(axis, a[0], a[1], a[2] + Quadrotor.GRAVITY);
      acc[axis].sample(force * (1 / Quadrotor.GRAVITY), noise.normal(accNoiseG));
      gyro[axis].sample(Math.toDegrees(body.rateRadS[axis]), noise.normal(gyroNoiseDegS));
    }
  }

  /** Specific force in g, body frame. */
  double accG(int axis) {
    return acc[axis].output;
  }

  /** Right-handed, body frame. */
  double gyroDegS(int axis) {
    return gyro[axis].output;
  }

  static double clip(double value, double limit) {
    return value > limit ? limit : value < -limit ? -limit : value;
  }

  /** One axis of one sensor, behind a second-order Butterworth filter. */
  private static final class Channel {
    private final double range;
    private final double bias;
    private final double forward;
    private final double back1;
    private final double back2;

    /** Makes up for the share of white noise that the filter takes out. */
    private final double noiseGain;

    private double held1;
    private double held2;
    private double output;

    Channel(double cutoffHz, double range, double bias, double atRest) {
      this.range = range;
      this.bias = bias;
      double k = StrictMath.tan(Math.PI * cutoffHz * Quadrotor.STEP_S);
      double scale = 1 / (1 + Math.sqrt(2) * k + k * k);
      forward = k * k * scale;
      back1 = 2 * (k * k - 1) * scale;
      back2 = (1 - Math.sqrt(2) * k + k * k) * scale;
      noiseGain = 1 / Math.sqrt(Math.PI / Math.sqrt(2) * cutoffHz * Quadrotor.STEP_S);
      output = atRest;
      held1 = (1 - forward) * atRest;
      held2 = (forward - back2) * atRest;
    }

    void sample(double truth, double error) {
      double input = forward * clip(truth + bias + noiseGain * error, range);
      output = input + held1;
      held1 = 2 * input - back1 * output + held2;
      held2 = input - back2 * output;
    }
  }
}
