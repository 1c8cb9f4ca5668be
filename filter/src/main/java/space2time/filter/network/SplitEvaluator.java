package space2time.filter.network;

import java.util.Arrays;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Gives each batch to the GPU or to the CPU, whichever was measured to be quicker at its size. */
final class SplitEvaluator implements NetworkEvaluator {
  /** In place of a size from which the GPU wins. */
  static final int NEVER = Integer.MAX_VALUE;

  private static final int TIMED_BATCHES = 9;

  private final NetworkEvaluator cpu;
  private final NetworkEvaluator gpu;
  private final int leastBatch;
  private final boolean ticksOnGpu;

  /**
   * Times both at each power of two, from the largest launch down until the CPU wins.
   *
   * @param tickPoints the most points that a tick asks for at once
   * @param budgetNs ticks stay on the CPU unless the GPU answers that many within this time
   */
  SplitEvaluator(
      NetworkEvaluator cpu,
      NetworkEvaluator gpu,
      int inputs,
      int tickPoints,
      long budgetNs,
      LongSupplier clockNs) {
    this.cpu = cpu;
    this.gpu = gpu;
    float[] points = new float[GpuLayout.MAX_POINTS * inputs];
    float[] values = new float[GpuLayout.MAX_POINTS];
    int least = NEVER;
    for (int count = GpuLayout.MAX_POINTS; count >= 1; count /= 2) {
      if (timesNs(gpu, count, points, values, clockNs)[TIMED_BATCHES / 2]
          >= timesNs(cpu, count, points, values, clockNs)[TIMED_BATCHES / 2]) {
        break;
      }
      least = count;
    }
    leastBatch = least;
    int largest = Math.min(tickPoints, GpuLayout.MAX_POINTS);
    ticksOnGpu =
        largest >= least
            && timesNs(gpu, largest, points, values, clockNs)[TIMED_BATCHES - 2] <= budgetNs;
  }

  private static long[] timesNs(
      NetworkEvaluator evaluator, int count, float[] points, float[] values, LongSupplier clockNs) {
    long[] timesNs = new long[TIMED_BATCHES];
    for (int i = 0; i < timesNs.length; i++) {
      long startNs = clockNs.getAsLong();
      evaluator.evaluateBatch(count, points, values, null);
      timesNs[i] = clockNs.getAsLong() - startNs;
    }
    Arrays.sort(timesNs);
    return timesNs;
  }

  /** The fewest points that go to the GPU, or {@link #NEVER}. */
  int leastBatch() {
    return leastBatch;
  }

  @Override
  public float evaluate(float[] input, float[] gradient) {
    return inTick(1).evaluate(input, gradient);
  }

  @Override
  public void evaluateBatch(
      int count, float[] inputs, float[] values, float @Nullable [] gradients) {
    (count >= leastBatch ? gpu : cpu).evaluateBatch(count, inputs, values, gradients);
  }

  @Override
  public void evaluateInTick(int count, float[] inputs, float[] values) {
    inTick(count).evaluateInTick(count, inputs, values);
  }

  private NetworkEvaluator inTick(int count) {
    return ticksOnGpu && count >= leastBatch ? gpu : cpu;
  }

  /** The GPU's if any tick may go there, so that a journal keeps the answers. */
  @Override
  public Backend backend() {
    return (ticksOnGpu ? gpu : cpu).backend();
  }

  @Override
  public @Nullable String fallbackReason() {
    return gpu.fallbackReason();
  }

  @Override
  public void close() {
    gpu.close();
  }
}
