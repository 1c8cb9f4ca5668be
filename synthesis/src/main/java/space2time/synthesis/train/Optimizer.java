package space2time.synthesis.train;

import java.util.List;

/** Turns one array's gradients into steps. */
interface Optimizer {
  /** What to subtract from the array, per unit of learning rate. Valid until the next call. */
  float[] direction(float[] gradient, int step);

  /** The live arrays that a checkpoint must keep. */
  List<float[]> state();
}
