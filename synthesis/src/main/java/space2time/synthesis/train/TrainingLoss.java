package space2time.synthesis.train;

import java.util.SplittableRandom;
import space2time.filter.Encoding;
import space2time.filter.Game;
import space2time.filter.Problem;

/** What a network is asked, and how its answers are marked. Any thread may call it. */
abstract class TrainingLoss {
  /** A unit of input spans this much position, which sets how fine the first layer starts. */
  private static final double POSITION_SCALE_M = 0.6;

  final Problem problem;
  final Game game;

  TrainingLoss(Problem problem, Game game) {
    this.problem = problem;
    this.game = game;
  }

  abstract Encoding encoding();

  /** Draws a query, with {@code progress} of the training done. */
  abstract void pose(SplittableRandom random, double progress, Example example);

  /** The loss of the example's answer. Adds its derivatives to {@link Example#lossBy}. */
  abstract double mark(Example example);

  /**
   * How fast V changes under best play, {@code H - dV/dtau}. The true V never lets it fall below 0.
   */
  final double bestRate(Example example) {
    for (int i = 0; i < example.windBounds.length; i++) {
      double parameter = example.parameters[i % example.parameters.length];
      example.windBounds[i] =
          game == Game.NAIVE ? parameter : problem.windBound(parameter, example.tauS);
    }
    return Hamiltonian.evaluate(
            problem, example.state, example.answer.gradient, example.windBounds, example.velocity)
        - example.answer.perTau;
  }

  /** Passes a loss's derivative by {@link #bestRate} on to the answer. */
  static void addLossByRate(Example example, double slope) {
    example.lossBy.perTau -= slope;
    for (int i = 0; i < example.velocity.length; i++) {
      example.lossBy.gradient[i] += slope * example.velocity[i];
    }
  }

  /** An encoding whose inputs are centred on the domain, and on the given ranges. */
  final Encoding encode(
      Encoding.Form form, double clockMax, int parameterCount, double least, double greatest) {
    int states = problem.dynamics().size();
    double[] center = new double[1 + states + parameterCount];
    double[] scale = new double[center.length];
    for (int i = 0; i < center.length; i++) {
      boolean state = i >= 1 && i <= states;
      double low = state ? problem.domainMin(i - 1) : 0;
      double high = state ? problem.domainMax(i - 1) : i == 0 ? clockMax : greatest;
      boolean position = i - 1 == problem.dynamics().px() || i - 1 == problem.dynamics().pz();
      boolean speed = i - 1 == problem.dynamics().vx() || i - 1 == problem.dynamics().vz();
      center[i] = (low + high) / 2;
      scale[i] = position ? POSITION_SCALE_M : Math.max(1e-3, (high - low) / (speed ? 4 : 1));
    }
    boolean slackClock = form == Encoding.Form.VANILLA && game != Game.NAIVE;
    return new Encoding(form, game == Game.PAPER, slackClock, center, scale, 1, 0, least, greatest);
  }
}
