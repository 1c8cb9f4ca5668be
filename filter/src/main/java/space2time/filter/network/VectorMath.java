package space2time.filter.network;

import static space2time.filter.network.ScalarMath.ROUNDER;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * A layer's arithmetic on the Vector API. Each operation is lanewise, so the vector width changes
 * only how many of a tile's lanes are done at once, never the rounding.
 */
final class VectorMath implements LayerMath {
  private static final VectorSpecies<Float> SPECIES =
      FloatVector.SPECIES_PREFERRED.length() > LANES
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;
  private static final int STEP = SPECIES.length();

  /** Whether this CPU has vectors wide enough for the JIT to compile these loops. */
  static boolean supported() {
    return STEP >= 4;
  }

  @Override
  public void forward(float[] matrix, int rows, int columns, float[] in, float[] out) {
    forwardKernel(matrix, rows, columns, in, out);
  }

  @Override
  public void backward(
      float[] matrix, int rows, int columns, float[] in, float[] partials, float[] out) {
    backwardKernel(matrix, rows, columns, in, partials);
    foldKernel(partials, rows);
    for (int row = 0; row < rows; row++) {
      out[row] = ScalarMath.sumOfFour(partials, row * LANES);
    }
  }

  @Override
  public void sinCos(float[] angles, float[] sines, float[] cosines) {
    sinCosKernel(angles, sines, cosines);
  }

  @Override
  public void forwardMany(
      float[] matrix, float[] bias, int rows, int points, float[] in, float[] out) {
    for (int column = 0; column < bias.length; column += 2 * STEP) {
      for (int point = 0; point < points; point += BLOCK_POINTS) {
        blockKernel(
            matrix, bias, rows, column, in, point * rows, out, point * bias.length + column);
      }
    }
  }

  @Override
  public void sin(float[] angles, int count, float[] sines) {
    sinKernel(angles, count, sines);
  }

  @Override
  public void multiply(float[] a, float[] b, float[] out) {
    multiplyKernel(a, b, out);
  }

  private static void forwardKernel(
      float[] matrix, int rows, int columns, float[] in, float[] out) {
    for (int row = 0; row < rows; row += ROWS) {
      FloatVector in0 = all(in[row]);
      FloatVector in1 = all(in[row + 1]);
      FloatVector in2 = all(in[row + 2]);
      FloatVector in3 = all(in[row + 3]);
      FloatVector in4 = all(in[row + 4]);
      FloatVector in5 = all(in[row + 5]);
      FloatVector in6 = all(in[row + 6]);
      FloatVector in7 = all(in[row + 7]);
      for (int column = 0; column < columns; column += STEP) {
        int at = row * columns + (column & -LANES) * ROWS + (column & (LANES - 1));
        FloatVector sum = load(out, column);
        sum = in0.fma(load(matrix, at), sum);
        sum = in1.fma(load(matrix, at + LANES), sum);
        sum = in2.fma(load(matrix, at + 2 * LANES), sum);
        sum = in3.fma(load(matrix, at + 3 * LANES), sum);
        sum = in4.fma(load(matrix, at + 4 * LANES), sum);
        sum = in5.fma(load(matrix, at + 5 * LANES), sum);
        sum = in6.fma(load(matrix, at + 6 * LANES), sum);
        sum = in7.fma(load(matrix, at + 7 * LANES), sum);
        sum.intoArray(out, column);
      }
    }
  }

  /** Starts from the last rows, which the forward pass left in the nearest cache. */
  private static void backwardKernel(
      float[] matrix, int rows, int columns, float[] in, float[] partials) {
    for (int row = rows - ROWS; row >= 0; row -= ROWS) {
      for (int lane = 0; lane < LANES; lane += STEP) {
        FloatVector sum0 = FloatVector.zero(SPECIES);
        FloatVector sum1 = FloatVector.zero(SPECIES);
        FloatVector sum2 = FloatVector.zero(SPECIES);
        FloatVector sum3 = FloatVector.zero(SPECIES);
        FloatVector sum4 = FloatVector.zero(SPECIES);
        FloatVector sum5 = FloatVector.zero(SPECIES);
        FloatVector sum6 = FloatVector.zero(SPECIES);
        FloatVector sum7 = FloatVector.zero(SPECIES);
        for (int column = 0; column < columns; column += LANES) {
          int at = row * columns + column * ROWS + lane;
          FloatVector x = load(in, column + lane);
          sum0 = x.fma(load(matrix, at), sum0);
          sum1 = x.fma(load(matrix, at + LANES), sum1);
          sum2 = x.fma(load(matrix, at + 2 * LANES), sum2);
          sum3 = x.fma(load(matrix, at + 3 * LANES), sum3);
          sum4 = x.fma(load(matrix, at + 4 * LANES), sum4);
          sum5 = x.fma(load(matrix, at + 5 * LANES), sum5);
          sum6 = x.fma(load(matrix, at + 6 * LANES), sum6);
          sum7 = x.fma(load(matrix, at + 7 * LANES), sum7);
        }
        int to = row * LANES + lane;
        sum0.intoArray(partials, to);
        sum1.intoArray(partials, to + LANES);
        sum2.intoArray(partials, to + 2 * LANES);
        sum3.intoArray(partials, to + 3 * LANES);
        sum4.intoArray(partials, to + 4 * LANES);
        sum5.intoArray(partials, to + 5 * LANES);
        sum6.intoArray(partials, to + 6 * LANES);
        sum7.intoArray(partials, to + 7 * LANES);
      }
    }
  }

