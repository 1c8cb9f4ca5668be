package space2time.filter.network;

import org.jspecify.annotations.Nullable;

/** Computes a network's output and its gradient by the input. One thread uses an instance. */
public interface NetworkEvaluator extends AutoCloseable {
  /**
   * Evaluates one point without allocating.
   *
   * @param gradient receives the output's derivative by each input
   * @return the output
   */
  float evaluate(float[] input, float[] gradient);

  /**
   * Evaluates {@code count} points. Inputs and gradients lie one point after another.
   *
   * @param gradients null if only values are wanted, which halves the CPU's work
   */
  void evaluateBatch(int count, float[] inputs, float[] values, float @Nullable [] gradients);

  /** A batch of values alone, for which a GPU has only the time budget of a single point. */
  default void evaluateInTick(int count, float[] inputs, float[] values) {
    evaluateBatch(count, inputs, values, null);
  }

  /**
   * The back end that gave the latest answer, never {@code AUTO}. A GPU that errs or stalls turns
   * into {@code SIMD} within that call, for good.
   */
  Backend backend();

  /** Why the GPU was given up, or null if none was. Any thread may ask. */
  default @Nullable String fallbackReason() {
    return null;
  }

  @Override
  void close();
}
