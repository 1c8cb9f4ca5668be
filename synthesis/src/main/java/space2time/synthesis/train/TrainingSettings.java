package space2time.synthesis.train;

import java.util.List;
import space2time.filter.config.Key;
import space2time.filter.config.Settings;

/** The size of a network and how long it learns: a site's {@code [train]} table. */
public record TrainingSettings(
    int width,
    int layers,
    int steps,
    double learningRate,
    int examples,
    Loss loss,
    boolean tempered,
    int seed) {
  /** The paper's two self-supervised losses. */
  public enum Loss {
    /** The drone need only pass through the target set. */
    REACH_AVOID,
    /** The target set is taken to be control invariant, so the drone must end in it. */
    CONTROL_INVARIANT
  }

  private static final Key<Integer> WIDTH =
      Key.integer("train.width", 96, 32, 1024, "Units in a hidden layer: a multiple of 32.");
  private static final Key<Integer> LAYERS = Key.integer("train.layers", 3, 1, 8, "Hidden layers.");
  private static final Key<Integer> STEPS =
      Key.integer("train.steps", 60_000, 1, 100_000_000, "Steps of 1024 examples each.");
  private static final Key<Double> LEARNING_RATE =
      Key.number(
          "train.learning_rate",
          0.003,
          1e-6,
          0.1,
          "The peak learning rate. It falls to 0 in a line.");
  private static final Key<Integer> EXAMPLES =
      Key.integer(
          "train.examples",
          4_000_000,
          1000,
          50_000_000,
          "Training examples drawn from the grid. Each takes up to 64 bytes.");
  private static final Key<Loss> LOSS =
      Key.choice("train.loss", Loss.REACH_AVOID, "The loss of self-supervised training.");
  private static final Key<Boolean> TEMPERED =
      Key.flag(
          "train.tempered",
          true,
          "Self-supervised training spreads the boundary's kinks and weighs optimism more. False is the paper's loss to the letter.");
  private static final Key<Integer> SEED =
      Key.integer(
          "train.seed", 1, 0, Integer.MAX_VALUE, "Seeds the first weights and the examples.");

  /** The trainer's keys. */
  public static final List<Key<?>> KEYS =
      List.of(WIDTH, LAYERS, STEPS, LEARNING_RATE, EXAMPLES, LOSS, TEMPERED, SEED);

  /** Reads the {@code [train]} table of a room, whose game needs a far smaller network. */
  static TrainingSettings ofRoom(Settings settings) {
    return of(
        settings.withDefaults(
            List.of(
                "train.width=32",
                "train.layers=2",
                "train.steps=20000",
                "train.learning_rate=0.005")));
  }

  /** Reads the {@code [train]} table. */
  public static TrainingSettings of(Settings settings) {
    if (settings.get(WIDTH) % Matrices.COLUMN_UNIT != 0) {
      throw settings.reject(WIDTH, "must be a multiple of " + Matrices.COLUMN_UNIT);
    }
    return new TrainingSettings(
        settings.get(WIDTH),
        settings.get(LAYERS),
        settings.get(STEPS),
        settings.get(LEARNING_RATE),
        settings.get(EXAMPLES),
        settings.get(LOSS),
        settings.get(TEMPERED),
        settings.get(SEED));
  }

  /** What decides any run, in words. */
  String describe() {
    return "%s layers of %s, %s steps from a learning rate of %s, seed %s"
        .formatted(layers, width, steps, learningRate, seed);
  }
}
