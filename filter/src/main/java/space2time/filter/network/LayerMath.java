package space2time.filter.network;

/**
 * The arithmetic of a layer. Every implementation rounds exactly as {@link ScalarMath} does.
 *
 * <p>A matrix has a row per input and a column per output. It is stored in tiles of {@link #ROWS}
 * by {@link #LANES}, left to right and then downwards, so that the forward and the backward pass
 * both read one copy in address order:
 *
 * <pre>
 * | rows 0-7, columns 0-15 | rows 0-7, columns 16-31 | ... | rows 8-15, columns 0-15 | ...
 * </pre>
 */
interface LayerMath {
  int ROWS = 8;

  /** How many partial sums a dot product keeps, whatever the CPU's vector width. */
  int LANES = 16;

  int TILE = ROWS * LANES;

  /** The block of a product for many points that stays in registers. */
  int BLOCK_POINTS = 4;

  int BLOCK_COLUMNS = 2 * LANES;

  /** Adds in[i] * matrix[i][j] to out[j], for i in rising order. */
  void forward(float[] matrix, int rows, int columns, float[] in, float[] out);

  /**
   * Sets out[i] to the sum over j of matrix[i][j] * in[j].
   *
   * @param partials scratch space of {@code (rows + 1) * LANES}
   */
  void backward(float[] matrix, int rows, int columns, float[] in, float[] partials, float[] out);

  /**
   * Sets out[p][j] to bias[j] plus in[p][i] * matrix[i][j], for i in rising order, for several
   * points p.
   *
   * @param matrix in plain row-major order, with a multiple of {@link #BLOCK_COLUMNS} columns
   * @param points a multiple of {@link #BLOCK_POINTS}
   */
  void forwardMany(float[] matrix, float[] bias, int rows, int points, float[] in, float[] out);

  /**
   * Takes the sine of the first {@code count} angles, a multiple of {@link #LANES}, as {@link
   * #sinCos} does.
   */
  void sin(float[] angles, int count, float[] sines);

  /** Takes the sine and the cosine of each angle. */
  void sinCos(float[] angles, float[] sines, float[] cosines);

  /** Sets out[j] to a[j] * b[j]. */
  void multiply(float[] a, float[] b, float[] out);
}
