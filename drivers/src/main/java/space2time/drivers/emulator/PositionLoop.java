package space2time.drivers.emulator;

/**
 * Turns a setpoint into tilt and thrust. For positions and velocities it closes the firmware's
 * position and velocity loops, with their stock gains, on the on-board estimate.
 */
final class PositionLoop {
  private static final double POSITION_GAIN = 2;
  private static final double MAX_SPEED_MPS = 1.1;
  private static final double MAX_TILT_DEG = 20;
  private static final double MIN_THRUST = 20_000;
  private static final double MAX_INTEGRAL = 5_000;

  double rollDeg;

  /** Positive with the nose up. */
  double pitchDeg;

  double thrust;

  private final Commander commander;
  private final OnboardFilter filter;
  private final double baseThrust;
  private final Pid height = new Pid(POSITION_GAIN, 0.5, 0, MAX_INTEGRAL, Stabilizer.PERIOD_MS);
  private final Pid climb = new Pid(25_000, 15_000, 0, MAX_INTEGRAL, Stabilizer.PERIOD_MS);
  private final Pid forward = new Pid(25, 1, 0, MAX_INTEGRAL, Stabilizer.PERIOD_MS);
  private final Pid leftward = new Pid(25, 1, 0, MAX_INTEGRAL, Stabilizer.PERIOD_MS);

  PositionLoop(Airframe airframe, Commander commander, OnboardFilter filter) {
    this.commander = commander;
    this.filter = filter;
    baseThrust = airframe.brushless() ? 30_000 : 36_000;
  }

  void reset() {
    height.reset();
    climb.reset();
    forward.reset();
    leftward.reset();
  }

  void update() {
    thrust =
        switch (commander.vertical) {
          case THRUST -> commander.z;
          case VELOCITY -> climbAt(commander.z);
          case POSITION ->
              climbAt(Imu.clip(height.update(commander.z - filter.positionM(2), 0), MAX_SPEED_MPS));
        };
    if (commander.horizontal == Commander.Horizontal.TILT) {
      rollDeg = commander.x;
      pitchDeg = commander.y;
      return;
    }
    double yawRad = Math.toRadians(filter.angleDeg(2));
    double cos = StrictMath.cos(yawRad);
    double sin = StrictMath.sin(yawRad);
    double aheadMps = commander.x;
    double leftMps = commander.y;
    if (commander.horizontal == Commander.Horizontal.POSITION) {
      double dx = commander.x - filter.positionM(0);
      double dy = commander.y - filter.positionM(1);
      aheadMps = Imu.clip(POSITION_GAIN * (cos * dx + sin * dy), MAX_SPEED_MPS);
      leftMps = Imu.clip(POSITION_GAIN * (cos * dy - sin * dx), MAX_SPEED_MPS);
    } else if (commander.horizontal == Commander.Horizontal.WORLD_VELOCITY) {
      aheadMps = cos * commander.x + sin * commander.y;
      leftMps = cos * commander.y - sin * commander.x;
    }
    double vx = filter.velocityMps(0);
    double vy = filter.velocityMps(1);
    pitchDeg = -Imu.clip(forward.update(aheadMps - (cos * vx + sin * vy), 0), MAX_TILT_DEG);
    rollDeg = -Imu.clip(leftward.update(leftMps - (cos * vy - sin * vx), 0), MAX_TILT_DEG);
  }

  private double climbAt(double speedMps) {
    double wanted = baseThrust + climb.update(speedMps - filter.velocityMps(2), 0);
    return Math.max(MIN_THRUST, Math.min(Firmware.FULL_THRUST, wanted));
  }
}
