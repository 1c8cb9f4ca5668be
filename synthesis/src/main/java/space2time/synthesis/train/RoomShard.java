package space2time.synthesis.train;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import space2time.filter.room.AxisGame;
import space2time.filter.room.AxisState;
import space2time.filter.room.Hold;
import space2time.filter.room.Queries;
import space2time.filter.room.RoomNetwork;
import space2time.filter.room.RoomProblem;
import space2time.filter.room.RoomValues;
import space2time.synthesis.QuerySampler;

/**
 * A room network's part of a batch. The loss is the square of the output's error, and optimism
 * costs more.
 *
 * <p>Without a grid, the target is the Hamilton-Jacobi equation stepped over a short time, with the
 * network's own answer at its end: S(x) = min over u of max(peak on the way, travel + S(x')).
 */
final class RoomShard implements BatchPart {
  private static final int BLOCK = Backpropagation.BLOCK;
  private static final double OPTIMISM_WEIGHT = 2;

  /** An error in speed only moves the speed limit. */
  private static final double SPEED_WEIGHT = 0.3;

  private static final double SUBSTEP_S = 0.04;
  private static final int SUBSTEPS = 6;

  private final RoomProblem problem;
  private final @Nullable RoomValues teacher;
  private final QuerySampler sampler;
  private final Backpropagation network;
  private final Weights gradient;
  private final Hold[] substeps = new Hold[AxisGame.DIRECTIONS];
  private final Queries queries = new Queries(BLOCK);
  private final Queries successors = new Queries(BLOCK);
  private final AxisState[] states = new AxisState[BLOCK];
  private final AxisState next = new AxisState();
  private final double[] peaks = new double[BLOCK];

  RoomShard(
      RoomProblem problem, @Nullable RoomValues teacher, Weights weights, float[][] transposed) {
    this.problem = problem;
    this.teacher = teacher == null ? null : teacher.fork();
    sampler = new QuerySampler(problem);
    network = new Backpropagation(weights, transposed);
    gradient = weights.blank();
    Arrays.setAll(substeps, direction -> new Hold(problem.game(direction), SUBSTEP_S));
    Arrays.setAll(states, i -> new AxisState());
  }

  @Override
  public Weights gradient() {
    return gradient;
  }

  @Override
  public double run(SplittableRandom random, double progress) {
    gradient.arrays().forEach(array -> Arrays.fill(array, 0));
    double loss = 0;
    for (int block = 0; block < EXAMPLES / BLOCK; block++) {
      draw(random);
      if (teacher != null) {
        teacher.answer(queries);
      } else {
        answerByEquation();
      }
      evaluate(queries);
      for (int i = 0; i < BLOCK; i++) {
        double target = RoomNetwork.toOutput(queries.answer(i));
        // Every negative output stands for 0, so the network may put the kink where it belongs.
        double error =
            queries.answer(i) < 1e-4 && network.output[i] < 0 ? 0 : network.output[i] - target;
        double weight =
            (Queries.asksSpeed(queries.kind(i)) ? SPEED_WEIGHT : 1)
                * (error < 0 ? OPTIMISM_WEIGHT : 1);
        network.lossByOutput[i] = (float) (weight * error);
        loss += weight * error * error / 2;
      }
      network.addOutputGradient(gradient);
    }
    return loss;
  }

  private void draw(SplittableRandom random) {
    queries.clear();
    for (AxisState state : states) {
      int kind = QuerySampler.kind(random);
      if (random.nextInt(5) == 0) {
        sampler.anywhere(kind, random, state);
      } else {
        sampler.inFlight(kind, random, state);
      }
      AxisGame game = problem.game(kind % AxisGame.DIRECTIONS);
      state.speedMps = Math.min(state.speedMps, game.speedMaxMps());
      queries.add(game, Queries.asksSpeed(kind), state);
    }
  }

  /** Best play is at one of the command's bounds. */
  private void answerByEquation() {
    for (int bound = 0; bound < 2; bound++) {
      successors.clear();
      for (int i = 0; i < BLOCK; i++) {
        AxisGame game = problem.game(queries.kind(i) % AxisGame.DIRECTIONS);
        boolean speed = Queries.asksSpeed(queries.kind(i));
        next.set(states[i]);
        peaks[i] = 0;
        for (int step = 0; step < SUBSTEPS; step++) {
          substeps[game.direction()].play(next, bound == 0 ? game.brake() : game.push(), next);
          peaks[i] = Math.max(peaks[i], speed ? next.speedMps : next.travelM);
        }
        successors.add(game, speed, next);
      }
      evaluate(successors);
      for (int i = 0; i < BLOCK; i++) {
        successors.setAnswer(i, RoomNetwork.toAnswer(network.output[i]));
        float answer = (float) Math.max(peaks[i], successors.result(i));
        queries.setAnswer(i, bound == 0 ? answer : Math.min(answer, queries.answer(i)));
      }
    }
  }

  private void evaluate(Queries batch) {
    for (int i = 0; i < BLOCK; i++) {
      RoomNetwork.encode(batch, i, network.input, i * Weights.INPUT_ROWS);
    }
    network.evaluateOutput();
  }
}
