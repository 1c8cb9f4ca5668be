package space2time.filter.network;

import java.util.Arrays;

/**
 * The forward pass for many points at once, which loads each weight once for several of them. It
 * rounds as a pass for one point does. One thread.
 */
final class BatchForward {
  /** Few enough points for their activations to stay in the nearest cache. */
  private static final int CHUNK = 40;

  private final int inputs;
  private final int columns;
  private final float[][] matrices;
  private final float[][] biases;
  private final float[] outputWeights;
  private final float outputBias;
  private final float[] activations;
  private final float[] sums;

  BatchForward(SineNetwork network) {
    int hidden = network.hiddenLayers();
    int width = network.width();
    inputs = network.inputs();
    columns =
        (width + LayerMath.BLOCK_COLUMNS - 1) / LayerMath.BLOCK_COLUMNS * LayerMath.BLOCK_COLUMNS;
    matrices = new float[hidden][];
    biases = new float[hidden][];
    for (int layer = 0; layer < hidden; layer++) {
      int used = layer == 0 ? inputs : width;
      matrices[layer] = new float[rows(layer) * columns];
      for (int at = 0; at < used * width; at++) {
        matrices[layer][at % used * columns + at / used] = network.weights()[layer][at];
      }
      biases[layer] = Arrays.copyOf(network.biases()[layer], columns);
    }
    outputWeights = Arrays.copyOf(network.weights()[hidden], columns);
    outputBias = network.biases()[hidden][0];
    activations = new float[CHUNK * Math.max(inputs, columns)];
    sums = new float[CHUNK * columns];
  }

  void evaluate(LayerMath math, int count, float[] points, float[] values) {
    for (int first = 0; first < count; first += CHUNK) {
      int size = Math.min(CHUNK, count - first);
      int padded = (size + LayerMath.BLOCK_POINTS - 1) & -LayerMath.BLOCK_POINTS;
      System.arraycopy(points, first * inputs, activations, 0, size * inputs);
      for (int layer = 0; layer < matrices.length; layer++) {
        math.forwardMany(matrices[layer], biases[layer], rows(layer), padded, activations, sums);
        math.sin(sums, size * columns, activations);
      }
      for (int point = 0; point < size; point++) {
        values[first + point] = output(outputWeights, outputBias, activations, point * columns);
      }
    }
  }

  /** The linear last layer, in four sums so that the additions need not wait for each other. */
  static float output(float[] weights, float bias, float[] activations, int at) {
    float a = bias;
    float b = 0;
    float c = 0;
    float d = 0;
    for (int j = 0; j < weights.length; j += 4) {
      a = Math.fma(weights[j], activations[at + j], a);
      b = Math.fma(weights[j + 1], activations[at + j + 1], b);
      c = Math.fma(weights[j + 2], activations[at + j + 2], c);
      d = Math.fma(weights[j + 3], activations[at + j + 3], d);
    }
    return (a + b) + (c + d);
  }

  private int rows(int layer) {
    return layer == 0 ? inputs : columns;
  }
}
