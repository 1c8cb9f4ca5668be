package space2time.drivers.emulator;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The truth: a rigid body with four lagging motors in an X, rotor drag, wind and contact. The world
 * has z up; the body has x forward, y left and z up.
 */
public final class Quadrotor {
  static final double STEP_S = 0.001;
  static final double GRAVITY = 9.81;
  static final int MOTORS = 4;

  /** How fast the legs turn a drone that stands tilted back to level. */
  private static final double RIGHTING_PER_S = 20;

  /** A drone that meets the floor tilted by more than 60° falls on its back. */
  private static final double TOPPLE_COSINE = 0.5;

  /** The frame flexes, so a blow reaches the IMU spread over about this time. */
  private static final double FLEX_S = 0.008;

  private static final int STEPS_PER_SURROUNDINGS = 5;

  /** Is told by how much {@link #place} has moved the drone. */
  interface Placement {
    void moved(double xM, double yM, double zM, double yawRad);
  }

  final Attitude attitude = new Attitude();
  final double[] position = new double[3];
  final double[] velocity = new double[3];
  final double[] rateRadS = new double[3];

  /** At the IMU, in the world frame, without gravity. */
  final double[] acceleration = new double[3];

  private final Airframe airframe;
  private final double[] motorN = new double[MOTORS];
  private final double[] wind = new double[3];
  private final double[] freeVelocity = new double[3];
  private final double[] unfeltMps = new double[3];
  private WindField windField = (timeS, x, y, z, out) -> {};
  private double placedZM;
  private Surface surface = (x, y, z) -> placedZM;
  private World around = World.floor(0, 0);
  private Contacts contacts = new Contacts(around);
  private Placement placement = (x, y, z, yaw) -> {};
  private @Nullable Carry carry;
  private double floorM;
  private boolean started;
  private boolean onGround = true;
  private boolean scraping;
  private double hardestImpactMps;

  Quadrotor(Airframe airframe) {
    this.airframe = airframe;
  }

  /**
   * Stands the drone level and still, in no time. Its on-board filter follows the move, unless the
   * emulator has yet to run. Without a {@link World} or {@link Surface}, the floor is at this z.
   */
  public void place(double xM, double yM, double zM, double yawRad) {
    if (started) {
      placement.moved(
          xM - x(), yM - y(), zM - z(), Math.IEEEremainder(yawRad - yawRad(), 2 * Math.PI));
    }
    position[0] = xM;
    position[1] = yM;
    position[2] = zM;
    placedZM = zM;
    floorM = surface.heightM(xM, yM, zM);
    Arrays.fill(velocity, 0);
    Arrays.fill(rateRadS, 0);
    onGround = true;
    carry = null;
    attitude.level(yawRad);
  }

  /**
   * Begins to carry the drone by hand, level, to a pose at which it is let go. The IMU and the
   * cameras see the move. It passes through obstacles, and counts as on the ground meanwhile.
   */
  public void carry(double xM, double yM, double zM, double yawRad, double durationS) {
    double[] from = {x(), y(), z(), yawRad()};
    carry = new Carry(from, new double[] {xM, yM, zM, yawRad}, durationS);
  }

  /** Begins to turn the drone by hand to a heading, where it stands. */
  public void turnTo(double yawRad, double durationS) {
    carry(x(), y(), z(), yawRad, durationS);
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
    return attitude.rollRad();
  }

  /** Positive with the nose down. */
  public double pitchRad() {
    return attitude.pitchRad();
  }

  /** Positive anticlockwise from +x, seen from above. */
  public double yawRad() {
    return attitude.yawRad();
  }

  /** Whether the floor, the top of an obstacle or a hand bears the drone. */
  public boolean isOnGround() {
    return onGround;
  }

  /** Whether it touches a solid wall or ceiling, or the side or underside of an obstacle. */
  public boolean isScraping() {
    return scraping;
  }

  /** The force of all four motors; exactly 0 soon after they were turned off. */
  public double thrustN() {
    return motorN[0] + motorN[1] + motorN[2] + motorN[3];
  }

  /** The highest speed at which the drone has met anything solid. */
  public double hardestImpactMps() {
    return hardestImpactMps;
  }

  void surround(WindField field) {
    windField = field;
  }

  void surround(Surface below) {
    surface = below;
  }

  World world() {
    return around;
  }

  void surround(World world) {
    around = world;
    surface = (x, y, z) -> world.floorM;
    floorM = world.floorM;
    contacts = new Contacts(world);
  }

