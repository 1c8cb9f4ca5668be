package space2time.filter.network;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** A CPU that takes 1 µs a point, against a GPU with a cost for each launch. */
class SplitEvaluatorTest {
  private long nowNs;

  /** Answers with its back end's number. */
  private final class Timed implements NetworkEvaluator {
    private final Backend backend;
    private final long launchNs;
    private final long pointNs;

    Timed(Backend backend, long launchNs, long pointNs) {
      this.backend = backend;
      this.launchNs = launchNs;
      this.pointNs = pointNs;
    }

    @Override
    public float evaluate(float[] input, float[] gradient) {
      return backend.ordinal();
    }

    @Override
    public void evaluateBatch(int count, float[] inputs, float[] values, float[] gradients) {
      nowNs += launchNs + count * pointNs;
      values[0] = backend.ordinal();
    }

    @Override
    public Backend backend() {
      return backend;
    }

    @Override
    public void close() {}
  }

  private SplitEvaluator split(long launchNs, int tickPoints, long budgetNs) {
    return new SplitEvaluator(
        new Timed(Backend.SIMD, 0, 1000),
        new Timed(Backend.CUDA, launchNs, 10),
        1,
        tickPoints,
        budgetNs,
        () -> nowNs);
  }

  private static Backend answering(SplitEvaluator split, int count, boolean inTick) {
    float[] values = new float[count];
    if (inTick) {
      split.evaluateInTick(count, values, values);
    } else {
      split.evaluateBatch(count, values, values, null);
    }
    return Backend.values()[(int) values[0]];
  }

  @Test
  void theGpuGetsOnlyTheSizesAtWhichItWins() {
    SplitEvaluator split = split(50_000, 500, 5_000_000);
    assertThat(split.backend()).isEqualTo(Backend.CUDA);
    assertThat(answering(split, 63, true)).isEqualTo(Backend.SIMD);
    assertThat(answering(split, 64, true)).isEqualTo(Backend.CUDA);
    assertThat(split(2_000_000, 500, 5_000_000).leastBatch()).isEqualTo(SplitEvaluator.NEVER);
  }

  @Test
  void ticksThatAreTooSmallOrWouldBeLateStayOnTheCpuWhileBatchesDoNot() {
    for (SplitEvaluator split : List.of(split(50_000, 1, 5_000_000), split(50_000, 500, 50_000))) {
      assertThat(split.backend()).isEqualTo(Backend.SIMD);
      assertThat(answering(split, 500, true)).isEqualTo(Backend.SIMD);
      assertThat(answering(split, 500, false)).isEqualTo(Backend.CUDA);
    }
  }
}
