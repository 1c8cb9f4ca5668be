package space2time.filter.network;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;
import space2time.filter.config.BadInputException;

/** Chooses a back end and opens an evaluator on it. Any thread may call it. */
public final class Evaluators {
  private static final List<String> NVIDIA_NODES =
      List.of("/dev/nvidiactl", "/dev/dxg", "/dev/nvhost-ctrl");
  private static final List<String> OTHER_GPU_NODES = List.of("/dev/dri", "/dev/kfd", "/dev/mali0");

  private Evaluators() {}

  /**
   * Opens an evaluator for use by one thread.
   *
   * @param budgetNs how long one evaluation may wait for a GPU before the CPU takes over
   * @throws BadInputException if a named GPU back end is absent, or disagrees with the CPU
   */
  public static NetworkEvaluator open(SineNetwork network, Backend backend, long budgetNs) {
    return open(network, backend, budgetNs, 1);
  }

  /**
   * The same for ticks that ask for up to {@code tickPoints} at once, which {@code AUTO} weighs.
   */
  public static NetworkEvaluator open(
      SineNetwork network, Backend backend, long budgetNs, int tickPoints) {
    return switch (backend) {
      case SIMD -> new CpuEvaluator(network, WarmUp::current);
      case AUTO -> choose(network, budgetNs, tickPoints);
      case CUDA, OPENCL -> named(network, backend, budgetNs);
    };
  }

  /**
   * Waits until the CPU path runs at its full speed, a second or two after it is first used. Before
   * that it gives the same bits, more slowly.
   *
   * @return whether it uses the Vector API, which needs its module and the optimising JIT
   */
  public static boolean awaitWarm() {
    return WarmUp.await();
  }

  private static NetworkEvaluator named(SineNetwork network, Backend backend, long budgetNs) {
    GpuEvaluator gpu = openGpu(network, backend, false, budgetNs);
    long latencyUs = gpu.typicalLatencyNs() / 1000;
    String failure = gpu.fallbackReason();
    if (failure != null) {
      gpu.close();
      String driver = backend == Backend.CUDA ? "the NVIDIA driver" : "an OpenCL driver";
      throw new BadInputException(
          "backend %s cannot be used: %s. Install %s, or set the backend to auto or simd"
              .formatted(backend.label(), failure, driver));
    }
    announce(
        backend, gpu.deviceName() + " agrees with the CPU; a query takes " + latencyUs + " us");
    return gpu;
  }

  private static NetworkEvaluator choose(SineNetwork network, long budgetNs, int tickPoints) {
    List<String> refusals = new ArrayList<>();
    for (Backend backend : List.of(Backend.CUDA, Backend.OPENCL)) {
      if (mayBePresent(backend)) {
        GpuEvaluator gpu = openGpu(network, backend, true, budgetNs);
        if (gpu.fallbackReason() == null) {
          awaitWarm();
          SplitEvaluator split =
              new SplitEvaluator(
                  open(network, Backend.SIMD, budgetNs),
                  gpu,
                  network.inputs(),
                  tickPoints,
                  budgetNs,
                  System::nanoTime);
          if (split.leastBatch() != SplitEvaluator.NEVER && gpu.fallbackReason() == null) {
            announce(
                split.backend(),
                gpu.deviceName()
                    + " beats the CPU from "
                    + split.leastBatch()
                    + " points at once, and gets such batches"
                    + (split.backend() == backend ? "" : ", but no tick's"));
            return split;
          }
        }
        refusals.add(
            backend.label()
                + ": "
                + Objects.requireNonNullElse(gpu.fallbackReason(), "the CPU is quicker"));
        gpu.close();
      }
    }
    announce(Backend.SIMD, refusals.isEmpty() ? "no GPU was found" : String.join("; ", refusals));
    return open(network, Backend.SIMD, budgetNs);
  }

  private static GpuEvaluator openGpu(
      SineNetwork network, Backend backend, boolean gpuOnly, long budgetNs) {
    GpuLayout layout = new GpuLayout(network);
    Supplier<GpuDevice> opener =
        () ->
            backend == Backend.CUDA ? CudaDevice.open(layout) : OpenClDevice.open(layout, gpuOnly);
    return new GpuEvaluator(network, backend, opener, budgetNs);
  }

  /** A look at a few paths, which spares a machine with no GPU the loading of native libraries. */
  private static boolean mayBePresent(Backend backend) {
    Stream<File> signs =
        backend == Backend.CUDA
            ? Stream.of(System.getProperty("java.library.path", "").split(File.pathSeparator))
                .map(directory -> new File(directory, "libcuda.so.1"))
            : OTHER_GPU_NODES.stream().map(File::new);
    return Stream.concat(signs, NVIDIA_NODES.stream().map(File::new)).anyMatch(File::exists);
  }

  private static void announce(Backend backend, String reason) {
    LoggerFactory.getLogger(Evaluators.class).info("Backend {}: {}", backend.label(), reason);
  }
}
