package space2time.filter.network;

/**
 * The reference for a layer's arithmetic, in plain Java. It uses only operations whose rounding the
 * language fixes, so its bits depend on neither the CPU nor the JIT.
 */
final class ScalarMath implements LayerMath {
  /** Adding and then subtracting this rounds a float below 2^22 to a whole number. */
  static final float ROUNDER = 0x1.8p23f;

  static final float INVERSE_PI = (float) (1 / Math.PI);
  static final float PI_HIGH = (float) Math.PI;
  static final float PI_LOW = (float) (Math.PI - PI_HIGH);

  // Taylor coefficients. Within a quarter turn of zero, the terms left out are below 6e-8.
  static final float SIN_3 = -1f / 6;
  static final float SIN_5 = 1f / 120;
  static final float SIN_7 = -1f / 5040;
  static final float SIN_9 = 1f / 362_880;
  static final float SIN_11 = -1f / 39_916_800;
  static final float COS_2 = -1f / 2;
  static final float COS_4 = 1f / 24;
  static final float COS_6 = -1f / 720;
  static final float COS_8 = 1f / 40_320;
  static final float COS_10 = -1f / 3_628_800;
  static final float COS_12 = 1f / 479_001_600;

  @Override
  public void forward(float[] matrix, int rows, int columns, float[] in, float[] out) {
    for (int row = 0; row < rows; row += ROWS) {
      for (int column = 0; column < columns; column++) {
        int at = row * columns + column / LANES * TILE + column % LANES;
        float sum = out[column];
        for (int i = row; i < row + ROWS; i++, at += LANES) {
          sum = Math.fma(matrix[at], in[i], sum);
        }
        out[column] = sum;
      }
    }
  }

  @Override
  public void backward(
      float[] matrix, int rows, int columns, float[] in, float[] partials, float[] out) {
    for (int row = 0; row < rows; row++) {
      int start = row / ROWS * ROWS * columns + row % ROWS * LANES;
      for (int lane = 0; lane < LANES; lane++) {
        float sum = 0;
        for (int column = lane, at = start + lane; column < columns; column += LANES, at += TILE) {
          sum = Math.fma(matrix[at], in[column], sum);
        }
        partials[lane] = sum;
      }
      for (int lane = 0; lane < 4; lane++) {
        partials[lane] =
            (partials[lane] + partials[lane + 4]) + (partials[lane + 8] + partials[lane + 12]);
      }
      out[row] = sumOfFour(partials, 0);
    }
  }

  /** The last step of a dot product. */
  static float sumOfFour(float[] values, int at) {
    return (values[at] + values[at + 1]) + (values[at + 2] + values[at + 3]);
  }

  /** With x = r + k pi and |r| at most pi/2, sin x = (-1)^k sin r and cos x = (-1)^k cos r. */
  @Override
  public void sinCos(float[] angles, float[] sines, float[] cosines) {
    for (int j = 0; j < angles.length; j++) {
      float x = angles[j];
      float k = Math.fma(x, INVERSE_PI, ROUNDER) - ROUNDER;
      float r = Math.fma(k, -PI_LOW, Math.fma(k, -PI_HIGH, x));
      float odd = Math.fma(Math.fma(k, 0.5f, ROUNDER) - ROUNDER, -2f, k);
      float sign = Math.fma(odd * odd, -2f, 1f);
      float r2 = r * r;
      float s = Math.fma(Math.fma(Math.fma(r2, SIN_11, SIN_9), r2, SIN_7), r2, SIN_5);
      sines[j] = Math.fma(Math.fma(s, r2, SIN_3), r2 * r, r) * sign;
      float c = Math.fma(Math.fma(Math.fma(r2, COS_12, COS_10), r2, COS_8), r2, COS_6);
      cosines[j] = Math.fma(Math.fma(Math.fma(c, r2, COS_4), r2, COS_2), r2, 1f) * sign;
    }
  }

  @Override
  public void forwardMany(
      float[] matrix, float[] bias, int rows, int points, float[] in, float[] out) {
    int columns = bias.length;
    for (int point = 0; point < points; point++) {
      for (int column = 0; column < columns; column++) {
        float sum = bias[column];
        for (int row = 0; row < rows; row++) {
          sum = Math.fma(matrix[row * columns + column], in[point * rows + row], sum);
        }
        out[point * columns + column] = sum;
      }
    }
  }

  @Override
  public void sin(float[] angles, int count, float[] sines) {
    for (int j = 0; j < count; j++) {
      float x = angles[j];
      float k = Math.fma(x, INVERSE_PI, ROUNDER) - ROUNDER;
      float r = Math.fma(k, -PI_LOW, Math.fma(k, -PI_HIGH, x));
      float odd = Math.fma(Math.fma(k, 0.5f, ROUNDER) - ROUNDER, -2f, k);
      float r2 = r * r;
      float s = Math.fma(Math.fma(Math.fma(r2, SIN_11, SIN_9), r2, SIN_7), r2, SIN_5);
      sines[j] = Math.fma(Math.fma(s, r2, SIN_3), r2 * r, r) * Math.fma(odd * odd, -2f, 1f);
    }
  }

  @Override
  public void multiply(float[] a, float[] b, float[] out) {
    for (int j = 0; j < out.length; j++) {
      out[j] = a[j] * b[j];
    }
  }
}
