package space2time.synthesis.train;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import space2time.filter.Encoding;
import space2time.filter.Game;
import space2time.filter.GridValue;
import space2time.filter.GridValue.Member;
import space2time.filter.ValueSample;
import space2time.synthesis.StateSampler;

/**
 * Learning from a solved grid. A small error in V is not yet safety, so the loss has three parts,
 * each in metres:
 *
 * <ul>
 *   <li>the error in V, where optimism costs more than pessimism;
 *   <li>the error in each derivative, times how far that state moves in a short time;
 *   <li>near the margin, how far the network's own V must fall under best play, which is what makes
 *       the filter's QP infeasible.
 * </ul>
 */
final class GridLoss extends TrainingLoss {
  private static final double OPTIMISM_WEIGHT = 3;
  private static final double GRADIENT_TIME_S = 0.06;
  private static final double FALL_TIME_S = 0.12;

  /** Beyond this, an error costs in proportion to its size and no longer to its square. */
  private static final double KNEE_M = 0.02;

  /** The values between which a filter holds its margin. */
  private static final double BAND_LOW_M = -0.05;

  private static final double BAND_HIGH_M = 0.35;

  private final ExamplePool pool;
  private final Encoding encoding;
  private final double[] travel;

  GridLoss(GridValue grid, ExamplePool pool) {
    super(grid.problem(), grid.game());
    this.pool = pool;
    List<Member> members = grid.members();
    encoding =
        encode(
            Encoding.Form.VANILLA,
            game == Game.NAIVE ? 2 * problem.horizonS() : problem.windMax(),
            1,
            members.get(0).parameter(),
            members.get(members.size() - 1).parameter());
    travel = typicalTravel();
  }

  @Override
  Encoding encoding() {
    return encoding;
  }

  @Override
  void pose(SplittableRandom random, double progress, Example example) {
    pool.pick(random, example);
  }

  @Override
  double mark(Example example) {
    ValueSample answer = example.answer;
    ValueSample truth = example.truth;
    ValueSample lossBy = example.lossBy;
    double error = answer.value - truth.value;
    boolean nearEdge = answer.value > BAND_LOW_M && truth.value < BAND_HIGH_M;
    double loss;
    if (nearEdge && error > 0) {
      loss = OPTIMISM_WEIGHT * error * error / 2;
      lossBy.value += OPTIMISM_WEIGHT * error;
    } else {
      loss = huber(error);
      lossBy.value += huberSlope(error);
    }
    double tauError = GRADIENT_TIME_S * (answer.perTau - truth.perTau);
    loss += huber(tauError);
    lossBy.perTau += GRADIENT_TIME_S * huberSlope(tauError);
    for (int i = 0; i < travel.length; i++) {
      double gradientError = travel[i] * (answer.gradient[i] - truth.gradient[i]);
      loss += huber(gradientError);
      lossBy.gradient[i] += travel[i] * huberSlope(gradientError);
    }
    // Inside its target set, the paper's game lets V fall.
    if (game != Game.PAPER && answer.value > BAND_LOW_M && answer.value < BAND_HIGH_M) {
      double fall = FALL_TIME_S * Math.min(0, bestRate(example));
      loss += fall * fall / 2;
      addLossByRate(example, FALL_TIME_S * fall);
    }
    return loss;
  }

  /**
   * How far each state moves in {@link #GRADIENT_TIME_S} at full command, as a root mean square.
   */
  private double[] typicalTravel() {
    int draws = 1000;
    SplittableRandom random = new SplittableRandom(0);
    StateSampler sampler = new StateSampler(problem, random);
    Example example = new Example(problem.dynamics(), 1);
    double[] meanSquare = new double[example.state.length];
    for (int draw = 0; draw < draws; draw++) {
      sampler.reachable(example.state);
      double[] gradient = random.doubles(meanSquare.length, -1, 1).toArray();
      Hamiltonian.evaluate(problem, example.state, gradient, example.windBounds, example.velocity);
      for (int i = 0; i < meanSquare.length; i++) {
        meanSquare[i] += example.velocity[i] * example.velocity[i] / draws;
      }
    }
    return Arrays.stream(meanSquare).map(square -> GRADIENT_TIME_S * Math.sqrt(square)).toArray();
  }

  private static double huber(double error) {
    double slope = huberSlope(error);
    return slope * (error - slope / 2);
  }

  private static double huberSlope(double error) {
    return error > KNEE_M ? KNEE_M : error < -KNEE_M ? -KNEE_M : error;
  }
}