  /**
   * Folds each row's sixteen partial sums into its first four. The other lanes are wasted, and read
   * into the next row, because a second vector width in the process can make the JIT box them all.
   */
  private static void foldKernel(float[] partials, int rows) {
    for (int at = 0; at < rows * LANES; at += LANES) {
      FloatVector low = load(partials, at).add(load(partials, at + 4));
      FloatVector high = load(partials, at + 8).add(load(partials, at + 12));
      low.add(high).intoArray(partials, at);
    }
  }

  private static void sinCosKernel(float[] angles, float[] sines, float[] cosines) {
    FloatVector rounder = all(ROUNDER);
    FloatVector one = all(1);
    FloatVector minusTwo = all(-2);
    for (int j = 0; j < angles.length; j += STEP) {
      FloatVector x = load(angles, j);
      FloatVector k = x.fma(all(ScalarMath.INVERSE_PI), rounder).sub(rounder);
      FloatVector r = k.fma(all(-ScalarMath.PI_LOW), k.fma(all(-ScalarMath.PI_HIGH), x));
      FloatVector odd = k.fma(all(0.5f), rounder).sub(rounder).fma(minusTwo, k);
      FloatVector sign = odd.mul(odd).fma(minusTwo, one);
      FloatVector r2 = r.mul(r);
      r2.fma(all(ScalarMath.SIN_11), all(ScalarMath.SIN_9))
          .fma(r2, all(ScalarMath.SIN_7))
          .fma(r2, all(ScalarMath.SIN_5))
          .fma(r2, all(ScalarMath.SIN_3))
          .fma(r2.mul(r), r)
          .mul(sign)
          .intoArray(sines, j);
      r2.fma(all(ScalarMath.COS_12), all(ScalarMath.COS_10))
          .fma(r2, all(ScalarMath.COS_8))
          .fma(r2, all(ScalarMath.COS_6))
          .fma(r2, all(ScalarMath.COS_4))
          .fma(r2, all(ScalarMath.COS_2))
          .fma(r2, one)
          .mul(sign)
          .intoArray(cosines, j);
    }
  }

  /** Four points by two vectors of columns, held in registers. */
  private static void blockKernel(
      float[] matrix,
      float[] bias,
      int rows,
      int column,
      float[] in,
      int from,
      float[] out,
      int to) {
    int columns = bias.length;
    FloatVector leftBias = load(bias, column);
    FloatVector rightBias = load(bias, column + STEP);
    FloatVector left0 = leftBias;
    FloatVector right0 = rightBias;
    FloatVector left1 = leftBias;
    FloatVector right1 = rightBias;
    FloatVector left2 = leftBias;
    FloatVector right2 = rightBias;
    FloatVector left3 = leftBias;
    FloatVector right3 = rightBias;
    for (int row = 0, at = column; row < rows; row++, at += columns) {
      FloatVector left = load(matrix, at);
      FloatVector right = load(matrix, at + STEP);
      FloatVector factor = all(in[from + row]);
      left0 = left.fma(factor, left0);
      right0 = right.fma(factor, right0);
      factor = all(in[from + rows + row]);
      left1 = left.fma(factor, left1);
      right1 = right.fma(factor, right1);
      factor = all(in[from + 2 * rows + row]);
      left2 = left.fma(factor, left2);
      right2 = right.fma(factor, right2);
      factor = all(in[from + 3 * rows + row]);
      left3 = left.fma(factor, left3);
      right3 = right.fma(factor, right3);
    }
    left0.intoArray(out, to);
    right0.intoArray(out, to + STEP);
    left1.intoArray(out, to + columns);
    right1.intoArray(out, to + columns + STEP);
    left2.intoArray(out, to + 2 * columns);
    right2.intoArray(out, to + 2 * columns + STEP);
    left3.intoArray(out, to + 3 * columns);
    right3.intoArray(out, to + 3 * columns + STEP);
  }

  private static void sinKernel(float[] angles, int count, float[] sines) {
    FloatVector rounder = all(ROUNDER);
    FloatVector minusTwo = all(-2);
    for (int j = 0; j < count; j += STEP) {
      FloatVector x = load(angles, j);
      FloatVector k = x.fma(all(ScalarMath.INVERSE_PI), rounder).sub(rounder);
      FloatVector r = k.fma(all(-ScalarMath.PI_LOW), k.fma(all(-ScalarMath.PI_HIGH), x));
      FloatVector odd = k.fma(all(0.5f), rounder).sub(rounder).fma(minusTwo, k);
      FloatVector r2 = r.mul(r);
      r2.fma(all(ScalarMath.SIN_11), all(ScalarMath.SIN_9))
          .fma(r2, all(ScalarMath.SIN_7))
          .fma(r2, all(ScalarMath.SIN_5))
          .fma(r2, all(ScalarMath.SIN_3))
          .fma(r2.mul(r), r)
          .mul(odd.mul(odd).fma(minusTwo, all(1)))
          .intoArray(sines, j);
    }
  }

  private static void multiplyKernel(float[] a, float[] b, float[] out) {
    for (int j = 0; j < out.length; j += STEP) {
      load(a, j).mul(load(b, j)).intoArray(out, j);
    }
  }

  private static FloatVector load(float[] array, int at) {
    return FloatVector.fromArray(SPECIES, array, at);
  }

  private static FloatVector all(float value) {
    return FloatVector.broadcast(SPECIES, value);
  }
}
