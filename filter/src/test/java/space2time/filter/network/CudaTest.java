package space2time.filter.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import space2time.filter.config.BadInputException;

/** The real JCuda and host code, against a stand-in driver that runs the kernel's source. */
class CudaTest {
  private static final String LIBRARY_PATH = System.getProperty("java.library.path");
  private static final long AMPLE_NS = TimeUnit.MINUTES.toNanos(1);
  private static final SineNetwork SMALL = Networks.random(7, 24, 2);

  @TempDir static Path directory;
  private Path fault;

  @BeforeAll
  static void loadTheStandIn() throws InterruptedException {
    assumeTrue(
        System.getProperty("os.name").equals("Linux")
            && System.getProperty("os.arch").equals("amd64"),
        "JCuda's native library is for Linux on x86-64");
    Path sources = Path.of(System.getProperty("space2time.home"), "filter", "src");
    String library = directory.resolve("libcuda.so.1").toString();
    ProcessBuilder compiler =
        new ProcessBuilder(
            "g++",
            "-shared",
            "-fPIC",
            "-Wl,-soname,libcuda.so.1",
            "-DFAULTS=\"" + directory + "\"",
            "-I" + sources.resolve("main/resources/space2time/filter/network"),
            sources.resolve("test/cpp/stand_in_cuda.cpp").toString(),
            "-o" + library);
    try {
      assertThat(compiler.redirectError(ProcessBuilder.Redirect.INHERIT).start().waitFor())
          .isZero();
    } catch (IOException e) {
      abort("the stand-in CUDA driver needs g++");
    }
    System.load(library);
    System.setProperty("java.library.path", directory.toString());
  }

  @AfterAll
  static void hideTheStandIn() {
    System.setProperty("java.library.path", LIBRARY_PATH);
  }

  @AfterEach
  void clearTheFault() throws IOException {
    if (fault != null) {
      Files.delete(fault);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 1, 1", "40, 5, 2, 3", "9, 300, 3, 2", "3, 8, 2, 1030"})
  void matchesDoublePrecision(int inputs, int width, int layers, int points) {
    SineNetwork network = Networks.random(inputs, width, layers);
    try (NetworkEvaluator gpu = Evaluators.open(network, Backend.CUDA, AMPLE_NS)) {
      Networks.assertCorrect(gpu, network, points);
      assertThat(gpu.backend()).isEqualTo(Backend.CUDA);
    }
  }

  @Test
  void aQueryAllocatesOnNeitherThread() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (NetworkEvaluator gpu = Evaluators.open(SMALL, Backend.CUDA, AMPLE_NS)) {
      long[] ids =
          Thread.getAllStackTraces().keySet().stream()
              .filter(thread -> thread.getName().equals("gpu"))
              .mapToLong(Thread::getId)
              .toArray();
      float[] input = new float[7];
      float[] gradient = new float[7];
      long[] workersBefore = threads.getThreadAllocatedBytes(ids);
      long before = threads.getCurrentThreadAllocatedBytes();
      int queries = 200;
      for (int i = 0; i < queries; i++) {
        gpu.evaluate(input, gradient);
      }
      // The JIT may intern a string meanwhile, but one object a query would be 16 bytes each.
      long bytes = threads.getCurrentThreadAllocatedBytes() - before;
      long[] workersAfter = threads.getThreadAllocatedBytes(ids);
      for (int i = 0; i < ids.length; i++) {
        bytes += Math.max(0, workersAfter[i] - workersBefore[i]);
      }
      assertThat(ids).isNotEmpty();
      assertThat(bytes).isLessThan(16L * queries);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "error, 60000, CUDA_ERROR_LAUNCH_FAILED",
    "nan, 60000, not finite",
    "stall, 20, did not answer in time"
  })
  void theQueryThatMeetsAFaultIsAnsweredByTheCpu(String name, long budgetMs, String reason)
      throws IOException {
    float[] input = Networks.uniform(7, 1, 1);
    float[] expected = new float[7];
    float value = Evaluators.open(SMALL, Backend.SIMD, 0).evaluate(input, expected);
    try (NetworkEvaluator gpu = Evaluators.open(SMALL, Backend.CUDA, budgetMs * 1_000_000)) {
      assertThat(gpu.backend()).isEqualTo(Backend.CUDA);
      inject(name);
      float[] gradient = new float[7];
      assertThat(gpu.evaluate(input, gradient)).isEqualTo(value);
      assertThat(gradient).isEqualTo(expected);
      assertThat(gpu.backend()).isEqualTo(Backend.SIMD);
      assertThat(gpu.fallbackReason()).contains(reason);
      Networks.assertCorrect(gpu, SMALL, 3);
    }
  }

  @Test
  void aNonNumberFromTheCallerDoesNotCostTheGpu() {
    try (NetworkEvaluator gpu = Evaluators.open(SMALL, Backend.CUDA, AMPLE_NS)) {
      assertThat(gpu.evaluate(new float[] {Float.NaN, 0, 0, 0, 0, 0, 0}, new float[7])).isNaN();
      assertThat(gpu.backend()).isEqualTo(Backend.CUDA);
    }
  }

  @ParameterizedTest
  @CsvSource({"absent", "wrong", "slow"})
  void autoPassesOverAGpuThatIsAbsentWrongOrSlower(String name) throws IOException {
    inject(name);
    try (NetworkEvaluator chosen = Evaluators.open(SMALL, Backend.AUTO, AMPLE_NS)) {
      // A machine with a real GPU may go on to offer it through OpenCL.
      assertThat(chosen.backend()).isNotEqualTo(Backend.CUDA);
      assertThat(chosen.fallbackReason()).isNull();
    }
  }

  @ParameterizedTest
  @CsvSource({"absent, CUDA_ERROR_NO_DEVICE", "wrong, differ from the CPU's"})
  void aNamedBackendThatFailsAtTheStartIsAnError(String name, String cause) throws IOException {
    inject(name);
    assertThatThrownBy(() -> Evaluators.open(SMALL, Backend.CUDA, AMPLE_NS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("backend cuda", cause, "auto or simd");
  }

  private void inject(String name) throws IOException {
    fault = Files.createFile(directory.resolve(name));
  }
}
