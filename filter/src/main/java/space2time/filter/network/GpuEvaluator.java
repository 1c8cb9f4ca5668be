package space2time.filter.network;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Evaluates on a GPU until that errs, stalls or returns a non-number, and then on the CPU. */
final class GpuEvaluator implements NetworkEvaluator {
  /** For work outside a tick: building the kernel, the start-up checks, a batch's launch. */
  private static final long PATIENCE_NS = TimeUnit.SECONDS.toNanos(60);

  private static final int CHECK_POINTS = 32;
  private static final int TIMED_QUERIES = 50;

  /** The largest difference from the CPU, as a share of the largest result or of 1. */
  private static final float TOLERANCE = 1e-4f;

  private final Backend backend;
  private final int inputs;
  private final long budgetNs;
  private final NetworkEvaluator cpu;
  private final GpuWorker worker;
  private final float[] oneValue = new float[1];
  private volatile @Nullable String fallbackReason;

  /** Opens the device and compares it with the CPU; {@link #fallbackReason} tells of a failure. */
  GpuEvaluator(SineNetwork network, Backend backend, Supplier<GpuDevice> opener, long budgetNs) {
    this.backend = backend;
    this.budgetNs = budgetNs;
    inputs = network.inputs();
    cpu = new CpuEvaluator(network, WarmUp::current);
    worker = new GpuWorker(inputs, opener);
    fallbackReason = worker.await(PATIENCE_NS);
    if (fallbackReason == null) {
      compareWithCpu();
    }
  }

  String deviceName() {
    return worker.deviceName();
  }

  /** Times single queries, and returns what nine in ten of them stay within. */
  long typicalLatencyNs() {
    long[] timesNs = new long[TIMED_QUERIES];
    float[] point = new float[inputs];
    float[] gradient = new float[inputs];
    for (int i = 0; i < timesNs.length; i++) {
      long startNs = System.nanoTime();
      onGpu(0, 1, point, oneValue, gradient, PATIENCE_NS);
      timesNs[i] = System.nanoTime() - startNs;
    }
    Arrays.sort(timesNs);
    return timesNs[timesNs.length * 9 / 10];
  }

  @Override
  public float evaluate(float[] input, float[] gradient) {
    return onGpu(0, 1, input, oneValue, gradient, budgetNs)
        ? oneValue[0]
        : cpu.evaluate(input, gradient);
  }

  @Override
  public void evaluateBatch(
      int count, float[] points, float[] values, float @Nullable [] gradients) {
    for (int first = 0; first < count; first += GpuLayout.MAX_POINTS) {
      int size = Math.min(GpuLayout.MAX_POINTS, count - first);
      if (!onGpu(first, size, points, values, gradients, PATIENCE_NS)) {
        cpu.evaluateBatch(count, points, values, gradients);
        return;
      }
    }
  }

  @Override
  public void evaluateInTick(int count, float[] points, float[] values) {
    if (count > GpuLayout.MAX_POINTS || !onGpu(0, count, points, values, null, budgetNs)) {
      cpu.evaluateBatch(count, points, values, null);
    }
  }

  @Override
  public Backend backend() {
    return fallbackReason == null ? backend : Backend.SIMD;
  }

  @Override
  public @Nullable String fallbackReason() {
    return fallbackReason;
  }

  @Override
  public void close() {
    giveUp("the evaluator is closed");
    worker.close();
  }

  /** Returns whether the GPU gave the results. A non-number from the caller is not its fault. */
  private boolean onGpu(
      int first,
      int count,
      float[] points,
      float[] values,
      float @Nullable [] gradients,
      long limitNs) {
    if (fallbackReason != null || !finite(points, first * inputs, count * inputs)) {
      return false;
    }
    System.arraycopy(points, first * inputs, worker.points, 0, count * inputs);
    worker.request(count);
    String failure = worker.await(limitNs);
    if (failure == null && !finite(worker.results, 0, count * (1 + inputs))) {
      failure = "the GPU returned a number that is not finite";
    }
    if (failure != null) {
      giveUp(failure);
      return false;
    }
    for (int point = 0; point < count; point++) {
      int at = point * (1 + inputs);
      values[first + point] = worker.results[at];
      if (gradients != null) {
        System.arraycopy(worker.results, at + 1, gradients, (first + point) * inputs, inputs);
      }
    }
    return true;
  }

  private void compareWithCpu() {
    SplittableRandom random = new SplittableRandom(1);
    float[] points = new float[CHECK_POINTS * inputs];
    for (int i = 0; i < points.length; i++) {
      points[i] = (float) random.nextDouble(-1, 1);
    }
    float[][] values = new float[2][CHECK_POINTS];
    float[][] gradients = new float[2][points.length];
    cpu.evaluateBatch(CHECK_POINTS, points, values[0], gradients[0]);
    evaluateBatch(CHECK_POINTS, points, values[1], gradients[1]);
    float difference =
        Math.max(difference(values[0], values[1]), difference(gradients[0], gradients[1]));
    if (!(difference <= TOLERANCE)) {
      giveUp("the GPU's results differ from the CPU's by " + difference + " of their size");
    }
  }

  private void giveUp(String reason) {
    if (fallbackReason == null) {
      fallbackReason = reason;
      worker.stop();
    }
  }

  private static float difference(float[] expected, float[] actual) {
    float size = 1;
    float difference = 0;
    for (int i = 0; i < expected.length; i++) {
      size = Math.max(size, Math.abs(expected[i]));
      difference = Math.max(difference, Math.abs(expected[i] - actual[i]));
    }
    return difference / size;
  }

  private static boolean finite(float[] values, int from, int count) {
    for (int i = from; i < from + count; i++) {
      if (!Float.isFinite(values[i])) {
        return false;
      }
    }
    return true;
  }
}
