package space2time.filter;

import space2time.filter.network.Backend;

/** What a filter queries: a planar {@link ValueFunction}, or a room's values. One thread. */
public interface SafetyValues extends AutoCloseable {
  /** The margin that {@code verify} found enough, or 0. */
  default double verifiedMargin() {
    return 0;
  }

  /** What evaluates the queries now. After a GPU fault this changes to SIMD. */
  default Backend backend() {
    return Backend.SIMD;
  }

  /** The same values on the CPU, for another thread. Weights and grids are shared. */
  SafetyValues fork();

  @Override
  default void close() {}
}
