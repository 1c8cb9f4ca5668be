package space2time.synthesis.train;

import java.util.SplittableRandom;

/** One core's part of a batch. */
interface BatchPart {
  int EXAMPLES = 4 * Backpropagation.BLOCK;

  /**
   * Works through fresh examples, with {@code progress} of the training done, and gives their
   * summed loss.
   */
  double run(SplittableRandom random, double progress);

  /** The sum over the examples of the last {@link #run}. */
  Weights gradient();
}
