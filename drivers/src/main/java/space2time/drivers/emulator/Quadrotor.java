package space2time.drivers.emulator;

/**
 * The truth: a rigid body with four lagging motors in an X, rotor drag, wind and a floor. The world
 * has z up; the body has x forward, y left and z up.
 */
public final class Quadrotor {
  static final double STEP_S = 0.001;
  static final double GRAVITY = 9.81;
  static final int MOTORS = 4;

  /** Each motor's distance from the x and y axes. */
  static final double LEVER_M = 0.046 / Math.sqrt(2);

  static final double YAW_TORQUE_PER_THRUST_M = 0.006;
  static final double TILT_INERTIA = 1.66e-5;
  static final double YAW_INERTIA = 2.93e-5;

  /** How fast the legs turn a drone that stands tilted back to level. */
  private static final double RIGHTING_PER_S = 20;

  /** A drone that meets the floor tilted by more than 60° falls on its back. */
  private static final double TOPPLE_COSINE = 0.5;

  private static final int STEPS_PER_SURROUNDINGS = 5;

  /** Body to world, by rows. */
  final double[] rotation = {1, 0, 0, 0, 1, 0, 0, 0, 1};

  final double[] rateRadS = new double[3];

  /** In the world frame, without gravity. */
  final double[] acceleration = new double[3];

  double qw = 1;
  double qx;
  double qy;
  double qz;

  private final Airframe airframe;
  private final double[] position = new double[3];
  private final double[] velocity = new double[3];
  private final double[] motorN = new double[MOTORS];
  private final double[] wind = new double[3];
  private WindField windField = (timeS, x, y, z, out) -> {};
  private double placedZM;
  private Surface surface = (x, y, z) -> placedZM;
  private double floorM;
  private boolean onGround = true;
  private double hardestImpactMps;

  Quadrotor(Airframe airframe) {
    this.airframe = airframe;
  }

  /**
   * Stands the drone level and still. Unless a {@link Surface} is given, the floor is at this z.
   */
  public void place(double xM, double yM, double zM, double yawRad) {
    position[0] = xM;
    position[1] = yM;
    position[2] = zM;
    placedZM = zM;
    floorM = zM;
    for (int i = 0; i < 3; i++) {
      velocity[i] = 0;
      rateRadS[i] = 0;
    }
    onGround = true;
    orient(StrictMath.cos(yawRad / 2), 0, 0, StrictMath.sin(yawRad / 2));
  }

  public double x() {
    return position[0];
  }

  public double y() {
    return position[1];
  }

  public double z() {
    return position[2];
  }

  public double vx() {
    return velocity[0];
  }

  public double vy() {
    return velocity[1];
  }

  public double vz() {
    return velocity[2];
  }

  /** Positive with the right side down. */
  public double rollRad() {
    return StrictMath.atan2(rotation[7], rotation[8]);
  }

  /** Positive with the nose down. */
  public double pitchRad() {
    return StrictMath.asin(Math.max(-1, Math.min(1, -rotation[6])));
  }

  /** Positive anticlockwise from +x, seen from above. */
  public double yawRad() {
    return StrictMath.atan2(rotation[3], rotation[0]);
  }

  public boolean isOnGround() {
    return onGround;
  }

  /** The force of all four motors; exactly 0 soon after they were turned off. */
  public double thrustN() {
    return motorN[0] + motorN[1] + motorN[2] + motorN[3];
  }

  /** The highest speed at which the drone has met the floor. */
  public double hardestImpactMps() {
    return hardestImpactMps;
  }

  void surround(WindField field) {
    windField = field;
  }

  void surround(Surface below) {
    surface = below;
  }

