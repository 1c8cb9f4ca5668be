package space2time.filter.network;

/**
 * A GPU that holds one network's weights. Only the thread that opened it may use it. Any call may
 * throw, or never return.
 */
interface GpuDevice extends AutoCloseable {
  String name();

  /** Evaluates 1 to {@link GpuLayout#MAX_POINTS} points. */
  void run(int count, float[] points, float[] results);

  @Override
  void close();
}
