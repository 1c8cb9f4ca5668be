package space2time.filter;

import java.util.Arrays;

/**
 * How far and how fast the drone goes in one direction if it holds a command for a moment and then
 * brakes in full, with d_max behind it all the way. All is signed along that direction.
 *
 * <p>Each axis is linear about hover. So at each of a fixed set of times, travel and speed are sums
 * of responses: to braking and wind, to velocity, to the pitch loop's states, and to the push,
 * which is how far the held command lies from full braking. One thread.
 */
final class Braking {
  private static final int TIMES = 16;

  /** So many of the times lie within the hold, the last at its end. */
  private static final int HELD_TIMES = 2;

  private static final double LONGEST_STEP_S = 0.02;

  /** A response is measured on a cause this small, where tan(pitch) is linear. */
  private static final double SMALL = 1e-3;

  /** One cause's effect at each of the times. */
  private record Response(double[] travel, double[] speed) {}

  private final Dynamics model;
  private final int control;
  private final int sign;
  private final int position;
  private final int velocity;
  private final boolean lagged;
  private final double brake;
  private final double fullPush;
  private final double[] timesS = new double[TIMES];
  private final Response braked;
  private final Response toVelocity;
  private final Response toTheta;
  private final Response toOmega;
  private final Response toPush;
  private final double[] travelM = new double[TIMES];
  private final double speedLimitMps;
  private double pushForSpeed;
  private double brakedReachM;
  private double wantedReachM;
  private double boldestReachM;

  /** Prepares the direction in which {@code control} pushes when it has this {@code sign}. */
  Braking(Problem problem, int control, int sign, double holdS, double speedLimitMps) {
    this.model = problem.dynamics();
    this.control = control;
    this.sign = sign;
    this.speedLimitMps = speedLimitMps;
    boolean alongX = control == Dynamics.PITCH;
    position = alongX ? model.px() : model.pz();
    velocity = alongX ? model.vx() : model.vz();
    lagged = alongX && model instanceof Crazyflie6d;
    brake = sign > 0 ? problem.controlMin(control) : problem.controlMax(control);
    fullPush = problem.controlMax(control) - problem.controlMin(control);
    double stopS = timeToStopS(problem);
    for (int k = 0; k < TIMES; k++) {
      double share = (k + 1.0 - HELD_TIMES) / (TIMES - HELD_TIMES);
      timesS[k] =
          k < HELD_TIMES
              ? holdS * (k + 1) / HELD_TIMES
              : holdS + stopS * share * (1 + 2 * share) / 3;
    }
    double hover = alongX ? 0 : model.hoverThrust();
    braked = respond(new double[model.size()], brake, brake, problem.windMax(), 1);
    toPush = respond(new double[model.size()], hover + sign * SMALL, hover, 0, SMALL);
    toVelocity = respondToState(velocity, hover);
    toTheta = lagged ? respondToState(Crazyflie6d.THETA, hover) : toVelocity;
    toOmega = lagged ? respondToState(Crazyflie6d.OMEGA, hover) : toVelocity;
  }

  /** Looks ahead from a state, in which the pilot wants this command. */
  void predict(double[] state, double wanted) {
    double v = state[velocity];
    double theta = lagged ? state[Crazyflie6d.THETA] : 0;
    double omega = lagged ? state[Crazyflie6d.OMEGA] : 0;
    double wantedPush = sign * (wanted - brake);
    double reachM = 0;
    double furtherM = 0;
    double furthestM = 0;
    double push = fullPush;
    for (int k = 0; k < TIMES; k++) {
      double travel = braked.travel[k] + toVelocity.travel[k] * v;
      double speed = braked.speed[k] + toVelocity.speed[k] * v;
      if (lagged) {
        travel += toTheta.travel[k] * theta + toOmega.travel[k] * omega;
        speed += toTheta.speed[k] * theta + toOmega.speed[k] * omega;
      }
      travelM[k] = travel;
      reachM = greater(reachM, travel);
      furtherM = greater(furtherM, travel + toPush.travel[k] * wantedPush);
      furthestM = greater(furthestM, travel + toPush.travel[k] * fullPush);
      push = lessen(push, toPush.speed[k], speedLimitMps - speed);
    }
    brakedReachM = reachM;
    wantedReachM = furtherM;
    boldestReachM = furthestM;
    pushForSpeed = push;
  }

  /** The furthest travel if braking starts at once. */
  double brakedReachM() {
    return brakedReachM;
  }

  /** The furthest travel if the wanted command is held first. */
  double wantedReachM() {
    return wantedReachM;
  }

  /**
   * The boldest command within this room and the speed limit: infinite if any will do, and full
   * braking if none.
   */
  double boldestCommand(double roomM) {
    double push = pushForSpeed;
    for (int k = 0; boldestReachM > roomM && k < TIMES; k++) {
      push = lessen(push, toPush.travel[k], roomM - travelM[k]);
    }
    return push == fullPush ? sign * Double.POSITIVE_INFINITY : brake + sign * greater(0, push);
  }

  /** A pitch loop that rings can turn a late gain to 0 or below; earlier times bind then. */
  private static double lessen(double push, double gain, double allowed) {
    return gain * push > allowed && gain > 0 ? allowed / gain : push;
  }

  /** Quicker than Math.max, which must look for NaN. */
  private static double greater(double a, double b) {
    return b > a ? b : a;
  }

  /** From the greatest speed, after a second at full command; at most the horizon. */
  private double timeToStopS(Problem problem) {
    double[] state = new double[model.size()];
    fly(state, brake + sign * fullPush, 0, 1);
    state[velocity] = sign * problem.domainMax(velocity);
    double timeS = 0;
    double before;
    do {
      before = state[position];
      fly(state, brake, problem.windMax(), LONGEST_STEP_S);
      timeS += LONGEST_STEP_S;
    } while (sign * (state[position] - before) > 0 && timeS < problem.horizonS());
    return timeS;
  }

  private Response respondToState(int index, double hover) {
    double[] state = new double[model.size()];
    state[index] = SMALL;
    return respond(state, hover, hover, 0, SMALL);
  }

  /** Flies {@code held} for the hold and {@code then} after it; per {@code unit}. */
  private Response respond(double[] state, double held, double then, double wind, double unit) {
    Response response = new Response(new double[TIMES], new double[TIMES]);
    for (int k = 0; k < TIMES; k++) {
      fly(state, k < HELD_TIMES ? held : then, wind, timesS[k] - (k == 0 ? 0 : timesS[k - 1]));
      response.travel[k] = sign * state[position] / unit;
      response.speed[k] = sign * state[velocity] / unit;
    }
    return response;
  }

  private void fly(double[] state, double command, double windSize, double durationS) {
    double[] commands = {0, model.hoverThrust()};
    commands[control] = command;
    double[] wind = new double[model.windSize()];
    Arrays.fill(wind, sign * windSize);
    double[] slope = new double[state.length];
    double[] halfway = new double[state.length];
    int steps = (int) Math.ceil(durationS / LONGEST_STEP_S);
    double stepS = durationS / steps;
    for (int step = 0; step < steps; step++) {
      model.derivative(state, commands, wind, slope);
      for (int i = 0; i < state.length; i++) {
        halfway[i] = state[i] + stepS / 2 * slope[i];
      }
      model.derivative(halfway, commands, wind, slope);
      for (int i = 0; i < state.length; i++) {
        state[i] += stepS * slope[i];
      }
    }
  }
}
