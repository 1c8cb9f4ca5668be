package space2time.synthesis.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import space2time.filter.Game;
import space2time.filter.GridValue;
import space2time.filter.Site;
import space2time.filter.site.Progress;
import space2time.synthesis.Rooms;
import space2time.synthesis.solver.Ensembles;
import space2time.synthesis.solver.GridPlan;

class ShardTest {
  static Stream<TrainingLoss> lessons() {
    Site site = Rooms.empty("grid.nodes=[15,11,9,9]");
    GridValue grid = Ensembles.solve(GridPlan.whole(site, Game.ADAPTIVE), Progress.SILENT);
    return Stream.of(
        new GridLoss(grid, new ExamplePool(grid, 1.5, 1000, 1, Progress.SILENT)),
        new EquationLoss(site.problem(), Game.PAPER, TrainingSettings.Loss.REACH_AVOID, true),
        new EquationLoss(
            site.problem(), Game.PAPER, TrainingSettings.Loss.CONTROL_INVARIANT, false),
        new EquationLoss(site.problem(), Game.NAIVE, TrainingSettings.Loss.REACH_AVOID, true));
  }

  private static double loss(Shard shard, Weights weights, float[][] transposed) {
    weights.transposeInto(transposed);
    return shard.run(new SplittableRandom(7), 1);
  }

  @ParameterizedTest
  @MethodSource("lessons")
  void gradientOfEachArrayMatchesFiniteDifferences(TrainingLoss objective) {
    Weights weights = new Weights(objective.encoding().center().length, 32, 3);
    weights.randomize(new SplittableRandom(1));
    // Away from V = boundary, where the residual's size has its kink.
    weights.readoutBias[0] = 0.2f;
    float[][] transposed = weights.blank().matrices;
    Shard shard = new Shard(objective, weights, transposed);
    for (int array = 0; array < weights.arrays().size(); array++) {
      loss(shard, weights, transposed);
      float[] gradient = shard.gradient().arrays().get(array).clone();
      double square = 0;
      for (float slope : gradient) {
        square += slope * slope;
      }
      double length = Math.sqrt(square);
      float[] live = weights.arrays().get(array);
      float[] start = live.clone();
      double[] losses = new double[2];
      for (int side = 0; side < 2; side++) {
        for (int i = 0; i < live.length; i++) {
          live[i] = (float) (start[i] + (2 * side - 1) * 1e-4 * gradient[i] / length);
        }
        losses[side] = loss(shard, weights, transposed);
      }
      System.arraycopy(start, 0, live, 0, live.length);
      assertThat((losses[1] - losses[0]) / 2e-4)
          .as("array %d", array)
          .isCloseTo(length, withinPercentage(3));
    }
  }
}
