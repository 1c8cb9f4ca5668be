package space2time.filter;

import java.util.Arrays;

/**
 * How far and how fast the drone goes in one direction if it holds a command for a moment and then
 * brakes in full, with d_max behind it all the way. All is signed along that direction.
 *
 * <p>Each axis is linear about hover, so at each of a fixed set of times the travel is {@code
 * response . state + braked + gain * push}, where {@code push} is how far the held command lies
 * from full braking; the same goes for the speed. The tables are made once. One thread.
 */
final class Braking {
  private static final int TIMES = 20;
  private static final double LONGEST_STEP_S = 0.02;

  /** The response to a state is measured on one this small, where tan(pitch) is linear. */
  private static final double SMALL = 1e-3;

  private final Dynamics model;
  private final int control;
  private final int sign;
  private final int position;
  private final int velocity;
  private final double brake;
  private final double[] timesS = new double[TIMES];
  private final Table travel;
  private final Table speed;

  /** One quantity at each of the times. */
  private static final class Table {
    final double[][] response;
    final double[] braked = new double[TIMES];
    final double[] perGain = new double[TIMES];
    final double[] now = new double[TIMES];

    Table(int states) {
      response = new double[states][TIMES];
    }

    void predict(double[] state, int[] states) {
      System.arraycopy(braked, 0, now, 0, TIMES);
      for (int i = 0; i < states.length; i++) {
        double x = state[states[i]];
        double[] row = response[i];
        for (int k = 0; k < TIMES; k++) {
          now[k] += row[k] * x;
        }
      }
    }

    double greatestPush(double limit) {
      double push = Double.POSITIVE_INFINITY;
      for (int k = 0; k < TIMES; k++) {
        double allowed = (limit - now[k]) * perGain[k];
        // A pitch loop that rings can turn a late gain to 0 or below; earlier times bind then.
        if (allowed < push && perGain[k] > 0) {
          push = allowed;
        }
      }
      return push;
    }
  }

  /** The states, other than position, that move this axis. */
  private final int[] states;

  /** Prepares the direction in which {@code control} pushes when it has this {@code sign}. */
  Braking(Problem problem, int control, int sign, double holdS) {
    this.model = problem.dynamics();
    this.control = control;
    this.sign = sign;
    boolean alongX = control == Dynamics.PITCH;
    position = alongX ? model.px() : model.pz();
    velocity = alongX ? model.vx() : model.vz();
    brake = sign > 0 ? problem.controlMin(control) : problem.controlMax(control);
    states =
        alongX && model instanceof Crazyflie6d
            ? new int[] {velocity, Crazyflie6d.THETA, Crazyflie6d.OMEGA}
            : new int[] {velocity};
    travel = new Table(states.length);
    speed = new Table(states.length);
    double stopS = timeToStopS(problem);
    for (int k = 0; k < TIMES; k++) {
      double share = k / (TIMES - 1.0);
      timesS[k] = holdS + stopS * share * (1 + 3 * share) / 4;
    }
    tabulate(problem.windMax());
  }

  /** Looks ahead from a state. Returns the furthest travel if braking starts at once. */
  double predict(double[] state) {
    travel.predict(state, states);
    speed.predict(state, states);
    double furthestM = 0;
    for (double travelM : travel.now) {
      furthestM = travelM > furthestM ? travelM : furthestM;
    }
    return furthestM;
  }

  /**
   * The boldest command that keeps the last prediction within both limits, or else full braking.
   */
  double boldestCommand(double roomM, double speedMps) {
    double push = Math.min(travel.greatestPush(roomM), speed.greatestPush(speedMps));
    return brake + sign * Math.max(0, push);
  }

  /** From the speed limit, after a second at full command; at most the horizon. */
  private double timeToStopS(Problem problem) {
    double[] state = new double[model.size()];
    double windMax = problem.windMax();
    fly(state, sign > 0 ? problem.controlMax(control) : problem.controlMin(control), 0, 1);
    state[velocity] = sign * problem.domainMax(velocity);
    double timeS = 0;
    double before;
    do {
      before = state[position];
      fly(state, brake, windMax, LONGEST_STEP_S);
      timeS += LONGEST_STEP_S;
    } while (sign * (state[position] - before) > 0 && timeS < problem.horizonS());
    return timeS;
  }

  private void tabulate(double windMax) {
    double hover = control == Dynamics.PITCH ? 0 : model.hoverThrust();
    record(new double[model.size()], brake, brake, windMax, travel.braked, speed.braked);
    record(new double[model.size()], hover + sign * SMALL, hover, 0, travel.perGain, speed.perGain);
    for (int i = 0; i < states.length; i++) {
      double[] start = new double[model.size()];
      start[states[i]] = SMALL;
      record(start, hover, hover, 0, travel.response[i], speed.response[i]);
    }
    for (Table table : new Table[] {travel, speed}) {
      Arrays.setAll(table.perGain, k -> SMALL / table.perGain[k]);
      for (double[] row : table.response) {
        Arrays.setAll(row, k -> row[k] / SMALL);
      }
    }
  }

  /** Flies {@code held} until the first time and {@code then} after it. */
  private void record(
      double[] state, double held, double then, double wind, double[] travelM, double[] speedMps) {
    for (int k = 0; k < TIMES; k++) {
      fly(state, k == 0 ? held : then, wind, timesS[k] - (k == 0 ? 0 : timesS[k - 1]));
      travelM[k] = sign * state[position];
      speedMps[k] = sign * state[velocity];
    }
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
