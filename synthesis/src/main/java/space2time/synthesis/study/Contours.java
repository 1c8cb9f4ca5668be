package space2time.synthesis.study;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/** Marching squares: the outlines of where a sampled function is positive. */
final class Contours {
  /** A cell's corners, anticlockwise, as offsets of [column, row]. */
  private static final int[][] CORNERS = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};

  private final double[][] samples;

  /** For each crossed edge, the point on it and the edge that the outline reaches next. */
  private final TreeMap<Integer, Crossing> crossings = new TreeMap<>();

  private record Crossing(double[] point, int nextEdge) {}

  private Contours(double[][] samples) {
    this.samples = samples;
  }

  /** Closed loops of [column, row] points, from {@code samples[column][row]}. */
  static List<List<double[]>> of(double[][] samples) {
    Contours contours = new Contours(samples);
    for (int column = -1; column < samples.length; column++) {
      for (int row = -1; row < samples[0].length; row++) {
        contours.march(column, row);
      }
    }
    return contours.loops();
  }

  private void march(int column, int row) {
    for (int side = 0; side < 4; side++) {
      double from = corner(column, row, side);
      double to = corner(column, row, side + 1);
      if (from > 0 && to <= 0) {
        int exit = side + 1;
        while (corner(column, row, exit + 1) <= 0) {
          exit++;
        }
        int[] a = CORNERS[side];
        int[] b = CORNERS[(side + 1) % 4];
        double share = from / (from - to);
        double[] point = {
          column + a[0] + share * (b[0] - a[0]), row + a[1] + share * (b[1] - a[1])
        };
        crossings.put(edge(column, row, side), new Crossing(point, edge(column, row, exit)));
      }
    }
  }

  private List<List<double[]>> loops() {
    List<List<double[]>> loops = new ArrayList<>();
    while (!crossings.isEmpty()) {
      List<double[]> loop = new ArrayList<>();
      Crossing crossing = crossings.remove(crossings.firstKey());
      while (crossing != null) {
        loop.add(crossing.point());
        crossing = crossings.remove(crossing.nextEdge());
      }
      loops.add(loop);
    }
    return loops;
  }

  /** Beyond the samples the function is far below 0, so that every outline closes at their rim. */
  private double corner(int column, int row, int corner) {
    int i = column + CORNERS[corner % 4][0];
    int j = row + CORNERS[corner % 4][1];
    boolean sampled = i >= 0 && i < samples.length && j >= 0 && j < samples[0].length;
    return sampled ? samples[i][j] : -Double.MAX_VALUE;
  }

  /** Numbers an edge by its midpoint, so that both of its cells agree. */
  private int edge(int column, int row, int side) {
    int[] a = CORNERS[side % 4];
    int[] b = CORNERS[(side + 1) % 4];
    return (2 * column + a[0] + b[0]) * (2 * samples[0].length + 4) + 2 * row + a[1] + b[1];
  }
}
