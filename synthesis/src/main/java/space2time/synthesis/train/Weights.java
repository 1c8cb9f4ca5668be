package space2time.synthesis.train;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import space2time.filter.network.SineNetwork;

/**
 * A sine network's parameters, or a gradient by them, laid out for batches. A matrix has a row per
 * input, and the first has zero rows up to {@link #INPUT_ROWS}.
 */
final class Weights {
  static final int INPUT_ROWS = Matrices.COLUMN_UNIT;

  /** Hidden layers start at this share of SIREN's spread, which gives a smoother first guess. */
  private static final double HIDDEN_SPREAD = 0.6;

  final int inputs;
  final int width;
  final float[][] matrices;
  final float[][] biases;
  final float[] readout;
  final float[] readoutBias = new float[1];

  /** All zero. */
  Weights(int inputs, int width, int layers) {
    this.inputs = inputs;
    this.width = width;
    matrices = new float[layers][];
    Arrays.setAll(matrices, layer -> new float[rows(layer) * width]);
    biases = new float[layers][width];
    readout = new float[width];
  }

  /** Another set of the same shape, all zero. */
  Weights blank() {
    return new Weights(inputs, width, matrices.length);
  }

  /** The rows that a layer's matrix stores. */
  int rows(int layer) {
    return layer == 0 ? INPUT_ROWS : width;
  }

  /** The rows of a layer's matrix that are not padding. */
  int usedRows(int layer) {
    return layer == 0 ? inputs : width;
  }

  /** The matrices, then the vectors. */
  List<float[]> arrays() {
    List<float[]> arrays = new ArrayList<>(List.of(matrices));
    arrays.addAll(List.of(biases));
    arrays.addAll(List.of(readout, readoutBias));
    return arrays;
  }

  /** Writes the transpose of each matrix. */
  void transposeInto(float[][] transposed) {
    for (int layer = 0; layer < matrices.length; layer++) {
      Matrices.transpose(matrices[layer], rows(layer), width, transposed[layer]);
    }
  }

  void randomize(SplittableRandom random) {
    for (int layer = 0; layer < matrices.length; layer++) {
      double spread = layer == 0 ? 1 : HIDDEN_SPREAD * Math.sqrt(6.0 / width);
      fill(matrices[layer], usedRows(layer) * width, spread, random);
      fill(biases[layer], width, layer == 0 ? Math.PI : 0.5, random);
    }
    fill(readout, width, 0.1 / Math.sqrt(width), random);
  }

  /** A copy in the layout that flies. */
  SineNetwork toNetwork() {
    int layers = matrices.length;
    float[][] weights = new float[layers + 1][];
    float[][] offsets = new float[layers + 1][];
    for (int layer = 0; layer < layers; layer++) {
      weights[layer] = new float[usedRows(layer) * width];
      Matrices.transpose(matrices[layer], usedRows(layer), width, weights[layer]);
      offsets[layer] = biases[layer].clone();
    }
    weights[layers] = readout.clone();
    offsets[layers] = readoutBias.clone();
    return new SineNetwork(inputs, width, weights, offsets);
  }

  private static void fill(float[] values, int count, double spread, SplittableRandom random) {
    for (int i = 0; i < count; i++) {
      values[i] = (float) random.nextDouble(-spread, spread);
    }
  }
}