  void onPlacement(Placement listener) {
    placement = listener;
  }

  /** The motors are front right, rear right, rear left and front left. */
  void step(long step, double[] wantedN) {
    started = true;
    if (step % STEPS_PER_SURROUNDINGS == 0) {
      Arrays.fill(wind, 0);
      windField.blow(step * STEP_S, x(), y(), z(), wind);
      floorM = surface.heightM(x(), y(), z());
    }
    double share = STEP_S / (airframe.motorLagS() + STEP_S / 2);
    for (int i = 0; i < MOTORS; i++) {
      double forceN = motorN[i] + share * (wantedN[i] - motorN[i]);
      motorN[i] = forceN < 1e-6 ? 0 : forceN;
    }
    if (carry != null) {
      follow(carry);
      return;
    }
    translate();
    if (onGround) {
      settle();
    } else {
      spin();
    }
    attitude.turn(STEP_S * rateRadS[0], STEP_S * rateRadS[1], STEP_S * rateRadS[2]);
  }

  private void follow(Carry path) {
    double yawRad = path.pose(3);
    carry = path.advance() ? path : null;
    for (int i = 0; i < 3; i++) {
      double speedMps = (path.pose(i) - position[i]) / STEP_S;
      acceleration[i] = (speedMps - velocity[i]) / STEP_S;
      velocity[i] = speedMps;
      position[i] = path.pose(i);
      rateRadS[i] = i == 2 ? (path.pose(3) - yawRad) / STEP_S : 0;
    }
    attitude.level(path.pose(3));
    onGround = true;
    scraping = false;
  }

  private void translate() {
    double[] r = attitude.matrix;
    double drag = airframe.dragPerS();
    double push = thrustN() / airframe.massKg() + drag / 2 * attitude.toBody(2, vx(), vy(), vz());
    for (int i = 0; i < 3; i++) {
      acceleration[i] = push * r[3 * i + 2] - drag * velocity[i] + wind[i] - (i == 2 ? GRAVITY : 0);
    }
    double groundM = contacts.groundM(position, floorM);
    boolean touches = z() + STEP_S * (vz() + STEP_S / 2 * acceleration[2]) <= groundM;
    if (touches && !onGround) {
      double speed = Math.sqrt(vx() * vx() + vy() * vy() + vz() * vz());
      hardestImpactMps = Math.max(hardestImpactMps, speed);
    }
    onGround = touches;
    for (int i = 0; i < 3; i++) {
      acceleration[i] = touches ? 0 : acceleration[i];
      freeVelocity[i] = velocity[i] + STEP_S * acceleration[i];
      position[i] += touches ? 0 : STEP_S * (velocity[i] + freeVelocity[i]) / 2;
      velocity[i] = touches ? 0 : freeVelocity[i];
    }
    position[2] = touches ? groundM : z();
    double struckMps = contacts.pushOut(position, velocity);
    scraping = struckMps >= 0;
    hardestImpactMps = Math.max(hardestImpactMps, struckMps);
    for (int i = 0; i < 3; i++) {
      double blowMps = unfeltMps[i] + velocity[i] - freeVelocity[i];
      acceleration[i] += blowMps * (1 / FLEX_S);
      unfeltMps[i] = Math.abs(blowMps) < 1e-9 ? 0 : blowMps * (1 - STEP_S / FLEX_S);
    }
  }

  /** Euler's equations for a flat body that is symmetric about z. */
  private void spin() {
    double tilt = airframe.leverM() / airframe.inertiaKgM2();
    double yaw = airframe.yawTorquePerThrustM() / (2 * airframe.inertiaKgM2());
    double[] n = motorN;
    rateRadS[0] += STEP_S * (tilt * (n[2] + n[3] - n[0] - n[1]) - rateRadS[2] * rateRadS[1]);
    rateRadS[1] += STEP_S * (tilt * (n[1] + n[2] - n[0] - n[3]) + rateRadS[2] * rateRadS[0]);
    rateRadS[2] += STEP_S * yaw * (n[1] + n[3] - n[0] - n[2]);
  }

  private void settle() {
    double[] r = attitude.matrix;
    boolean level = Math.abs(r[6]) + Math.abs(r[7]) < 1e-9;
    double gain = level ? 0 : r[8] > TOPPLE_COSINE ? RIGHTING_PER_S : -RIGHTING_PER_S;
    rateRadS[0] = -gain * r[7];
    rateRadS[1] = gain * r[6];
    rateRadS[2] = 0;
  }
}
