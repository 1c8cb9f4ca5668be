package space2time.filter.room;

import space2time.filter.SiteKeys;
import space2time.filter.config.Settings;

/**
 * The game on one axis, toward one face of a box: the wind pushes the drone on, and the drone
 * brakes. Everything is signed so that positive is toward the face. The actuator is the tilt in a
 * sideways game and the lift in a vertical one. Immutable.
 *
 * <p>Thrust scales what a tilt gives, so sideways the wind also chooses the lift: the greatest
 * while the drone leans toward the face, and the least while it leans away.
 */
public final class AxisGame {
  public static final int SIDEWAYS = 0;
  public static final int UP = 1;
  public static final int DOWN = 2;
  public static final int DIRECTIONS = 3;

  /** Values reach this far past the speed limit, which a trial command may overstep. */
  private static final double SPEED_PADDING_MPS = 0.9;

  private static final double ACTUATOR_PADDING = 1.3;
  private static final double STEEPEST_RAD = 1.2;

  private final int direction;
  private final double brake;
  private final double push;
  private final double windMax;
  private final double speedMaxMps;
  private final double strongestThrust;
  private final double weakestThrust;
  private final double stiffness;
  private final double lagS;
  private final double rateMax;

  AxisGame(int direction, Settings settings, double windMax) {
    this.direction = direction;
    this.windMax = windMax;
    double[] lift = settings.get(RoomKeys.LIFT);
    double radPerS = settings.get(RoomKeys.ATTITUDE_RATE);
    strongestThrust = settings.get(SiteKeys.GRAVITY) + lift[1];
    weakestThrust = settings.get(SiteKeys.GRAVITY) + lift[0];
    speedMaxMps = settings.get(RoomKeys.SPEED) + SPEED_PADDING_MPS;
    stiffness = radPerS * radPerS;
    if (direction == SIDEWAYS) {
      push = settings.get(RoomKeys.TILT);
      brake = -push;
      lagS = 2 * settings.get(RoomKeys.ATTITUDE_DAMPING) / radPerS;
      rateMax = 0.8 * radPerS * push;
    } else {
      push = direction == UP ? lift[1] : -lift[0];
      brake = direction == UP ? lift[0] : -lift[1];
      lagS = settings.get(RoomKeys.THRUST_LAG);
      rateMax = 0;
    }
  }

  public int direction() {
    return direction;
  }

  /** The command that brakes hardest. It is negative. */
  public double brake() {
    return brake;
  }

  /** The command that speeds toward the face hardest. */
  public double push() {
    return push;
  }

  public double windMax() {
    return windMax;
  }

  /** The acceleration toward the face in still air, in m/s². */
  public double acceleration(double actuator) {
    if (direction != SIDEWAYS) {
      return actuator;
    }
    // The tangent's series is within 0.1% up to 0.65 rad, and the same bits on any machine.
    double tilt =
        actuator > STEEPEST_RAD
            ? STEEPEST_RAD
            : actuator < -STEEPEST_RAD ? -STEEPEST_RAD : actuator;
    double square = tilt * tilt;
    double tangent = tilt * (1 + square * (1 / 3.0 + square * (2 / 15.0 + square * (17 / 315.0))));
    return (tilt > 0 ? strongestThrust : weakestThrust) * tangent;
  }

  /** The greatest speed that values cover. */
  public double speedMaxMps() {
    return speedMaxMps;
  }

  /** The largest actuator, of either sign, that values cover. */
  public double actuatorMax() {
    return ACTUATOR_PADDING * Math.max(push, -brake);
  }

  /** The largest tilt rate that values cover; 0 in a vertical game. */
  public double rateMax() {
    return rateMax;
  }

  /** How long the actuator trails a ramp of commands. */
  double lagS() {
    return lagS;
  }

  /**
   * No less than the speed that an actuator and a rate beyond those covered add before they die
   * away.
   */
  double speedFromExcess(double actuator, double rate) {
    double area = actuator * lagS + rate / stiffness;
    return direction == SIDEWAYS ? 1.5 * strongestThrust * area : area;
  }

  /** Where the actuator and its rate are after a time with no command, from these. */
  double[] freeResponse(double actuator, double rate, double timeS) {
    if (direction != SIDEWAYS) {
      return new double[] {actuator * StrictMath.exp(-timeS / lagS), 0};
    }
    int steps = 200;
    double dt = timeS / steps;
    double[] state = {actuator, rate};
    for (int step = 0; step < steps; step++) {
      double midTilt = state[0] + dt / 2 * state[1];
      double midRate = state[1] - dt / 2 * stiffness * (state[0] + lagS * state[1]);
      state[0] += dt * midRate;
      state[1] -= dt * stiffness * (midTilt + lagS * midRate);
    }
    return state;
  }
}
