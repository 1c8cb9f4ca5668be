package space2time.drivers.emulator;

/**
 * Turns a setpoint into tilt and thrust. For positions and velocities it closes a loop on the true
 * state, with gains of its own that suit the emulated attitude loop.
 */
final class PositionLoop {
  private static final double PERIOD_S = Stabilizer.PERIOD_MS * Quadrotor.STEP_S;
  private static final double POSITION_GAIN = 0.8;
  private static final double HEIGHT_GAIN = 2;
  private static final double SPEED_GAIN = 2;
  private static final double CLIMB_GAIN = 6;
  private static final double TRIM_GAIN = 0.4;
  private static final double MAX_TRIM_MPS = 1;
  private static final double MAX_SPEED_MPS = 1;
  private static final double MAX_TILT_DEG = 20;
  private static final double MAX_THRUST = 65_535;

  double rollDeg;

  /** Positive with the nose up. */
  double pitchDeg;

  double thrust;

  private final Quadrotor body;
  private final Commander commander;
  private final double thrustPerMps2;

  /** The integral term of each axis, which takes up wind and drag. */
  private final double[] trimMps = new double[3];

  PositionLoop(Quadrotor body, Commander commander, double hoverThrust) {
    this.body = body;
    this.commander = commander;
    thrustPerMps2 = hoverThrust / Quadrotor.GRAVITY;
  }

  void update() {
    thrust =
        switch (commander.vertical) {
          case THRUST -> commander.z;
          case VELOCITY -> climbAt(commander.z);
          case POSITION -> climbAt(Imu.clip(HEIGHT_GAIN * (commander.z - body.z()), MAX_SPEED_MPS));
        };
    if (commander.horizontal == Commander.Horizontal.TILT) {
      rollDeg = commander.x;
      pitchDeg = commander.y;
      return;
    }
    double yawRad = body.yawRad();
    double cos = StrictMath.cos(yawRad);
    double sin = StrictMath.sin(yawRad);
    double vx = commander.x;
    double vy = commander.y;
    if (commander.horizontal == Commander.Horizontal.POSITION) {
      vx = Imu.clip(POSITION_GAIN * (commander.x - body.x()), MAX_SPEED_MPS);
      vy = Imu.clip(POSITION_GAIN * (commander.y - body.y()), MAX_SPEED_MPS);
    } else if (commander.horizontal == Commander.Horizontal.HEADING_VELOCITY) {
      vx = cos * commander.x - sin * commander.y;
      vy = sin * commander.x + cos * commander.y;
    }
    double towardX = Math.toDegrees(SPEED_GAIN * trimmed(0, vx - body.vx()) / Quadrotor.GRAVITY);
    double towardY = Math.toDegrees(SPEED_GAIN * trimmed(1, vy - body.vy()) / Quadrotor.GRAVITY);
    pitchDeg = Imu.clip(-(cos * towardX + sin * towardY), MAX_TILT_DEG);
    rollDeg = Imu.clip(sin * towardX - cos * towardY, MAX_TILT_DEG);
  }

  private double trimmed(int axis, double shortfallMps) {
    double trim = Imu.clip(trimMps[axis] + TRIM_GAIN * PERIOD_S * shortfallMps, MAX_TRIM_MPS);
    trimMps[axis] = body.isOnGround() || Double.isNaN(trim) ? 0 : trim;
    return shortfallMps + trimMps[axis];
  }

  private double climbAt(double speedMps) {
    double mps2 = Quadrotor.GRAVITY + Imu.clip(CLIMB_GAIN * trimmed(2, speedMps - body.vz()), 5);
    return Math.min(MAX_THRUST, thrustPerMps2 * mps2);
  }
}
