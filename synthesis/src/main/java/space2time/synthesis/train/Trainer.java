package space2time.synthesis.train;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import space2time.filter.Game;
import space2time.filter.GridValue;
import space2time.filter.Method;
import space2time.filter.NetworkFile;
import space2time.filter.Site;
import space2time.filter.config.BadInputException;
import space2time.filter.config.Key;
import space2time.filter.site.Progress;
import space2time.synthesis.solver.Authority;
import space2time.synthesis.solver.GridCache;
import space2time.synthesis.solver.GridPlan;
import space2time.synthesis.verify.SafeSet;

/**
 * Trains one network on up to four cores. The weights depend on the problem and the recipe alone:
 * not on the machine, nor on interruptions.
 */
public final class Trainer {
  private static final int SHARDS = 4;
  private static final int WARM_UP_STEPS = 200;
  private static final int STEPS_PER_CHECKPOINT = 1000;
  private static final String TASK = "training";

  private final Lesson lesson;
  private final Recipe recipe;
  private final String source;
  private final Weights weights;
  private final float[][] transposed;
  private final Shard[] shards = new Shard[SHARDS];
  private final List<Optimizer> optimizers = new ArrayList<>();
  private final float[] recentLoss = new float[1];

  private Trainer(Lesson lesson, Recipe recipe, String source) {
    this.lesson = lesson;
    this.recipe = recipe;
    this.source = source;
    weights = new Weights(lesson.encoding().center().length, recipe.width(), recipe.layers());
    weights.randomize(new SplittableRandom(recipe.seed()));
    transposed = weights.blank().matrices;
    Arrays.setAll(shards, i -> new Shard(lesson, weights, transposed));
    for (float[] array : weights.arrays()) {
      int layer = optimizers.size();
      optimizers.add(
          layer < recipe.layers()
              ? new Soap(weights.rows(layer), weights.width)
              : new Adam(array.length));
    }
  }

  /**
   * A trainer that learns from the site's grid. It solves the grid and draws its examples now. The
   * members that flights use come first, so that an empty safe set shows early.
   */
  public static Trainer taught(Site site, Method method, Progress progress) {
    Recipe recipe = Recipe.of(site.settings());
    GridPlan whole = GridPlan.whole(site, method.game());
    SafeSet.require(site, method, GridCache.get(GridPlan.forFlight(site, method), progress));
    GridValue grid = GridCache.get(whole, progress);
    double usual = grid.roundUp(site.tuning(method).rateFloor());
    ExamplePool pool = new ExamplePool(grid, usual, recipe.examples(), recipe.seed(), progress);
    String source =
        "taught by %s queries of a grid of %s nodes, %s members and %s slices, mostly at %s"
            .formatted(
                recipe.examples(),
                Arrays.toString(grid.layout().nodes()),
                grid.members().size(),
                grid.members().get(0).slices().length,
                usual);
    return new Trainer(new GridLesson(grid, pool), recipe, source);
  }

  /** A trainer that learns from the Hamilton-Jacobi equation alone, as the paper's does. */
  public static Trainer selfSupervised(Site site, Method method) {
    if (method.game() == Game.ADAPTIVE) {
      throw new BadInputException(
          "the adaptive game ends in a solved kernel, so a grid must teach it. Leave out"
              + " --self-supervised, or use --method paper or naive");
    }
    Authority.require(site);
    Recipe recipe = Recipe.of(site.settings());
    Lesson lesson =
        new EquationLesson(site.problem(), method.game(), recipe.loss(), recipe.tempered());
    return new Trainer(
        lesson,
        recipe,
        "self-supervised, " + Key.label(recipe.loss()) + (recipe.tempered() ? ", tempered" : ""));
  }

  /**
   * Takes every step that is left.
   *
   * @param checkpointFile where progress is kept and taken up again, or null for neither
   */
  public NetworkFile run(@Nullable Path checkpointFile, Progress progress) {
    List<float[]> state = new ArrayList<>(weights.arrays());
    optimizers.forEach(optimizer -> state.addAll(optimizer.state()));
    state.add(recentLoss);
    String description = source + "; " + recipe.describe();
    Checkpoint checkpoint =
        checkpointFile == null
            ? null
            : new Checkpoint(
                checkpointFile, lesson.problem.toToml() + lesson.game + description, state);
    for (int step = checkpoint == null ? 0 : checkpoint.restore(); step < recipe.steps(); step++) {
      progress.report(TASK, (double) step / recipe.steps());
      takeStep(step);
      if (checkpoint != null && (step + 1) % STEPS_PER_CHECKPOINT == 0) {
        checkpoint.save(step + 1);
      }
    }
    progress.report(TASK, 1);
    return new NetworkFile(
        lesson.problem,
        lesson.game,
        lesson.encoding(),
        weights.toNetwork(),
        0,
        Map.of("training", description, "loss", String.format(Locale.ROOT, "%.3e", recentLoss[0])));
  }

  private void takeStep(int step) {
    weights.transposeInto(transposed);
    double progress = (step + 1.0) / recipe.steps();
    long firstSeed = ((long) recipe.seed() << 32) + (step + 1L) * SHARDS;
    double[] losses =
        IntStream.range(0, SHARDS)
            .parallel()
            .mapToDouble(i -> shards[i].run(new SplittableRandom(firstSeed + i), progress))
            .toArray();
    double loss = Arrays.stream(losses).sum() / (SHARDS * Shard.EXAMPLES);
    if (!Double.isFinite(loss)) {
      throw new BadInputException(
          "training diverged at step " + step + ". Lower train.learning_rate");
    }
    recentLoss[0] += (float) (loss - recentLoss[0]) / Math.min(step + 1, 200);
    double share = Math.min((step + 1.0) / WARM_UP_STEPS, 1 - (double) step / recipe.steps());
    IntStream.range(0, optimizers.size())
        .parallel()
        .forEach(array -> update(array, step, (float) (recipe.learningRate() * share)));
  }

  private void update(int array, int step, float learningRate) {
    float[] sum = shards[0].gradient().arrays().get(array);
    for (int shard = 1; shard < SHARDS; shard++) {
      addScaled(shards[shard].gradient().arrays().get(array), 1, sum);
    }
    addScaled(
        optimizers.get(array).direction(sum, step), -learningRate, weights.arrays().get(array));
  }

  private static void addScaled(float[] addend, float factor, float[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * addend[i];
    }
  }
}
