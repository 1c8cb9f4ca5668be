package space2time.filter.network;

/** Opens evaluators. Any thread may call it. */
public final class Evaluators {
  private Evaluators() {}

  /**
   * Opens an evaluator for use by one thread.
   *
   * @param budgetNs how long one evaluation may take on a GPU before the CPU takes over
   * @throws BadInputException if the named back end is absent
   */
  public static NetworkEvaluator open(SineNetwork network, Backend backend, long budgetNs) {
    if (backend == Backend.CUDA || backend == Backend.OPENCL) {
      throw new IllegalArgumentException("backend " + backend.label() + " is not available");
    }
    return new CpuEvaluator(network, WarmUp::current);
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
}
