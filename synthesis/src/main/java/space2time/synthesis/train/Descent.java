package space2time.synthesis.train;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import space2time.filter.config.BadInputException;
import space2time.filter.network.SineNetwork;
import space2time.filter.site.Progress;

/**
 * Gradient descent on one network, on up to four cores. The weights depend on the loss and the
 * settings alone: not on the machine, nor on interruptions.
 */
final class Descent {
  private static final int SHARDS = 4;
  private static final int WARM_UP_STEPS = 200;
  private static final int STEPS_PER_CHECKPOINT = 1000;
  private static final String TASK = "training";

  private final TrainingSettings settings;
  private final Weights weights;
  private final float[][] transposed;
  private final BatchPart[] shards = new BatchPart[SHARDS];
  private final List<Optimizer> optimizers = new ArrayList<>();
  private final float[] recentLoss = new float[1];

  /** {@code parts} makes a core's worker from the weights and their transposes. */
  Descent(int inputs, TrainingSettings settings, BiFunction<Weights, float[][], BatchPart> parts) {
    this.settings = settings;
    weights = new Weights(inputs, settings.width(), settings.layers());
    weights.randomize(new SplittableRandom(settings.seed()));
    transposed = weights.blank().matrices;
    Arrays.setAll(shards, i -> parts.apply(weights, transposed));
    for (float[] array : weights.arrays()) {
      int layer = optimizers.size();
      optimizers.add(
          layer < settings.layers()
              ? new Soap(weights.rows(layer), weights.width)
              : new Adam(array.length));
    }
  }

  /**
   * Takes every step that is left.
   *
   * @param checkpointFile where progress is kept and taken up again, or null for neither
   * @param identity all that decides the run
   */
  SineNetwork run(@Nullable Path checkpointFile, String identity, Progress progress) {
    List<float[]> state = new ArrayList<>(weights.arrays());
    optimizers.forEach(optimizer -> state.addAll(optimizer.state()));
    state.add(recentLoss);
    Checkpoint checkpoint =
        checkpointFile == null ? null : new Checkpoint(checkpointFile, identity, state);
    for (int step = checkpoint == null ? 0 : checkpoint.restore();
        step < settings.steps();
        step++) {
      progress.report(TASK, (double) step / settings.steps());
      takeStep(step);
      if (checkpoint != null && (step + 1) % STEPS_PER_CHECKPOINT == 0) {
        checkpoint.save(step + 1);
      }
    }
    progress.report(TASK, 1);
    return weights.toNetwork();
  }

  /** What a network's file says of its training. */
  Map<String, String> notes(String description) {
    return Map.of(
        "training", description, "loss", String.format(Locale.ROOT, "%.3e", recentLoss[0]));
  }

  private void takeStep(int step) {
    weights.transposeInto(transposed);
    double progress = (step + 1.0) / settings.steps();
    long firstSeed = ((long) settings.seed() << 32) + (step + 1L) * SHARDS;
    double[] losses =
        IntStream.range(0, SHARDS)
            .parallel()
            .mapToDouble(i -> shards[i].run(new SplittableRandom(firstSeed + i), progress))
            .toArray();
    double loss = Arrays.stream(losses).sum() / (SHARDS * BatchPart.EXAMPLES);
    if (!Double.isFinite(loss)) {
      throw new BadInputException(
          "training diverged at step " + step + ". Lower train.learning_rate");
    }
    recentLoss[0] += (float) (loss - recentLoss[0]) / Math.min(step + 1, 200);
    double share = Math.min((step + 1.0) / WARM_UP_STEPS, 1 - (double) step / settings.steps());
    IntStream.range(0, optimizers.size())
        .parallel()
        .forEach(array -> update(array, step, (float) (settings.learningRate() * share)));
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
