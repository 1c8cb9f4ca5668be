package space2time.filter.network;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.LoggerFactory;

/**
 * Chooses the arithmetic for the whole process; any thread may ask.
 *
 * <p>Until the optimising JIT has compiled it, Vector API code allocates and is far slower than
 * plain Java. Evaluators therefore start on {@link ScalarMath}, while a background thread exercises
 * {@link VectorMath} and swaps it in once it has stopped allocating. The bits are the same.
 */
final class WarmUp {
  private static final long LIMIT_NS = TimeUnit.SECONDS.toNanos(120);
  private static final int POINTS_PER_ROUND = 20;
  private static final int INPUTS = LayerMath.ROWS;
  private static final CompletableFuture<Boolean> VECTORISED = new CompletableFuture<>();

  private static volatile LayerMath current = new ScalarMath();

  static {
    Thread thread = new Thread(WarmUp::run, "network-warm-up");
    thread.setDaemon(true);
    thread.start();
  }

  private WarmUp() {}

  /** The fastest arithmetic that is ready now. */
  static LayerMath current() {
    return current;
  }

  /** Waits for the final choice, and says whether it is the Vector API. */
  static boolean await() {
    return VECTORISED.join();
  }

  private static void run() {
    try {
      if (canCompileVectors() && VectorMath.supported()) {
        LayerMath vectors = new VectorMath();
        if (exercise(vectors)) {
          current = vectors;
          VECTORISED.complete(true);
        } else {
          LoggerFactory.getLogger(WarmUp.class)
              .warn("The JIT did not compile the vector loops; the network stays on scalar code");
        }
      }
    } finally {
      VECTORISED.complete(false);
    }
  }

  private static boolean canCompileVectors() {
    try {
      // The module may have been added after the boot layer was made.
      Class.forName("jdk.incubator.vector.FloatVector", false, WarmUp.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      return false;
    }
    var vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    return vm != null
        && vm.getVMOption("UseFMA").getValue().equals("true")
        && vm.getVMOption("UseCompiler").getValue().equals("true")
        && vm.getVMOption("TieredStopAtLevel").getValue().equals("4");
  }

  /** Runs small and odd shapes alike, so that the compiled loops suit any network. */
  private static boolean exercise(LayerMath math) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    NetworkEvaluator[] evaluators = {
      new CpuEvaluator(blank(16), () -> math),
      new CpuEvaluator(blank(48), () -> math),
      new CpuEvaluator(blank(128), () -> math)
    };
    float[] inputs = new float[POINTS_PER_ROUND * INPUTS];
    float[] values = new float[POINTS_PER_ROUND];
    float[] gradients = new float[inputs.length];
    for (long startNs = System.nanoTime(); System.nanoTime() - startNs < LIMIT_NS; ) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (NetworkEvaluator evaluator : evaluators) {
        evaluator.evaluateBatch(POINTS_PER_ROUND, inputs, values, gradients);
        evaluator.evaluateBatch(POINTS_PER_ROUND, inputs, values, null);
      }
      if (threads.getCurrentThreadAllocatedBytes() == before) {
        return true;
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
    }
    return false;
  }

  private static SineNetwork blank(int width) {
    float[][] weights = {new float[width * INPUTS], new float[width * width], new float[width]};
    float[][] biases = {new float[width], new float[width], new float[1]};
    Arrays.fill(biases[0], 1);
    return new SineNetwork(INPUTS, width, weights, biases);
  }
}
