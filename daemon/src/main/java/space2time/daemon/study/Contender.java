package space2time.daemon.study;

import java.util.ArrayList;
import java.util.List;
import space2time.daemon.config.ValueSource;
import space2time.filter.Method;
import space2time.filter.config.Key;

/**
 * What one row of a table flies with.
 *
 * @param variant how it differs from the site's settings, in words; empty if it does not
 * @param overrides the same, as {@code --set} takes it
 */
public record Contender(Method method, ValueSource values, String variant, List<String> overrides) {
  /** A method with the site's settings. */
  public Contender(Method method, ValueSource values) {
    this(method, values, "", List.of());
  }

  /** Every method on each source, and the variants that show where a gain comes from. */
  static List<Contender> all(List<ValueSource> sources) {
    List<Contender> all = new ArrayList<>(List.of(new Contender(Method.NONE, sources.get(0))));
    for (ValueSource values : sources) {
      all.add(new Contender(Method.NAIVE, values));
      all.add(new Contender(Method.WORST_CASE, values));
      all.add(
          new Contender(Method.WORST_CASE, values, "with guard", List.of("worst-case.guard=true")));
      all.add(new Contender(Method.PAPER, values, "least floor", List.of("paper.rate_floor=0")));
      all.add(new Contender(Method.PAPER, values));
      all.add(
          new Contender(Method.ADAPTIVE, values, "least floor", List.of("adaptive.rate_floor=0")));
      all.add(new Contender(Method.ADAPTIVE, values, "no guard", List.of("adaptive.guard=false")));
      all.add(new Contender(Method.ADAPTIVE, values));
    }
    return all;
  }

  /** The row's name. */
  String label() {
    return method.label()
        + (method == Method.NONE ? "" : ", " + Key.label(values))
        + (variant.isEmpty() ? "" : ", " + variant);
  }
}