  /** The motors are front right, rear right, rear left and front left. */
  void step(long step, double[] wantedN) {
    if (step % STEPS_PER_SURROUNDINGS == 0) {
      wind[0] = 0;
      wind[1] = 0;
      wind[2] = 0;
      windField.blow(step * STEP_S, x(), y(), z(), wind);
      floorM = surface.heightM(x(), y(), z());
    }
    double share = STEP_S / (airframe.motorLagS() + STEP_S / 2);
    for (int i = 0; i < MOTORS; i++) {
      double forceN = motorN[i] + share * (wantedN[i] - motorN[i]);
      motorN[i] = forceN < 1e-6 ? 0 : forceN;
    }
    translate();
    if (onGround) {
      settle();
    } else {
      spin();
    }
    double x = rateRadS[0] * (STEP_S / 2);
    double y = rateRadS[1] * (STEP_S / 2);
    double z = rateRadS[2] * (STEP_S / 2);
    orient(
        qw - qx * x - qy * y - qz * z,
        qx + qw * x + qy * z - qz * y,
        qy + qw * y + qz * x - qx * z,
        qz + qw * z + qx * y - qy * x);
  }

  private void translate() {
    double drag = airframe.dragPerS();
    double alongAxis = rotation[2] * vx() + rotation[5] * vy() + rotation[8] * vz();
    double push = thrustN() / airframe.massKg() + drag / 2 * alongAxis;
    for (int i = 0; i < 3; i++) {
      acceleration[i] = push * rotation[3 * i + 2] - drag * velocity[i] + wind[i];
    }
    acceleration[2] -= GRAVITY;
    boolean touches = z() + STEP_S * (vz() + STEP_S / 2 * acceleration[2]) <= floorM;
    if (touches && !onGround) {
      double speed = Math.sqrt(vx() * vx() + vy() * vy() + vz() * vz());
      hardestImpactMps = Math.max(hardestImpactMps, speed);
    }
    onGround = touches;
    for (int i = 0; i < 3; i++) {
      if (touches) {
        acceleration[i] = -velocity[i] / STEP_S;
        velocity[i] = 0;
      } else {
        position[i] += STEP_S * (velocity[i] + STEP_S / 2 * acceleration[i]);
        velocity[i] += STEP_S * acceleration[i];
      }
    }
    if (touches) {
      position[2] = floorM;
    }
  }

  /** Euler's equations for a body that is symmetric about z. */
  private void spin() {
    double roll = LEVER_M * (motorN[2] + motorN[3] - motorN[0] - motorN[1]);
    double pitch = LEVER_M * (motorN[1] + motorN[2] - motorN[0] - motorN[3]);
    double yaw = YAW_TORQUE_PER_THRUST_M * (motorN[1] + motorN[3] - motorN[0] - motorN[2]);
    double precession = (YAW_INERTIA / TILT_INERTIA - 1) * rateRadS[2];
    rateRadS[0] += STEP_S * (roll / TILT_INERTIA - precession * rateRadS[1]);
    rateRadS[1] += STEP_S * (pitch / TILT_INERTIA + precession * rateRadS[0]);
    rateRadS[2] += STEP_S * yaw / YAW_INERTIA;
  }

  private void settle() {
    boolean level = Math.abs(rotation[6]) + Math.abs(rotation[7]) < 1e-9;
    double gain = level ? 0 : rotation[8] > TOPPLE_COSINE ? RIGHTING_PER_S : -RIGHTING_PER_S;
    rateRadS[0] = -gain * rotation[7];
    rateRadS[1] = gain * rotation[6];
    rateRadS[2] = 0;
  }

  private void orient(double w, double x, double y, double z) {
    // One Newton step normalises a quaternion that is this close to unit length.
    double scale = (3 - (w * w + x * x + y * y + z * z)) / 2;
    qw = w * scale;
    qx = x * scale;
    qy = y * scale;
    qz = z * scale;
    rotation[0] = 1 - 2 * (qy * qy + qz * qz);
    rotation[1] = 2 * (qx * qy - qw * qz);
    rotation[2] = 2 * (qx * qz + qw * qy);
    rotation[3] = 2 * (qx * qy + qw * qz);
    rotation[4] = 1 - 2 * (qx * qx + qz * qz);
    rotation[5] = 2 * (qy * qz - qw * qx);
    rotation[6] = 2 * (qx * qz - qw * qy);
    rotation[7] = 2 * (qy * qz + qw * qx);
    rotation[8] = 1 - 2 * (qx * qx + qy * qy);
  }
}
