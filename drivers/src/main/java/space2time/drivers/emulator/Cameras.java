package space2time.drivers.emulator;

/** What the cameras make of the drone and of a wand that lies on the floor, faults included. */
final class Cameras {
  /** A pose is x, y, z, qx, qy, qz, qw. */
  static final int POSE = 7;

  private static final double POSITION_NOISE_M = 0.0003;
  private static final double ANGLE_NOISE_RAD = 0.002;
  private static final double[] WAND = {0, 1, 0, 0, 0, 0, 1};

  final double[] drone = WAND.clone();
  final double[] wand = new double[POSE];

  private final Quadrotor body;
  private final Faults faults;
  private final Noise noise;
  private final double[] truth = new double[POSE];
  private boolean oddFrame;

  Cameras(Quadrotor body, Faults faults, Noise noise) {
    this.body = body;
    this.faults = faults;
    this.noise = noise;
  }

  void expose() {
    truth[0] = body.x();
    truth[1] = body.y();
    truth[2] = body.z();
    // Motive often sends the negative of the quaternion, which is the same rotation.
    truth[3] = -body.attitude.x;
    truth[4] = -body.attitude.y;
    truth[5] = -body.attitude.z;
    truth[6] = -body.attitude.w;
    oddFrame = !oddFrame;
    boolean flipped = faults.orientationFlipped || (faults.orientationAlternates && oddFrame);
    double turnRad = faults.headingErrorRad + (flipped ? Math.PI : 0);
    if (turnRad != 0) {
      turn(truth, 0, 0, StrictMath.sin(turnRad / 2), StrictMath.cos(turnRad / 2));
    }
    observe(faults.bodiesSwapped ? truth : WAND, wand);
    if (!faults.bodyHidden && !faults.bodyFrozen) {
      observe(faults.bodiesSwapped ? WAND : truth, drone);
    }
    if (faults.orientationConstant) {
      System.arraycopy(WAND, 3, drone, 3, POSE - 3);
    }
  }

  private void observe(double[] pose, double[] seen) {
    for (int i = 0; i < POSE; i++) {
      seen[i] = pose[i] + (i < 3 ? noise.normal(POSITION_NOISE_M + faults.extraPoseNoiseM) : 0);
    }
    double half = ANGLE_NOISE_RAD / 2;
    turn(seen, noise.normal(half), noise.normal(half), noise.normal(half), 1);
    if (faults.yUp) {
      for (int y = 1; y < POSE; y += 3) {
        double left = seen[y];
        seen[y] = seen[y + 1];
        seen[y + 1] = -left;
      }
    }
  }

  /** Turns a pose about its own axes by a quaternion of any length. */
  private static void turn(double[] pose, double x, double y, double z, double w) {
    double scale = 1 / Math.sqrt(x * x + y * y + z * z + w * w);
    double qx = pose[3] * scale;
    double qy = pose[4] * scale;
    double qz = pose[5] * scale;
    double qw = pose[6] * scale;
    pose[3] = qw * x + qx * w + qy * z - qz * y;
    pose[4] = qw * y + qy * w + qz * x - qx * z;
    pose[5] = qw * z + qz * w + qx * y - qy * x;
    pose[6] = qw * w - qx * x - qy * y - qz * z;
  }
}
