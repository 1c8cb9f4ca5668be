package space2time.flight.planner;

/**
 * Plans as the firmware's high-level commander does. Each command starts from {@link #reference},
 * so the caller first moves the planner on to the command's time. It allocates nothing.
 */
public final class Planner {
  private static final int Z = 2;
  private static final int YAW = Reference.YAW;

  /** The plan at the time of the last {@link #advance}. While idle, the caller writes it. */
  public final Reference reference = new Reference();

  private final Reference goal = new Reference();
  private final Piece piece = new Piece();
  private final Trajectory trajectory = new Trajectory();
  private final double[] shiftM = new double[3];
  private boolean idle = true;
  private boolean landing;
  private boolean uploaded;
  private boolean reversed;
  private double nowS;
  private double startS;
  private double durationS;
  private double timeScale;
  private double turnRad;

  /** Whether there is no plan: before the first, after a stop, and once a landing is over. */
  public boolean isIdle() {
    return idle;
  }

  /** The time since the plan reached its end; negative before that. */
  public double finishedForS() {
    return nowS - startS - durationS;
  }

  /** Drops the plan. */
  public void stop() {
    idle = true;
  }

  /** Moves on to a time. */
  public void advance(double timeS) {
    nowS = timeS;
    if (!idle) {
      evaluate(nowS - startS, reference);
      idle = landing && finishedForS() >= 0;
    }
  }

  /** Climbs straight up, unless there is a plan already. A yaw of NaN keeps the present one. */
  public void takeOff(double heightM, double yawRad, double inS) {
    if (idle) {
      moveVertically(heightM, yawRad, inS);
    }
  }

  /** Sinks straight down and then goes idle, unless it is doing so already. */
  public void land(double heightM, double yawRad, double inS) {
    if (idle || !landing) {
      moveVertically(heightM, yawRad, inS);
      landing = true;
    }
  }

  /**
   * Moves to x, y, z and yaw, turning the shorter way.
   *
   * @param linear at one speed; otherwise smoothly from the present motion to rest
   */
  public void goTo(double[] target, boolean relative, boolean linear, double inS) {
    goal.rest();
    for (int axis = 0; axis < Reference.AXES; axis++) {
      double step = relative ? target[axis] : target[axis] - reference.position[axis];
      step = axis == YAW ? wrap(step) : step;
      goal.position[axis] = reference.position[axis] + step;
      if (linear && inS > 0) {
        goal.velocity[axis] = step / inS;
        reference.velocity[axis] = step / inS;
        reference.acceleration[axis] = 0;
      }
    }
    join(inS);
  }

  /**
   * Flies round a centre that is beside the drone, or if {@code sideways} before or behind it. Like
   * the firmware's, this is one polynomial that matches the spiral at its ends, and so cuts inside
   * an arc of much over half a turn.
   */
  public void spiral(
      double angleRad,
      double fromRadiusM,
      double toRadiusM,
      double climbM,
      double inS,
      boolean sideways,
      boolean clockwise) {
    if (!(inS > 0)) {
      return;
    }
    double sense = clockwise ? 1 : -1;
    double sweepRad = -sense * Math.max(-2 * Math.PI, Math.min(2 * Math.PI, angleRad));
    double firstM = sense * Math.max(0, fromRadiusM);
    double lastM = sense * Math.max(0, toRadiusM);
    double bearingRad = reference.position[YAW] + (sideways ? Math.PI : Math.PI / 2);
    goal.copyFrom(reference);
    goal.position[0] +=
        lastM * StrictMath.cos(bearingRad + sweepRad) - firstM * StrictMath.cos(bearingRad);
    goal.position[1] +=
        lastM * StrictMath.sin(bearingRad + sweepRad) - firstM * StrictMath.sin(bearingRad);
    goal.position[Z] += climbM;
    goal.position[YAW] += sweepRad;
    double growthMps = (lastM - firstM) / inS;
    circle(reference, bearingRad, firstM, growthMps, sweepRad / inS, climbM / inS);
    circle(goal, bearingRad + sweepRad, lastM, growthMps, sweepRad / inS, climbM / inS);
    join(inS);
  }

