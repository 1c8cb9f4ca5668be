package space2time.synthesis.train;

import java.util.SplittableRandom;
import space2time.filter.Encoding;
import space2time.filter.Game;
import space2time.filter.Problem;
import space2time.synthesis.StateSampler;

/**
 * The paper's self-supervised training, which needs no grid. V is boundary + tau o, so it is exact
 * at tau = 0; the loss is the residual of the variational inequality; a curriculum lets tau grow
 * from 0; and each wind component has a rate or bound of its own.
 *
 * <pre>
 * reach-avoid        | min(g - V, max(l - V, H - dV/dtau)) |
 * control-invariant  | min(g - V, H - dV/dtau) |
 * </pre>
 *
 * <p>The naive game has no target, so it always takes the second form.
 */
final class EquationLesson extends Lesson {
  /** The share of the steps over which tau's range grows to the whole. */
  private static final double CURRICULUM_SHARE = 0.5;

  private final boolean reachesTarget;
  private final Encoding encoding;

  EquationLesson(Problem problem, Game game, Recipe.Loss loss) {
    super(problem, game);
    boolean naive = game == Game.NAIVE;
    reachesTarget = !naive && loss == Recipe.Loss.REACH_AVOID;
    encoding =
        encode(
            Encoding.Form.EXACT,
            problem.horizonS() / 2,
            problem.dynamics().windSize(),
            naive ? 0 : problem.leastRate(),
            naive ? problem.windMax() : problem.windRateMax());
  }

  @Override
  Encoding encoding() {
    return encoding;
  }

  @Override
  void pose(SplittableRandom random, double progress, Example example) {
    // Deep inside an obstacle there is nothing to learn: V is the constraint, or below it.
    do {
      StateSampler.anywhere(problem, random, example.state);
    } while (problem.constraint(example.state) < -0.1 && random.nextInt(4) > 0);
    double least = encoding.parameterMin();
    double top = least + (encoding.parameterMax() - least) * random.nextDouble();
    double[] parameters = example.parameters;
    for (int i = 0; i < parameters.length; i++) {
      parameters[i] = random.nextBoolean() ? top : least + (top - least) * random.nextDouble();
    }
    parameters[random.nextInt(parameters.length)] = top;
    // The filter never asks past the time in which the fastest component grows from 0 to d_max.
    double longestS = game == Game.NAIVE ? problem.horizonS() : problem.windMax() / top;
    example.tauS = longestS * Math.min(1, progress / CURRICULUM_SHARE) * random.nextDouble();
  }

  @Override
  double mark(Example example) {
    double value = example.answer.value;
    double rate = bestRate(example);
    double reach = reachesTarget ? Math.max(problem.target(example.state) - value, rate) : rate;
    double residual = Math.min(problem.constraint(example.state) - value, reach);
    if (residual == rate) {
      addLossByRate(example, Math.signum(residual));
    } else {
      example.lossBy.value -= Math.signum(residual);
    }
    return Math.abs(residual);
  }
}
