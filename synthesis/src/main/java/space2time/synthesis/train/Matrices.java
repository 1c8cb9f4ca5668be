package space2time.synthesis.train;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Dense row-major matrices. Each entry of a product is summed in rising order, so results do not
 * depend on the vector width.
 */
final class Matrices {
  /** A product's rows must be a multiple of this. */
  static final int ROW_UNIT = 4;

  /** A product's columns must be a multiple of this. */
  static final int COLUMN_UNIT = 32;

  private static final VectorSpecies<Float> LANES = FloatVector.SPECIES_PREFERRED;

  private Matrices() {}

  /** {@code c = a b}, where a is {@code rows} by {@code inner}. */
  static void multiply(float[] a, float[] b, int rows, int inner, int columns, float[] c) {
    Arrays.fill(c, 0, rows * columns, 0);
    addProduct(a, inner, 1, b, rows, inner, columns, c);
  }

  /** {@code c += a b}, where entry (i, k) of a lies at {@code i * rowStep + k * innerStep}. */
  static void addProduct(
      float[] a,
      int rowStep,
      int innerStep,
      float[] b,
      int rows,
      int inner,
      int columns,
      float[] c) {
    for (int column = 0; column < columns; column += 2 * LANES.length()) {
      for (int row = 0; row < rows; row += ROW_UNIT) {
        tileKernel(
            a,
            row * rowStep,
            rowStep,
            innerStep,
            b,
            column,
            inner,
            columns,
            c,
            row * columns + column);
      }
    }
  }

  /** Writes the transpose of a {@code rows} by {@code columns} matrix. */
  static void transpose(float[] matrix, int rows, int columns, float[] out) {
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        out[column * rows + row] = matrix[row * columns + column];
      }
    }
  }

  /** Makes the rows of a square matrix orthonormal, first to last, by modified Gram-Schmidt. */
  static void orthonormalize(float[] matrix, int size) {
    for (int row = 0; row < size; row++) {
      // Twice, since one pass loses orthogonality among nearly dependent rows.
      for (int pass = 0; pass < 2; pass++) {
        for (int earlier = 0; earlier < row; earlier++) {
          float overlap = dot(matrix, row * size, earlier * size, size);
          for (int i = 0; i < size; i++) {
            matrix[row * size + i] -= overlap * matrix[earlier * size + i];
          }
        }
        float length = (float) Math.sqrt(dot(matrix, row * size, row * size, size)) + 1e-30f;
        for (int i = 0; i < size; i++) {
          matrix[row * size + i] /= length;
        }
      }
    }
  }

  private static float dot(float[] values, int first, int second, int length) {
    float even = 0;
    float odd = 0;
    for (int i = 0; i < length; i += 2) {
      even += values[first + i] * values[second + i];
      odd += values[first + i + 1] * values[second + i + 1];
    }
    return even + odd;
  }

  /** Four rows by two vectors of the product, held in registers. */
  private static void tileKernel(
      float[] a,
      int atA,
      int rowStep,
      int innerStep,
      float[] b,
      int atB,
      int inner,
      int columns,
      float[] c,
      int atC) {
    int lanes = LANES.length();
    FloatVector left0 = FloatVector.fromArray(LANES, c, atC);
    FloatVector right0 = FloatVector.fromArray(LANES, c, atC + lanes);
    FloatVector left1 = FloatVector.fromArray(LANES, c, atC + columns);
    FloatVector right1 = FloatVector.fromArray(LANES, c, atC + columns + lanes);
    FloatVector left2 = FloatVector.fromArray(LANES, c, atC + 2 * columns);
    FloatVector right2 = FloatVector.fromArray(LANES, c, atC + 2 * columns + lanes);
    FloatVector left3 = FloatVector.fromArray(LANES, c, atC + 3 * columns);
    FloatVector right3 = FloatVector.fromArray(LANES, c, atC + 3 * columns + lanes);
    for (int k = 0, i = atA, j = atB; k < inner; k++, i += innerStep, j += columns) {
      FloatVector left = FloatVector.fromArray(LANES, b, j);
      FloatVector right = FloatVector.fromArray(LANES, b, j + lanes);
      FloatVector factor = FloatVector.broadcast(LANES, a[i]);
      left0 = left.fma(factor, left0);
      right0 = right.fma(factor, right0);
      factor = FloatVector.broadcast(LANES, a[i + rowStep]);
      left1 = left.fma(factor, left1);
      right1 = right.fma(factor, right1);
      factor = FloatVector.broadcast(LANES, a[i + 2 * rowStep]);
      left2 = left.fma(factor, left2);
      right2 = right.fma(factor, right2);
      factor = FloatVector.broadcast(LANES, a[i + 3 * rowStep]);
      left3 = left.fma(factor, left3);
      right3 = right.fma(factor, right3);
    }
    left0.intoArray(c, atC);
    right0.intoArray(c, atC + lanes);
    left1.intoArray(c, atC + columns);
    right1.intoArray(c, atC + columns + lanes);
    left2.intoArray(c, atC + 2 * columns);
    right2.intoArray(c, atC + 2 * columns + lanes);
    left3.intoArray(c, atC + 3 * columns);
    right3.intoArray(c, atC + 3 * columns + lanes);
  }
}
