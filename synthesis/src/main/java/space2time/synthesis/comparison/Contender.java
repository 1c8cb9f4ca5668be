package space2time.synthesis.comparison;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import space2time.filter.ConstraintValue;
import space2time.filter.Method;
import space2time.filter.Problem;
import space2time.filter.ValueFunction;
import space2time.filter.config.Key;
import space2time.filter.site.Config;
import space2time.filter.site.Progress;
import space2time.filter.site.ValueSource;

/**
 * What one row of a table flies with.
 *
 * @param values null if it has no value function
 * @param variant how it differs from the site's settings, in words; empty if it does not
 * @param overrides the same, as {@code --set} takes it
 */
record Contender(
    Method method, @Nullable ValueSource values, String variant, List<String> overrides) {
  private static final String LEAST_FLOOR = "least floor";

  /** A method with the site's settings. */
  static Contender plain(Method method, ValueSource values) {
    return new Contender(method, method == Method.NONE ? null : values, "", List.of());
  }

  /** Every method on each source, and the variants that show where a gain comes from. */
  static List<Contender> all(Problem problem, List<ValueSource> sources) {
    List<Contender> all = new ArrayList<>();
    all.add(plain(Method.NONE, sources.get(0)));
    all.add(new Contender(Method.ADAPTIVE, null, "guard alone", List.of("adaptive.guard=true")));
    for (ValueSource values : sources) {
      Contender naive = plain(Method.NAIVE, values);
      Contender worstCase = plain(Method.WORST_CASE, values);
      Contender paper = plain(Method.PAPER, values);
      Contender adaptive = plain(Method.ADAPTIVE, values);
      all.addAll(
          List.of(
              naive,
              naive.varied("with guard", "guard=true"),
              worstCase,
              worstCase.varied("with guard", "guard=true"),
              paper.varied(LEAST_FLOOR, "rate_floor=0"),
              paper,
              paper.varied("with guard", "guard=true"),
              adaptive.varied(LEAST_FLOOR, "rate_floor=0"),
              adaptive.varied("half floor", "rate_floor=" + problem.windRateMax() / 2),
              adaptive.varied("no guard", "guard=false"),
              adaptive));
    }
    return all;
  }

  /** The rows of the hardware comparison. */
  static List<Contender> onTheDrone(ValueSource values) {
    return List.of(
        plain(Method.NONE, values),
        plain(Method.NAIVE, values),
        plain(Method.WORST_CASE, values),
        plain(Method.PAPER, values),
        plain(Method.ADAPTIVE, values).varied("no guard", "guard=false"),
        plain(Method.ADAPTIVE, values));
  }

  /** The row's name. */
  String label() {
    return method.label()
        + (values == null ? "" : ", " + Key.label(values))
        + (variant.isEmpty() ? "" : ", " + variant);
  }

  /** The winds table has each method with and without the guard, so that like meets like. */
  boolean facesAllWinds() {
    return method != Method.NONE && !variant.equals(LEAST_FLOOR);
  }

  /** Whether H can change anything: no history raises a floor that is the greatest rate. */
  boolean heedsHistory(Config config) {
    return (variant.isEmpty() || variant.equals(LEAST_FLOOR))
        && (method == Method.NAIVE
            || config.site().tuning(method).rateFloor() < config.site().problem().windRateMax());
  }

  boolean lacksNetwork(Config config) {
    return values == ValueSource.NETWORK && !Files.exists(config.networkFile(method));
  }

  /** Opens the value function on the CPU, where flights run side by side. */
  ValueFunction open(Config config, Progress progress) {
    return values == ValueSource.NETWORK
        ? config.readNetwork(method).open()
        : openOnBackend(config, progress);
  }

  /** Opens it on the configured back end, for the batches of a picture. */
  ValueFunction openOnBackend(Config config, Progress progress) {
    return values == null
        ? new ConstraintValue(config.site().problem())
        : config.openPlanarValues(method, values, progress);
  }

  private Contender varied(String words, String assignment) {
    return new Contender(method, values, words, List.of(method.label() + "." + assignment));
  }
}
