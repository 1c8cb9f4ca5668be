package space2time.synthesis.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import space2time.filter.Game;
import space2time.filter.GridValue;
import space2time.filter.GridValue.Member;
import space2time.filter.Method;
import space2time.filter.NetworkFile;
import space2time.filter.Problem;
import space2time.filter.Site;
import space2time.filter.ValueFunction;
import space2time.filter.ValueSample;
import space2time.filter.config.BadInputException;
import space2time.filter.site.Progress;
import space2time.synthesis.Rooms;
import space2time.synthesis.StateSampler;
import space2time.synthesis.solver.GridCache;
import space2time.synthesis.solver.GridPlan;
import space2time.synthesis.solver.GridSolver;
import space2time.synthesis.verify.Optimism;

class TrainerTest {
  @TempDir Path directory;

  private static Site site(int steps, String loss) {
    return Rooms.empty(
        "train.width=32",
        "train.layers=2",
        "train.examples=50000",
        "train.learning_rate=0.01",
        "train.steps=" + steps,
        "train.loss=" + loss);
  }

  @Test
  void learnsAGrid() {
    Site site = site(1000, "reach-avoid");
    NetworkFile network =
        Trainer.taught(site, Method.ADAPTIVE, Progress.SILENT).run(null, Progress.SILENT);
    GridValue grid = GridCache.get(GridPlan.whole(site, Game.ADAPTIVE), Progress.SILENT);
    assertThat(Optimism.measure(Method.ADAPTIVE, network.open(), grid, 4000, 1).rms())
        .isLessThan(0.035);
  }

  /** The mean error over free states. In the paper's game it grows with tau, so tau is short. */
  private static double meanError(ValueFunction values, GridValue grid) {
    Problem problem = grid.problem();
    double[] parameters = new double[4];
    Arrays.fill(parameters, grid.roundUp(0.4));
    double tauS = grid.game() == Game.NAIVE ? problem.horizonS() : 1 / 3.0;
    double[] state = new double[4];
    ValueSample ours = new ValueSample(problem.dynamics());
    ValueSample truth = new ValueSample(problem.dynamics());
    SplittableRandom random = new SplittableRandom(1);
    double sum = 0;
    for (int i = 0; i < 1000; i++) {
      do {
        StateSampler.anywhere(problem, random, state);
      } while (problem.constraint(state) <= 0);
      values.evaluate(state, parameters, tauS, ours);
      grid.evaluate(state, parameters, tauS, truth);
      sum += Math.abs(ours.value - truth.value);
    }
    return sum / 1000;
  }

  /** The control-invariant loss has its own solution: an avoid game that ends in the target. */
  private static GridValue endingInTarget(GridPlan plan) {
    GridSolver solver = new GridSolver(plan.layout());
    solver.startAtBoundary(true);
    short[] end = solver.snapshot();
    solver.startAt(end);
    solver.advance(0, 1 / 3.0, tauS -> 0.4 - 0.4 * tauS, stepS -> {});
    Member member = new Member(0.4, 1 / 3.0, new short[][] {end, solver.snapshot()});
    return new GridValue(plan.layout(), Game.PAPER, List.of(member), 0);
  }

  @ParameterizedTest
  @CsvSource({"PAPER, reach-avoid", "PAPER, control-invariant", "NAIVE, reach-avoid"})
  void selfSupervisedTrainingNearsTheGridWithoutSeeingIt(Method method, String loss) {
    Site site = site(1000, loss);
    GridPlan plan = GridPlan.whole(site, method.game());
    GridValue grid =
        loss.equals("reach-avoid") ? GridCache.get(plan, Progress.SILENT) : endingInTarget(plan);
    NetworkFile untrained =
        Trainer.selfSupervised(site(1, loss), method).run(null, Progress.SILENT);
    NetworkFile trained = Trainer.selfSupervised(site, method).run(null, Progress.SILENT);
    assertThat(meanError(trained.open(), grid)).isLessThan(0.6 * meanError(untrained.open(), grid));
  }

  @Test
  void selfSupervisedValueIsExactAtTheBoundary() {
    Site site = site(5, "reach-avoid");
    NetworkFile network = Trainer.selfSupervised(site, Method.PAPER).run(null, Progress.SILENT);
    double[] state = new double[4];
    ValueSample sample = new ValueSample(site.problem().dynamics());
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 100; i++) {
      StateSampler.anywhere(site.problem(), random, state);
      network.open().evaluate(state, random.doubles(4, 0.4, 1.5).toArray(), 0, sample);
      assertThat(sample.value)
          .isEqualTo(Math.min(site.problem().constraint(state), site.problem().target(state)));
    }
  }

  @Test
  void anInterruptedRunEndsWithTheSameBytes() {
    Site site = site(1100, "reach-avoid");
    Path checkpoint = directory.resolve("interrupted");
    Progress interrupt =
        (task, fraction) -> {
          if (fraction > 0.95) {
            throw new CancellationException();
          }
        };
    assertThatThrownBy(() -> Trainer.selfSupervised(site, Method.PAPER).run(checkpoint, interrupt))
        .isInstanceOf(CancellationException.class);
    NetworkFile resumed =
        Trainer.selfSupervised(site, Method.PAPER)
            .run(checkpoint, (task, fraction) -> assertThat(fraction).isGreaterThan(0.9));
    NetworkFile whole = Trainer.selfSupervised(site, Method.PAPER).run(null, Progress.SILENT);
    assertThat(resumed.toBytes()).isEqualTo(whole.toBytes());
  }

  @Test
  void leavesAForeignOrCutCheckpointAlone() throws IOException {
    Path checkpoint = directory.resolve("c");
    Trainer.selfSupervised(site(1, "reach-avoid"), Method.PAPER).run(checkpoint, Progress.SILENT);
    byte[] bytes = Files.readAllBytes(checkpoint);
    for (int length : new int[] {bytes.length, bytes.length - 1, 300, 7, 0}) {
      Files.write(checkpoint, Arrays.copyOf(bytes, length));
      Site site = site(length == bytes.length ? 2 : 1, "reach-avoid");
      assertThatThrownBy(
              () -> Trainer.selfSupervised(site, Method.PAPER).run(checkpoint, Progress.SILENT))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll(checkpoint.toString(), "--restart");
      assertThat(checkpoint).hasSize(length);
    }
  }

  @Test
  void explainsAnEmptySafeSetBeforeTraining() {
    Site shaft = Rooms.empty("arena.x_m=[1.38,1.62]", "grid.nodes=[15,11,9,9]");
    assertThatThrownBy(() -> Trainer.taught(shaft, Method.ADAPTIVE, Progress.SILENT))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("safe set is empty", "adaptive.margin");
  }
}
