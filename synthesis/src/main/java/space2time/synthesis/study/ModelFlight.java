package space2time.synthesis.study;

import static space2time.filter.Dynamics.PITCH;
import static space2time.filter.Dynamics.THRUST;

import space2time.filter.Dynamics;
import space2time.filter.FilterStatus;
import space2time.filter.Problem;
import space2time.filter.SafetyFilter;
import space2time.filter.Site;
import space2time.filter.scenario.Pilot;
import space2time.filter.scenario.Wind;
import space2time.filter.scenario.WindShape;
import space2time.synthesis.BufferedFilter;

/**
 * A flight on the filter's own model, with exact states and wind samples. Commands are held for a
 * control period, over which the midpoint rule takes two steps. One thread.
 */
public final class ModelFlight {
  private static final int SUBSTEPS = 2;

  private final Problem problem;
  private final Dynamics model;
  private final BufferedFilter loop;
  private final Wind wind;
  private final Pilot pilot;
  private final double periodS;
  private final int stepsPerWindSample;
  private final double[] state;
  private final double[] halfway;
  private final double[] slope;
  private final double[] gust;
  private final double[] control = new double[2];
  private int steps;
  private double leastConstraint;

  /** Resets {@code loop} and starts at a copy of {@code start}. */
  public ModelFlight(Site site, BufferedFilter loop, Wind wind, Pilot pilot, double[] start) {
    this.problem = site.problem();
    this.model = problem.dynamics();
    this.loop = loop;
    this.wind = wind;
    this.pilot = pilot;
    periodS = 1 / site.controlHz();
    stepsPerWindSample = WindShape.stepsPerWindSample(site);
    state = start.clone();
    halfway = new double[state.length];
    slope = new double[state.length];
    gust = new double[model.windSize()];
    leastConstraint = problem.constraint(state);
    loop.reset();
  }

  /** Flies one control period. */
  public FilterStatus step() {
    double timeS = steps * periodS;
    if (steps % stepsPerWindSample == 0) {
      wind.blow(timeS, state, gust);
      loop.sampleWind(timeS, gust);
    }
    pilot.command(steps, state, control);
    SafetyFilter filter = loop.filter();
    FilterStatus status = filter.apply(timeS, state, control);
    control[PITCH] = filter.pitch();
    control[THRUST] = filter.thrust();
    double spanS = periodS / SUBSTEPS;
    for (int i = 0; i < SUBSTEPS; i++) {
      move(timeS + i * spanS, state, spanS / 2, halfway);
      move(timeS + (i + 0.5) * spanS, halfway, spanS, state);
      leastConstraint = Math.min(leastConstraint, problem.constraint(state));
    }
    steps++;
    return status;
  }

  /** The live state; do not change it. */
  public double[] state() {
    return state;
  }

  /** Control periods flown. */
  public int steps() {
    return steps;
  }

  /** The least clearance of position or speed so far. */
  public double leastConstraint() {
    return leastConstraint;
  }

  public boolean crashed() {
    return leastConstraint <= 0;
  }

  /** {@code out = state + spanS * derivative(at)}. */
  private void move(double timeS, double[] at, double spanS, double[] out) {
    wind.blow(timeS, at, gust);
    model.derivative(at, control, gust, slope);
    for (int i = 0; i < out.length; i++) {
      out[i] = state[i] + spanS * slope[i];
    }
  }
}
