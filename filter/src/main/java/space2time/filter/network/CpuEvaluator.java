package space2time.filter.network;

import static space2time.filter.network.LayerMath.LANES;
import static space2time.filter.network.LayerMath.ROWS;
import static space2time.filter.network.LayerMath.TILE;

import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A forward and a backward pass on the calling thread. Sizes are padded with zeros to tiles. */
final class CpuEvaluator implements NetworkEvaluator {
  private final Supplier<LayerMath> arithmetic;
  private final int inputs;
  private final int inputRows;
  private final int columns;
  private final float[][] matrices;
  private final float[][] biases;
  private final float[] outputWeights;
  private final float outputBias;

  private final float[] activations;
  private final float[] sums;
  private final float[][] cosines;
  private final float[] partials;
  private final BatchForward batch;

  /** The arithmetic is asked for at each point, as it may be swapped for a faster equal. */
  CpuEvaluator(SineNetwork network, Supplier<LayerMath> arithmetic) {
    this.arithmetic = arithmetic;
    int hidden = network.hiddenLayers();
    inputs = network.inputs();
    inputRows = roundUp(inputs, ROWS);
    columns = roundUp(network.width(), LANES);
    matrices = new float[hidden][];
    biases = new float[hidden][];
    for (int layer = 0; layer < hidden; layer++) {
      matrices[layer] = tile(network.weights()[layer], network.width(), rows(layer), columns);
      biases[layer] = Arrays.copyOf(network.biases()[layer], columns);
    }
    outputWeights = Arrays.copyOf(network.weights()[hidden], columns);
    batch = new BatchForward(network);
    outputBias = network.biases()[hidden][0];
    activations = new float[Math.max(inputRows, columns)];
    sums = new float[columns];
    cosines = new float[hidden][columns];
    partials = new float[(activations.length + 1) * LANES];
  }

  @Override
  public float evaluate(float[] input, float[] gradient) {
    float value = forward(input, 0);
    backward(gradient, 0);
    return value;
  }

  @Override
  public void evaluateBatch(
      int count, float[] inputs, float[] values, float @Nullable [] gradients) {
    if (gradients == null) {
      batch.evaluate(arithmetic.get(), count, inputs, values);
      return;
    }
    for (int point = 0; point < count; point++) {
      values[point] = forward(inputs, point * this.inputs);
      backward(gradients, point * this.inputs);
    }
  }

  private float forward(float[] input, int offset) {
    LayerMath math = arithmetic.get();
    System.arraycopy(input, offset, activations, 0, inputs);
    for (int row = inputs; row < inputRows; row++) {
      activations[row] = 0;
    }
    for (int layer = 0; layer < matrices.length; layer++) {
      System.arraycopy(biases[layer], 0, sums, 0, columns);
      math.forward(matrices[layer], rows(layer), columns, activations, sums);
      math.sinCos(sums, activations, cosines[layer]);
    }
    return BatchForward.output(outputWeights, outputBias, activations, 0);
  }

  /** Uses the cosines that the forward pass left. */
  private void backward(float[] gradient, int offset) {
    LayerMath math = arithmetic.get();
    float[] upstream = outputWeights;
    for (int layer = matrices.length - 1; layer >= 0; layer--) {
      math.multiply(upstream, cosines[layer], sums);
      math.backward(matrices[layer], rows(layer), columns, sums, partials, activations);
      upstream = activations;
    }
    System.arraycopy(activations, 0, gradient, offset, inputs);
  }

  @Override
  public Backend backend() {
    return Backend.SIMD;
  }

  @Override
  public void close() {}

  private int rows(int layer) {
    return layer == 0 ? inputRows : columns;
  }

  private static float[] tile(float[] weights, int outputs, int rows, int columns) {
    int inputs = weights.length / outputs;
    float[] matrix = new float[rows * columns];
    for (int j = 0; j < outputs; j++) {
      for (int i = 0; i < inputs; i++) {
        int tileStart = i / ROWS * ROWS * columns + j / LANES * TILE;
        matrix[tileStart + i % ROWS * LANES + j % LANES] = weights[j * inputs + i];
      }
    }
    return matrix;
  }

  private static int roundUp(int size, int multiple) {
    return (size + multiple - 1) / multiple * multiple;
  }
}
