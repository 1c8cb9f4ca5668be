package space2time.filter.network;

import java.util.Locale;

/** Where a network is evaluated. */
public enum Backend {
  /** A GPU that agrees with the CPU, at the batch sizes where it is quicker; else {@link #SIMD}. */
  AUTO,
  CUDA,
  OPENCL,
  /** The CPU, which gives the same bits on every machine. */
  SIMD;

  /** The name used in configuration and output. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
