package space2time.synthesis.verify;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import space2time.filter.GridValue;
import space2time.filter.GridValue.Member;
import space2time.filter.Method;
import space2time.filter.Problem;
import space2time.filter.ValueBatch;
import space2time.filter.ValueFunction;
import space2time.synthesis.StateSampler;

/**
 * How far a value function exceeds a grid's, over states that either calls safe. Both are capped by
 * the exact constraint, as in flight.
 *
 * @param rms the root mean square difference, of either sign
 * @param p999 the excess that one state in a thousand passes
 * @param falseSafeMargin the greatest V at a state that the grid calls unsafe, or 0
 */
public record Optimism(int samples, double rms, double p999, double max, double falseSafeMargin) {
  /**
   * Draws states that meet the constraint, at the grid's own rates or bounds and at winds from none
   * to d_max.
   */
  public static Optimism measure(
      Method method, ValueFunction values, GridValue grid, int draws, long seed) {
    Problem problem = grid.problem();
    SplittableRandom random = new SplittableRandom(seed);
    StateSampler sampler = new StateSampler(problem, random);
    List<Member> members = grid.members();
    double[] state = new double[problem.dynamics().size()];
    double[] constraints = new double[draws];
    ValueBatch ourBatch = new ValueBatch(values);
    ValueBatch gridBatch = new ValueBatch(grid);
    for (int draw = 0; draw < draws; draw++) {
      do {
        sampler.reachable(state);
        constraints[draw] = problem.constraint(state);
      } while (constraints[draw] <= 0);
      double parameter = members.get(random.nextInt(members.size())).parameter();
      double wind = method == Method.NAIVE ? parameter : random.nextDouble(problem.windMax());
      Outlooks.after(method, values, wind, parameter).enqueue(state, ourBatch);
      Outlooks.after(method, grid, wind, parameter).enqueue(state, gridBatch);
    }
    return compare(ourBatch.drain(), gridBatch.drain(), constraints);
  }

  private static Optimism compare(double[] ours, double[] truth, double[] constraints) {
    double[] excess = new double[ours.length];
    int count = 0;
    double falseSafe = 0;
    for (int i = 0; i < ours.length; i++) {
      double value = Math.min(ours[i], constraints[i]);
      if (value > 0 || truth[i] > 0) {
        excess[count++] = value - Math.min(truth[i], constraints[i]);
        falseSafe = truth[i] <= 0 ? Math.max(falseSafe, value) : falseSafe;
      }
    }
    if (count == 0) {
      return new Optimism(0, 0, 0, 0, 0);
    }
    Arrays.sort(excess, 0, count);
    double squares = Arrays.stream(excess, 0, count).map(e -> e * e).sum();
    return new Optimism(
        count,
        Math.sqrt(squares / count),
        excess[(int) (0.999 * count)],
        excess[count - 1],
        falseSafe);
  }
}
