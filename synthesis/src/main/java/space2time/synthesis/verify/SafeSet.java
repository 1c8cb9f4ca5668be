package space2time.synthesis.verify;

import java.util.Locale;
import space2time.filter.Arena.Box;
import space2time.filter.Method;
import space2time.filter.Problem;
import space2time.filter.Site;
import space2time.filter.ValueFunction;
import space2time.filter.ValueSample;
import space2time.filter.WindOutlook;
import space2time.filter.config.BadInputException;

/**
 * How much of the open air a drone at rest may use: where V is at least the method's margin.
 *
 * @param calmShare the share of the open air, in no wind
 * @param windyShare the same, with the wind at its bound
 * @param bestWindyValue the greatest V with the wind at its bound
 */
public record SafeSet(double calmShare, double windyShare, double bestWindyValue) {
  private static final int POINTS_PER_SIDE = 100;

  /** Measures the set on a lattice of positions. */
  public static SafeSet of(Site site, Method method, ValueFunction values) {
    Problem problem = site.problem();
    Box limits = problem.arena().limits();
    double margin = site.tuning(method).margin();
    WindOutlook calm = Outlooks.steady(site, method, values, 0);
    WindOutlook windy = Outlooks.steady(site, method, values, problem.windMax());
    ValueSample sample = new ValueSample(problem.dynamics());
    double open = 0;
    int safeInCalm = 0;
    int safeInWind = 0;
    double best = Double.NEGATIVE_INFINITY;
    for (int column = 0; column < POINTS_PER_SIDE; column++) {
      for (int row = 0; row < POINTS_PER_SIDE; row++) {
        double x = between(limits.minX(), limits.maxX(), column);
        double z = between(limits.minZ(), limits.maxZ(), row);
        if (problem.arena().clearance(x, z) > 0) {
          double[] state = problem.dynamics().restingAt(x, z);
          open++;
          calm.evaluate(state, sample);
          safeInCalm += sample.value >= margin ? 1 : 0;
          windy.evaluate(state, sample);
          safeInWind += sample.value >= margin ? 1 : 0;
          best = Math.max(best, sample.value);
        }
      }
    }
    return new SafeSet(safeInCalm / open, safeInWind / open, best);
  }

  /** As {@link #of}, but refuses a site that leaves the drone nowhere to be in full wind. */
  public static SafeSet require(Site site, Method method, ValueFunction values) {
    SafeSet set = of(site, method, values);
    if (!(set.windyShare > 0)) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%s: the safe set is empty. With the wind at its bound, V is at most %.2f, and"
                  + " %s.margin is %.2f. Leave more room between obstacles and limits, or lower"
                  + " bounds.wind_max or the margin",
              site.name(),
              set.bestWindyValue,
              method.label(),
              site.tuning(method).margin()));
    }
    return set;
  }

  private static double between(double min, double max, int index) {
    return min + (max - min) * (index + 0.5) / POINTS_PER_SIDE;
  }
}
