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
 *
 * <p>That form pins the boundary's kinks into V, and a ridge of no width can rise for ever with no
 * residual on either side. A tempered objective spreads each kink's slope, so that a rising ridge
 * costs something, and weighs a residual that makes V too high above one that makes it too low.
 */
final class EquationLoss extends TrainingLoss {
  /** The share of the steps over which tau's range grows to the whole. */
  private static final double CURRICULUM_SHARE = 0.5;

  /** Half the width over which a kink is spread, in m and m/s. */
  private static final double KINK_SPREAD = 0.2;

  private static final double OPTIMISM_WEIGHT = 5;

  private final boolean tempered;
  private final boolean reachesTarget;
  private final Encoding encoding;

  EquationLoss(Problem problem, Game game, TrainingSettings.Loss loss, boolean tempered) {
    super(problem, game);
    this.tempered = tempered;
    boolean naive = game == Game.NAIVE;
    reachesTarget = !naive && loss == TrainingSettings.Loss.REACH_AVOID;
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
    for (int i = 0; tempered && i < example.state.length; i++) {
      example.answer.gradient[i] +=
          encoding.boundarySlope(problem, example.state, i, KINK_SPREAD)
              - encoding.boundarySlope(problem, example.state, i, Encoding.SLOPE_STEP);
    }
    double rate = bestRate(example);
    double reach = reachesTarget ? Math.max(problem.target(example.state) - value, rate) : rate;
    double residual = Math.min(problem.constraint(example.state) - value, reach);
    double slope = residual >= 0 ? 1 : tempered ? -OPTIMISM_WEIGHT : -1;
    if (residual == rate) {
      addLossByRate(example, slope);
    } else {
      example.lossBy.value -= slope;
    }
    return slope * residual;
  }
}
