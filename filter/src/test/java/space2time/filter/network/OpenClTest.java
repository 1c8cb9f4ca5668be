package space2time.filter.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The real LWJGL, host code and kernel on PoCL, an OpenCL driver for CPUs. */
class OpenClTest {
  private static final long AMPLE_NS = TimeUnit.MINUTES.toNanos(1);

  @BeforeAll
  static void needsPocl() {
    assumeTrue(
        Files.exists(Path.of("/etc/OpenCL/vendors/pocl.icd")),
        "needs PoCL (Debian: pocl-opencl-icd)");
  }

  @ParameterizedTest
  @CsvSource({"40, 5, 2, 3", "3, 8, 2, 1030", "9, 512, 4, 2"})
  void matchesDoublePrecision(int inputs, int width, int layers, int points) {
    SineNetwork network = Networks.random(inputs, width, layers);
    try (NetworkEvaluator gpu = Evaluators.open(network, Backend.OPENCL, AMPLE_NS)) {
      Networks.assertCorrect(gpu, network, points);
      assertThat(gpu.backend()).isEqualTo(Backend.OPENCL);
    }
  }

  /** A driver that compiles with LLVM may take over the signals that the JVM turns into these. */
  @Test
  void theJvmStillGetsItsSignals() {
    Evaluators.open(Networks.random(3, 8, 2), Backend.OPENCL, AMPLE_NS).close();
    int[][] arrays = {null, {0}};
    assertThatThrownBy(() -> arrays[0][0]++).isInstanceOf(NullPointerException.class);
    assertThatThrownBy(() -> arrays[1][0] /= arrays[1][0]).isInstanceOf(ArithmeticException.class);
  }
}
