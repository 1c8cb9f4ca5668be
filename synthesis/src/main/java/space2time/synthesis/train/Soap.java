package space2time.synthesis.train;

import java.util.ArrayList;
import java.util.List;

/**
 * The SOAP optimizer for one matrix: Adam, in the eigenbases of the gradient's row and column
 * covariances. A small network reaches a given error in a fraction of the steps that Adam takes.
 */
final class Soap implements Optimizer {
  private static final int STEPS_PER_BASIS = 40;

  /** Covariances change slowly, so most steps leave them alone. */
  private static final int STEPS_PER_COVARIANCE = 2;

  private final int rows;
  private final int columns;
  private final Basis left;
  private final Basis right;
  private final Adam adam;
  private final float[] work;
  private final float[] result;

  /** One side's covariance, and an estimate of its eigenvectors as rows. */
  private static final class Basis {
    final int size;
    final float[] covariance;
    final float[] vectors;
    final float[] transposed;

    Basis(int size) {
      this.size = size;
      covariance = new float[size * size];
      vectors = new float[size * size];
      for (int i = 0; i < size; i++) {
        vectors[i * size + i] = 1;
      }
      transposed = vectors.clone();
    }

    /** Blends in {@code a b}. */
    void observe(float[] a, float[] b, int inner) {
      for (int i = 0; i < covariance.length; i++) {
        covariance[i] *= Adam.SQUARE_DECAY;
      }
      Matrices.addProduct(a, inner, 1, b, size, inner, size, covariance);
    }

    /** One round of orthogonal iteration. A small shift keeps every direction alive. */
    void refine() {
      float trace = 1e-20f;
      for (int i = 0; i < size; i++) {
        trace += covariance[i * size + i];
      }
      Matrices.multiply(vectors, covariance, size, size, size, transposed);
      for (int i = 0; i < vectors.length; i++) {
        vectors[i] = transposed[i] / trace + 1e-6f * vectors[i];
      }
      Matrices.orthonormalize(vectors, size);
      Matrices.transpose(vectors, size, size, transposed);
    }
  }

  Soap(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
    left = new Basis(rows);
    right = new Basis(columns);
    adam = new Adam(rows * columns);
    work = new float[rows * columns];
    result = new float[rows * columns];
  }

  @Override
  public float[] direction(float[] gradient, int step) {
    if (step % STEPS_PER_COVARIANCE == 0) {
      Matrices.transpose(gradient, rows, columns, work);
      left.observe(gradient, work, columns);
      right.observe(work, gradient, rows);
    }
    if (step % STEPS_PER_BASIS == 0 || step < 10) {
      rotate(left.transposed, adam.mean(), right.vectors, result);
      left.refine();
      right.refine();
      rotate(left.vectors, result, right.transposed, adam.mean());
    }
    rotate(left.vectors, gradient, right.transposed, result);
    rotate(left.transposed, adam.direction(result, step), right.vectors, result);
    return result;
  }

  @Override
  public List<float[]> state() {
    List<float[]> state = new ArrayList<>(adam.state());
    for (Basis basis : List.of(left, right)) {
      state.addAll(List.of(basis.covariance, basis.vectors, basis.transposed));
    }
    return state;
  }

  private void rotate(float[] before, float[] matrix, float[] after, float[] out) {
    Matrices.multiply(before, matrix, rows, rows, columns, work);
    Matrices.multiply(work, after, rows, columns, columns, out);
  }
}
