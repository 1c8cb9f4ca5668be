package space2time.synthesis.verify;

import java.util.SplittableRandom;
import space2time.filter.Dynamics;
import space2time.filter.Method;
import space2time.filter.Problem;
import space2time.filter.Site;
import space2time.filter.ValueFunction;
import space2time.filter.ValueSample;
import space2time.filter.WindOutlook;
import space2time.filter.scenario.HostilePilot;
import space2time.filter.scenario.Pilot;
import space2time.filter.scenario.Wind;

/**
 * The worst wind that a method's assumptions allow, and a hostile pilot, for one flight.
 *
 * <p>Each component of the wind always blows down V's gradient. Its size waits at a random level,
 * which lures the filter close to the walls, and then grows to d_max at the site's rate floor. For
 * the naive method it stays at that level. Half of the pilots aim at surfaces, and half steer
 * straight down the gradient.
 */
final class Adversary implements Wind, Pilot {
  private final Problem problem;
  private final Dynamics model;
  private final Site site;
  private final Method method;
  private final ValueFunction values;
  private final Pilot pilot;
  private final double firstSize;
  private final double growsFromS;
  private final double rate;
  private final ValueSample sample;
  private final double[] inDomain;

  Adversary(
      Site site, Method method, ValueFunction values, double durationS, SplittableRandom random) {
    this.site = site;
    this.method = method;
    this.values = values;
    problem = site.problem();
    model = problem.dynamics();
    firstSize = problem.windMax() * Math.max(0, Math.min(1, random.nextDouble(-0.5, 1.25)));
    growsFromS =
        method == Method.NAIVE ? Double.POSITIVE_INFINITY : random.nextDouble(durationS / 2);
    rate = site.tuning(method).rateFloor();
    pilot =
        random.nextBoolean()
            ? new HostilePilot(problem, site.controlHz(), random.split())
            : (step, state, control) -> descend(control);
    sample = new ValueSample(model);
    inDomain = new double[model.size()];
  }

  /** What the filter assumes at this time, if it has just sampled the wind. */
  WindOutlook outlookAt(double timeS) {
    return Outlooks.after(method, values, sizeAt(timeS), rate);
  }

  @Override
  public void command(int step, double[] state, double[] control) {
    for (int i = 0; i < state.length; i++) {
      inDomain[i] = Math.max(problem.domainMin(i), Math.min(problem.domainMax(i), state[i]));
    }
    outlookAt(step / site.controlHz()).evaluate(inDomain, sample);
    pilot.command(step, state, control);
  }

  @Override
  public void blow(double timeS, double[] state, double[] wind) {
    for (int i = 0; i < wind.length; i++) {
      wind[i] = -Math.copySign(sizeAt(timeS), sample.gradient[model.windState(i)]);
    }
  }

  private double sizeAt(double timeS) {
    return Math.min(problem.windMax(), firstSize + rate * Math.max(0, timeS - growsFromS));
  }

  private void descend(double[] control) {
    for (int c = 0; c < control.length; c++) {
      control[c] =
          sample.gradient[model.controlState(c)] > 0
              ? problem.controlMin(c)
              : problem.controlMax(c);
    }
  }
}
