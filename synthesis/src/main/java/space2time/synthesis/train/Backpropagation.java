package space2time.synthesis.train;

import static space2time.synthesis.train.Weights.INPUT_ROWS;

import java.util.Arrays;
import space2time.filter.network.Sines;

/**
 * A network's output and its gradient by the input for a block of examples, and the gradient by the
 * weights of any loss on both. Arrays have a row per example. One thread.
 *
 * <pre>
 * up:    angle[l] = sine[l-1] W[l] + b[l]          output = sine[last] . readout + bias
 * down:  byAngle[l] = bySine[l] * cos(angle[l])    bySine[l-1] = byAngle[l] W[l]^T
 * </pre>
 *
 * <p>{@link #addGradient} runs back through the pass down, and then back through the pass up.
 */
final class Backpropagation {
  /** The examples in a block: few enough for the second-level cache. */
  static final int BLOCK = 64;

  final float[] input = new float[BLOCK * INPUT_ROWS];
  final float[] output = new float[BLOCK];
  final float[] inputGradient = new float[BLOCK * INPUT_ROWS];
  final float[] lossByOutput = new float[BLOCK];
  final float[] lossByInputGradient = new float[BLOCK * INPUT_ROWS];

  private final Weights weights;
  private final float[][] transposed;
  private final int width;
  private final int last;
  private final float[][] sine;
  private final float[][] cosine;
  private final float[][] bySine;
  private final float[][] byAngle;
  private final float[][] lossByAngle;
  private final float[] work;
  private final float[] carried;
  private final float[] ones = new float[Matrices.ROW_UNIT * BLOCK];
  private final float[] columnSums;

  /** {@code transposed} must hold the transpose of each matrix whenever a method is called. */
  Backpropagation(Weights weights, float[][] transposed) {
    this.weights = weights;
    this.transposed = transposed;
    width = weights.width;
    last = transposed.length - 1;
    sine = new float[last + 1][BLOCK * width];
    cosine = new float[last + 1][BLOCK * width];
    bySine = new float[last + 1][BLOCK * width];
    byAngle = new float[last + 1][BLOCK * width];
    lossByAngle = new float[last + 1][BLOCK * width];
    work = new float[BLOCK * width];
    carried = new float[BLOCK * width];
    columnSums = new float[Matrices.ROW_UNIT * width];
    Arrays.fill(ones, 1);
  }

  /** Fills {@link #output} from {@link #input}. */
  void evaluateOutput() {
    for (int layer = 0; layer <= last; layer++) {
      repeat(weights.biases[layer], work);
      addLayer(layer, below(layer), work);
      Sines.sinCos(work, sine[layer], cosine[layer]);
    }
    Arrays.fill(output, weights.readoutBias[0]);
    for (int j = 0; j < width; j++) {
      for (int example = 0; example < BLOCK; example++) {
        output[example] += sine[last][example * width + j] * weights.readout[j];
      }
    }
  }

  /** Fills {@link #output} and {@link #inputGradient} from {@link #input}. */
  void evaluate() {
    evaluateOutput();
    repeat(weights.readout, bySine[last]);
    for (int layer = last; layer >= 0; layer--) {
      multiply(bySine[layer], cosine[layer], byAngle[layer]);
      float[] out = layer == 0 ? inputGradient : bySine[layer - 1];
      Matrices.multiply(byAngle[layer], transposed[layer], BLOCK, width, weights.rows(layer), out);
    }
  }

  /** Adds the gradient that {@link #lossByOutput} and {@link #lossByInputGradient} imply. */
  void addGradient(Weights gradient) {
    float[] lossByBelow = lossByInputGradient;
    for (int layer = 0; layer <= last; layer++) {
      Arrays.fill(work, 0);
      addLayer(layer, lossByBelow, work);
      addOuter(layer, lossByBelow, byAngle[layer], gradient);
      multiply(work, cosine[layer], carried);
      multiply(work, bySine[layer], work);
      multiply(work, sine[layer], lossByAngle[layer]);
      lossByBelow = carried;
    }
    for (int example = 0; example < BLOCK; example++) {
      Arrays.fill(work, example * width, (example + 1) * width, lossByOutput[example]);
      gradient.readoutBias[0] += lossByOutput[example];
    }
    addColumnSums(carried, gradient.readout);
    multiply(work, sine[last], carried);
    addColumnSums(carried, gradient.readout);
    multiply(work, bySine[last], work);
    for (int layer = last; layer >= 0; layer--) {
      multiplyLess(work, cosine[layer], lossByAngle[layer]);
      addOuter(layer, below(layer), lossByAngle[layer], gradient);
      addColumnSums(lossByAngle[layer], gradient.biases[layer]);
      if (layer > 0) {
        Matrices.multiply(lossByAngle[layer], transposed[layer], BLOCK, width, width, work);
      }
    }
  }

  /** Adds the gradient of a loss on the output alone, after {@link #evaluateOutput}. */
  void addOutputGradient(Weights gradient) {
    for (int example = 0; example < BLOCK; example++) {
      Arrays.fill(work, example * width, (example + 1) * width, lossByOutput[example]);
      gradient.readoutBias[0] += lossByOutput[example];
    }
    multiply(work, sine[last], carried);
    addColumnSums(carried, gradient.readout);
    repeat(weights.readout, carried);
    multiply(work, carried, work);
    for (int layer = last; layer >= 0; layer--) {
      multiply(work, cosine[layer], lossByAngle[layer]);
      addOuter(layer, below(layer), lossByAngle[layer], gradient);
      addColumnSums(lossByAngle[layer], gradient.biases[layer]);
      if (layer > 0) {
        Matrices.multiply(lossByAngle[layer], transposed[layer], BLOCK, width, width, work);
      }
    }
  }

  private float[] below(int layer) {
    return layer == 0 ? input : sine[layer - 1];
  }

  /** {@code out += in W}. */
  private void addLayer(int layer, float[] in, float[] out) {
    Matrices.addProduct(
        in,
        weights.rows(layer),
        1,
        weights.matrices[layer],
        BLOCK,
        weights.usedRows(layer),
        width,
        out);
  }

  /** Adds {@code left^T right} to a layer's gradient. */
  private void addOuter(int layer, float[] left, float[] right, Weights gradient) {
    Matrices.addProduct(
        left,
        1,
        weights.rows(layer),
        right,
        weights.usedRows(layer),
        BLOCK,
        width,
        gradient.matrices[layer]);
  }

  private void addColumnSums(float[] block, float[] out) {
    Matrices.multiply(ones, block, Matrices.ROW_UNIT, BLOCK, width, columnSums);
    for (int j = 0; j < width; j++) {
      out[j] += columnSums[j];
    }
  }

  private void repeat(float[] row, float[] block) {
    for (int example = 0; example < BLOCK; example++) {
      System.arraycopy(row, 0, block, example * width, width);
    }
  }

  private static void multiply(float[] a, float[] b, float[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = a[i] * b[i];
    }
  }

  /** {@code c = a * b - c}. */
  private static void multiplyLess(float[] a, float[] b, float[] c) {
    for (int i = 0; i < c.length; i++) {
      c[i] = a[i] * b[i] - c[i];
    }
  }
}
