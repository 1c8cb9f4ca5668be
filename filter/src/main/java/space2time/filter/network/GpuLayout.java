package space2time.filter.network;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/**
 * A network as the kernel in {@code sine_network.cu} wants it. Each matrix is there twice, so that
 * neighbouring threads read neighbouring weights in both passes.
 *
 * <pre>
 * weights  | per hidden layer: W as [in][out], b | output W, b | per hidden layer, last first: W |
 * results  | per point: value, gradient |
 * scratch  | activations in | activations out | per hidden layer: cosines |
 * </pre>
 */
record GpuLayout(SineNetwork network) {
  static final String KERNEL = "evaluate";
  static final int MAX_POINTS = 1024;
  private static final int WARP = 32;
  private static final int MAX_THREADS = 256;

  /** The text of the kernel's source ({@code cu}) or of its compiled form ({@code ptx}). */
  static String kernelText(String extension) {
    try (InputStream in = GpuLayout.class.getResourceAsStream("sine_network." + extension)) {
      return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  float[] weights() {
    int hidden = network.hiddenLayers();
    int width = network.width();
    int matrixFloats = (network.inputs() + (hidden - 1) * width) * width;
    FloatBuffer packed = FloatBuffer.allocate(2 * matrixFloats + (hidden + 1) * width + 1);
    for (int layer = 0; layer < hidden; layer++) {
      float[] matrix = network.weights()[layer];
      int rows = matrix.length / width;
      for (int i = 0; i < rows; i++) {
        for (int j = 0; j < width; j++) {
          packed.put(matrix[j * rows + i]);
        }
      }
      packed.put(network.biases()[layer]);
    }
    packed.put(network.weights()[hidden]).put(network.biases()[hidden]);
    for (int layer = hidden - 1; layer >= 0; layer--) {
      packed.put(network.weights()[layer]);
    }
    return packed.array();
  }

  /** The kernel's arguments after its three buffers. */
  int[] sizes() {
    return new int[] {network.inputs(), network.width(), network.hiddenLayers()};
  }

  int threadsPerGroup() {
    return Math.min(MAX_THREADS, (network.width() + WARP - 1) / WARP * WARP);
  }

  int scratchBytes() {
    int span = Math.max(network.inputs(), network.width());
    return Float.BYTES * (2 * span + network.hiddenLayers() * network.width());
  }

  long pointBytes(int count) {
    return (long) Float.BYTES * count * network.inputs();
  }

  long resultBytes(int count) {
    return (long) Float.BYTES * count * (1 + network.inputs());
  }
}
