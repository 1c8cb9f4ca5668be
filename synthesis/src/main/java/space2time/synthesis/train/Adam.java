package space2time.synthesis.train;

import java.util.List;

/** Adam's running mean and mean square of one array's gradient. */
final class Adam implements Optimizer {
  static final float MEAN_DECAY = 0.95f;
  static final float SQUARE_DECAY = 0.99f;

  /** No entry moves by more than this many learning rates in a step. */
  private static final float LARGEST_MOVE = 2;

  private final float[] mean;
  private final float[] meanSquare;
  private final float[] move;

  Adam(int size) {
    mean = new float[size];
    meanSquare = new float[size];
    move = new float[size];
  }

  @Override
  public float[] direction(float[] gradient, int step) {
    float correction =
        (float)
            (Math.sqrt(1 - StrictMath.pow(SQUARE_DECAY, step + 1))
                / (1 - StrictMath.pow(MEAN_DECAY, step + 1)));
    for (int i = 0; i < mean.length; i++) {
      mean[i] = MEAN_DECAY * mean[i] + (1 - MEAN_DECAY) * gradient[i];
    }
    for (int i = 0; i < mean.length; i++) {
      meanSquare[i] =
          SQUARE_DECAY * meanSquare[i] + (1 - SQUARE_DECAY) * gradient[i] * gradient[i] + 1e-20f;
    }
    for (int i = 0; i < mean.length; i++) {
      move[i] = correction * mean[i] / (float) Math.sqrt(meanSquare[i]);
    }
    for (int i = 0; i < mean.length; i++) {
      move[i] = Math.max(-LARGEST_MOVE, Math.min(LARGEST_MOVE, move[i]));
    }
    return move;
  }

  @Override
  public List<float[]> state() {
    return List.of(mean, meanSquare);
  }

  /** The running mean, which {@link Soap} carries into each new basis. */
  float[] mean() {
    return mean;
  }
}