  /**
   * Takes the trajectory for {@link #start} from the front of a memory, and returns whether it is
   * whole. If it is not, a trajectory that was being flown ends, and leaves the planner idle.
   */
  public boolean load(byte[] memory, int bytes, int pieces) {
    boolean whole = trajectory.load(memory, 0, bytes, pieces) > 0;
    idle |= uploaded && !whole;
    return whole;
  }

  /**
   * Flies the trajectory that was loaded.
   *
   * @param newTimeScale above 1 is slower
   * @param relative shifts it to begin where the plan is now
   * @param relativeYaw also turns it about its own origin, to begin with the present yaw
   */
  public void start(double newTimeScale, boolean relative, boolean relativeYaw, boolean backwards) {
    timeScale = newTimeScale;
    reversed = backwards;
    begin(timeScale * trajectory.durationS(), true);
    trajectory.evaluate(reversed ? trajectory.durationS() : 0, goal);
    for (int axis = 0; axis < shiftM.length; axis++) {
      shiftM[axis] = relative ? reference.position[axis] - goal.position[axis] : 0;
    }
    turnRad =
        relative && relativeYaw && !reversed
            ? wrap(reference.position[YAW] - goal.position[YAW])
            : 0;
  }

  private void moveVertically(double heightM, double yawRad, double inS) {
    reference.rest();
    goal.copyFrom(reference);
    goal.position[Z] = heightM;
    goal.position[YAW] += Double.isNaN(yawRad) ? 0 : wrap(yawRad - reference.position[YAW]);
    join(inS);
  }

  private void join(double inS) {
    begin(Math.max(0, inS), false);
    piece.join(reference, goal, durationS);
  }

  private void begin(double inS, boolean fromMemory) {
    idle = false;
    landing = false;
    uploaded = fromMemory;
    startS = nowS;
    durationS = inS;
  }

  private void evaluate(double elapsedS, Reference out) {
    if (!uploaded) {
      piece.evaluate(elapsedS, out);
      return;
    }
    double ownS = elapsedS / timeScale;
    trajectory.evaluate(reversed ? Math.max(0, trajectory.durationS() - ownS) : ownS, out);
    double pace = elapsedS > durationS ? 0 : (reversed ? -1 : 1) / timeScale;
    out.rotate(turnRad);
    for (int axis = 0; axis < Reference.AXES; axis++) {
      out.position[axis] += axis == YAW ? 0 : shiftM[axis];
      out.velocity[axis] *= pace;
      out.acceleration[axis] *= pace * pace;
    }
  }

  /** Writes the derivatives of r (cos b, sin b), where r and the bearing b change steadily. */
  private static void circle(
      Reference out,
      double bearingRad,
      double radiusM,
      double growthMps,
      double rateRadS,
      double climbMps) {
    double cos = StrictMath.cos(bearingRad);
    double sin = StrictMath.sin(bearingRad);
    double inwardMps2 = radiusM * rateRadS * rateRadS;
    double alongMps2 = 2 * growthMps * rateRadS;
    out.rest();
    out.velocity[0] = growthMps * cos - radiusM * rateRadS * sin;
    out.velocity[1] = growthMps * sin + radiusM * rateRadS * cos;
    out.velocity[Z] = climbMps;
    out.velocity[YAW] = rateRadS;
    out.acceleration[0] = -inwardMps2 * cos - alongMps2 * sin;
    out.acceleration[1] = -inwardMps2 * sin + alongMps2 * cos;
  }

  private static double wrap(double angleRad) {
    return angleRad - 2 * Math.PI * Math.rint(angleRad / (2 * Math.PI));
  }
}
