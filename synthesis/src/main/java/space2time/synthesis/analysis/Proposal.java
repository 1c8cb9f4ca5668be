package space2time.synthesis.analysis;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import space2time.filter.config.BadInputException;
import space2time.filter.config.Key;
import space2time.filter.site.Config;

/** Settings for a site's file, rounded as they are printed, and notes on what was not fitted. */
final class Proposal {
  final List<String> notes = new ArrayList<>();

  private final Map<String, double[]> values = new TreeMap<>();
  private final Config config;

  Proposal(Config config) {
    this.config = config;
  }

  /** Keeps a value that was measured, and that the key allows. */
  void keep(Key<Double> key, double exact) {
    if (!Double.isFinite(exact)) {
      return;
    }
    double rounded = round(exact);
    if (key.convert().apply(rounded) == null) {
      note(
          "%s came to %s, but must be %s. Check the axes and units.",
          key.name(), rounded, key.allowed());
    } else {
      values.put(key.name(), new double[] {rounded});
    }
  }

  /** Keeps settings that depend on each other, unless the site refuses them. */
  void keepTogether(Map<String, double[]> settings) {
    Map<String, double[]> rounded = new TreeMap<>();
    settings.forEach(
        (name, exact) -> rounded.put(name, Arrays.stream(exact).map(Proposal::round).toArray()));
    try {
      config.with(overrides(rounded));
      values.putAll(rounded);
    } catch (BadInputException e) {
      note("Not proposed: %s", String.valueOf(e.getMessage()));
    }
  }

  @SuppressWarnings("AnnotateFormatMethod")
  void note(String format, Object... arguments) {
    notes.add(String.format(Locale.ROOT, format, arguments));
  }

  /** The value kept for a key, or NaN. */
  double get(Key<Double> key) {
    return values.getOrDefault(key.name(), new double[] {Double.NaN})[0];
  }

  /** The site with these settings. */
  Config applied() {
    return config.with(overrides(values));
  }

  String toToml() {
    StringBuilder toml = new StringBuilder();
    String table = "";
    for (Map.Entry<String, double[]> setting : values.entrySet()) {
      String[] path = setting.getKey().split("\\.", 2);
      if (!path[0].equals(table)) {
        table = path[0];
        toml.append("\n[").append(table).append("]\n");
      }
      toml.append(path[1]).append(" = ").append(toToml(setting.getValue())).append('\n');
    }
    return toml.toString();
  }

  void writeTo(ObjectNode tables) {
    values.forEach(
        (name, value) -> {
          String[] path = name.split("\\.", 2);
          ObjectNode table = tables.withObjectProperty(path[0]);
          if (value.length == 1) {
            table.put(path[1], value[0]);
          } else {
            Arrays.stream(value).forEach(table.putArray(path[1])::add);
          }
        });
  }

  private static List<String> overrides(Map<String, double[]> settings) {
    return settings.entrySet().stream()
        .map(setting -> setting.getKey() + "=" + toToml(setting.getValue()))
        .toList();
  }

  private static String toToml(double[] value) {
    return value.length == 1 ? Key.toToml(value[0]) : Key.toToml(value);
  }

  private static double round(double exact) {
    double size = Math.abs(exact);
    int decimals = size < 0.1 ? 4 : size < 2 ? 3 : size < 2000 ? 1 : 0;
    return BigDecimal.valueOf(exact).setScale(decimals, RoundingMode.HALF_EVEN).doubleValue();
  }
}
