package space2time.filter;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Evenly spaced nodes over a problem's domain. In storage px runs fastest, then pz, then the other
 * states in their order, so that each plane of positions is contiguous. Immutable.
 */
public final class GridLayout {
  /** Values are stored as 16-bit multiples of this, which spans 6.5 either side of 0. */
  public static final float QUANTUM = 0.0002f;

  private final Problem problem;
  private final int[] nodes;
  private final int[] strides;
  private final double[] spacing;
  private final int cells;

  /** Takes the number of nodes in each state: at least 2, and under 2^31 in all. */
  public GridLayout(Problem problem, int[] nodes) {
    Dynamics model = problem.dynamics();
    if (nodes.length != model.size()
        || Arrays.stream(nodes).anyMatch(n -> n < 2)
        || Arrays.stream(nodes).asDoubleStream().reduce(1, (a, b) -> a * b) > Integer.MAX_VALUE) {
      throw new IllegalArgumentException("no grid has the nodes " + Arrays.toString(nodes));
    }
    this.problem = problem;
    this.nodes = nodes.clone();
    strides = new int[nodes.length];
    spacing = new double[nodes.length];
    int stride = 1;
    for (int state :
        IntStream.concat(IntStream.of(model.px(), model.pz()), IntStream.range(0, nodes.length))
            .distinct()
            .toArray()) {
      strides[state] = stride;
      stride *= nodes[state];
      spacing[state] = (problem.domainMax(state) - problem.domainMin(state)) / (nodes[state] - 1);
    }
    cells = stride;
  }

  public Problem problem() {
    return problem;
  }

  public int[] nodes() {
    return nodes.clone();
  }

  public int nodes(int state) {
    return nodes[state];
  }

  public int stride(int state) {
    return strides[state];
  }

  public double spacing(int state) {
    return spacing[state];
  }

  /** The number of nodes in all. */
  public int cells() {
    return cells;
  }

  /** A cell's node number in one state. */
  public int node(int cell, int state) {
    return cell / strides[state] % nodes[state];
  }

  /** Writes the state at a cell. */
  public void stateAt(int cell, double[] state) {
    for (int i = 0; i < state.length; i++) {
      state[i] = problem.domainMin(i) + spacing[i] * node(cell, i);
    }
  }
}
