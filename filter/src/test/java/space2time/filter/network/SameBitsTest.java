package space2time.filter.network;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Replay rests on the CPU path giving the same bits everywhere, and in every release. */
class SameBitsTest {
  /** If this changes, journals that users have kept no longer replay. */
  private static final int RELEASED_HASH = -1711129553;

  private static final int POINTS = 6;

  @Test
  void scalarCodeGivesTheReleasedBits() {
    assertThat(hash(network -> new CpuEvaluator(network, ScalarMath::new)))
        .isEqualTo(RELEASED_HASH);
  }

  @ParameterizedTest
  @CsvSource({
    "-XX:+UseCompiler, true",
    "-XX:MaxVectorSize=32, true",
    "-XX:MaxVectorSize=16, true",
    "-XX:TieredStopAtLevel=1, false",
    "-Xint, false"
  })
  void everyJvmGivesThemWithoutAllocating(String flag, boolean vectorised) throws Exception {
    assertThat(ChildJvm.run(flag, SameBitsTest.class))
        .isEqualTo(describe(vectorised, RELEASED_HASH, 0));
  }

  public static void main(String[] args) {
    boolean vectorised = Evaluators.awaitWarm();
    int hash = hash(network -> Evaluators.open(network, Backend.SIMD, 0));
    NetworkEvaluator evaluator = Evaluators.open(Networks.random(7, 96, 3), Backend.SIMD, 0);
    float[] input = new float[7];
    float[] gradient = new float[7];
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < (vectorised ? 2000 : 10); i++) {
      evaluator.evaluate(input, gradient);
    }
    long bytes = threads.getCurrentThreadAllocatedBytes() - before;
    System.out.println(describe(vectorised, hash, bytes));
  }

  private static String describe(boolean vectorised, int hash, long bytes) {
    return "vectorised " + vectorised + ", hash " + hash + ", allocated " + bytes;
  }

  private static int hash(Function<SineNetwork, NetworkEvaluator> opener) {
    int hash = 0;
    for (int[] shape : new int[][] {{1, 1, 1}, {7, 64, 3}, {9, 130, 2}, {20, 7, 4}}) {
      NetworkEvaluator evaluator = opener.apply(Networks.random(shape[0], shape[1], shape[2]));
      for (double bound : new double[] {1e-40, 1, 1e4}) {
        float[] points = Networks.uniform(POINTS * shape[0], bound, 1);
        float[] values = new float[POINTS];
        float[] gradients = new float[points.length];
        evaluator.evaluateBatch(POINTS, points, values, gradients);
        hash = (31 * hash + Arrays.hashCode(values)) * 31 + Arrays.hashCode(gradients);
      }
    }
    return hash;
  }
}
