package space2time.synthesis.verify;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import space2time.filter.GridValue;
import space2time.filter.GridValue.Member;
import space2time.filter.Method;
import space2time.filter.Problem;
import space2time.filter.ValueFunction;
import space2time.filter.ValueSample;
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
  /** So that a function with hardly a safe state still ends. */
  private static final int MOST_DRAWS_PER_SAMPLE = 100;

  /** Compares at the grid's own rates or bounds, and at winds from none to d_max. */
  public static Optimism measure(
      Method method, ValueFunction values, GridValue grid, int samples, long seed) {
    Problem problem = grid.problem();
    SplittableRandom random = new SplittableRandom(seed);
    StateSampler sampler = new StateSampler(problem, random);
    List<Member> members = grid.members();
    double[] state = new double[problem.dynamics().size()];
    ValueSample ours = new ValueSample(problem.dynamics());
    ValueSample truth = new ValueSample(problem.dynamics());
    double[] excess = new double[samples];
    int count = 0;
    double falseSafe = 0;
    for (int draw = 0; count < samples && draw < samples * MOST_DRAWS_PER_SAMPLE; draw++) {
      sampler.reachable(state);
      double constraint = problem.constraint(state);
      if (constraint <= 0) {
        continue;
      }
      double parameter = members.get(random.nextInt(members.size())).parameter();
      double wind = method == Method.NAIVE ? parameter : random.nextDouble(problem.windMax());
      Outlooks.after(method, values, wind, parameter).evaluate(state, ours);
      Outlooks.after(method, grid, wind, parameter).evaluate(state, truth);
      double value = Math.min(ours.value, constraint);
      if (value > 0 || truth.value > 0) {
        excess[count++] = value - Math.min(truth.value, constraint);
        falseSafe = truth.value <= 0 ? Math.max(falseSafe, value) : falseSafe;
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
