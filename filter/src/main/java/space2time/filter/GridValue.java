package space2time.filter;

import java.util.Arrays;
import java.util.List;

/**
 * A value function that interpolates an ensemble of grids, linearly in state and tau. The gradient
 * interpolates central differences. One thread; a query allocates nothing.
 */
public final class GridValue implements ValueFunction {
  /**
   * The solution for one rate or bound.
   *
   * @param slices V in {@link GridLayout#QUANTUM}s, at even steps of tau from 0 to {@code
   *     durationS}; a single slice serves every tau
   */
  public record Member(double parameter, double durationS, short[][] slices) {}

  private final GridLayout layout;
  private final Game game;
  private final Member[] members;
  private final double margin;
  private final int[] node;
  private final double[] fraction;

  /** Takes members in rising order of their parameter, and the verified margin or 0. */
  public GridValue(GridLayout layout, Game game, List<Member> members, double margin) {
    this.layout = layout;
    this.game = game;
    this.members = members.toArray(Member[]::new);
    this.margin = margin;
    node = new int[layout.problem().dynamics().size()];
    fraction = new double[node.length];
  }

  public GridLayout layout() {
    return layout;
  }

  public List<Member> members() {
    return List.of(members);
  }

  @Override
  public Problem problem() {
    return layout.problem();
  }

  @Override
  public Game game() {
    return game;
  }

  @Override
  public int parameterCount() {
    return 1;
  }

  @Override
  public double roundUp(double parameter) {
    return memberFor(parameter).parameter();
  }

  @Override
  public double verifiedMargin() {
    return margin;
  }

  @Override
  public ValueFunction fork() {
    return new GridValue(layout, game, members(), margin);
  }

  @Override
  public void evaluate(double[] state, double[] parameters, double tauS, ValueSample out) {
    Member member = memberFor(parameters[0]);
    int last = member.slices().length - 1;
    double steps = last == 0 ? 0 : Math.min(1, tauS / member.durationS()) * last;
    int slice = Math.max(0, Math.min(last - 1, (int) steps));
    int origin = locate(state);
    out.value = 0;
    out.perTau = 0;
    Arrays.fill(out.gradient, 0);
    for (int corner = 0; corner < 1 << node.length; corner++) {
      addCorner(
          member.slices()[slice],
          member.slices()[Math.min(last, slice + 1)],
          steps - slice,
          origin,
          corner,
          out);
    }
    out.perTau *= last == 0 ? 0 : last / member.durationS();
    for (int i = 0; i < node.length; i++) {
      out.gradient[i] /= layout.spacing(i);
    }
  }

  private Member memberFor(double parameter) {
    for (Member member : members) {
      if (member.parameter() >= parameter) {
        return member;
      }
    }
    return members[members.length - 1];
  }

  /** Finds the cell that holds a state, and returns the index of its lowest corner. */
  private int locate(double[] state) {
    int origin = 0;
    for (int i = 0; i < node.length; i++) {
      double position = (state[i] - problem().domainMin(i)) / layout.spacing(i);
      node[i] = Math.max(0, Math.min(layout.nodes(i) - 2, (int) position));
      fraction[i] = Math.max(0, Math.min(1, position - node[i]));
      origin += node[i] * layout.stride(i);
    }
    return origin;
  }

  private void addCorner(
      short[] early, short[] late, double lateShare, int origin, int corner, ValueSample out) {
    int cell = origin;
    double weight = GridLayout.QUANTUM;
    for (int i = 0; i < node.length; i++) {
      int upper = corner >> i & 1;
      cell += upper * layout.stride(i);
      weight *= upper == 1 ? fraction[i] : 1 - fraction[i];
    }
    double earlyWeight = weight * (1 - lateShare);
    double lateWeight = weight * lateShare;
    out.value += earlyWeight * early[cell] + lateWeight * late[cell];
    out.perTau += weight * (late[cell] - early[cell]);
    for (int i = 0; i < node.length; i++) {
      int at = node[i] + (corner >> i & 1);
      int below = at == 0 ? cell : cell - layout.stride(i);
      int above = at == layout.nodes(i) - 1 ? cell : cell + layout.stride(i);
      double rise =
          earlyWeight * (early[above] - early[below]) + lateWeight * (late[above] - late[below]);
      out.gradient[i] += below == cell || above == cell ? rise : rise / 2;
    }
  }
}
