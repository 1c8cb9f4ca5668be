package space2time.drivers.emulator;

/** A BMI088 behind the firmware's low-pass filters, with bias, noise and the motors' vibration. */
final class Imu {
  private static final double G = 9.81;
  private static final double ACC_RANGE_G = 24;
  private static final double GYRO_RANGE_DEG_S = 2_000;

  /** One step of first-order filters at 30 and 80 Hz. */
  private static final double ACC_SHARE = 0.172;

  private static final double GYRO_SHARE = 0.395;

  private static final double ACC_BIAS_G = 0.005;
  private static final double ACC_NOISE_G = 0.002;
  private static final double ACC_VIBRATION_G_PER_N = 0.06;
  private static final double GYRO_BIAS_DEG_S = 0.05;
  private static final double GYRO_NOISE_DEG_S = 0.1;
  private static final double GYRO_VIBRATION_DEG_S_PER_N = 4;

  private final Quadrotor body;
  private final Noise noise;
  private final double[] accG = {0, 0, 1};
  private final double[] gyroDegS = new double[3];
  private final double[] accBiasG = new double[3];
  private final double[] gyroBiasDegS = new double[3];

  Imu(Quadrotor body, Noise noise) {
    this.body = body;
    this.noise = noise;
    for (int axis = 0; axis < 3; axis++) {
      accBiasG[axis] = noise.uniform(-ACC_BIAS_G, ACC_BIAS_G);
      gyroBiasDegS[axis] = noise.uniform(-GYRO_BIAS_DEG_S, GYRO_BIAS_DEG_S);
    }
  }

  void step() {
    double[] r = body.rotation;
    double[] a = body.acceleration;
    for (int axis = 0; axis < 3; axis++) {
      double force = r[axis] * a[0] + r[3 + axis] * a[1] + r[6 + axis] * (a[2] + Quadrotor.GRAVITY);
      double rate = body.rateRadS[axis] * (180 / Math.PI);
      accG[axis] += ACC_SHARE * (clip(force * (1 / G), ACC_RANGE_G) + accBiasG[axis] - accG[axis]);
      gyroDegS[axis] +=
          GYRO_SHARE * (clip(rate, GYRO_RANGE_DEG_S) + gyroBiasDegS[axis] - gyroDegS[axis]);
    }
  }

  /** Specific force in g, body frame. Each call draws its own noise. */
  double accG(int axis) {
    return accG[axis] + noise.normal(ACC_NOISE_G + ACC_VIBRATION_G_PER_N * body.thrustN());
  }

  /** Right-handed, body frame. Each call draws its own noise. */
  double gyroDegS(int axis) {
    return gyroDegS[axis]
        + noise.normal(GYRO_NOISE_DEG_S + GYRO_VIBRATION_DEG_S_PER_N * body.thrustN());
  }

  static double clip(double value, double limit) {
    return value > limit ? limit : value < -limit ? -limit : value;
  }
}
