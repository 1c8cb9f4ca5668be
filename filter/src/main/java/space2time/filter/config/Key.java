package space2time.filter.config;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;

/**
 * One setting: its name, meaning, default and allowed values, kept together.
 *
 * @param name {@code table.key}, with the unit in the key
 * @param fallback the default, or null where a site must set it
 * @param allowed what a value must be, in words that complete "must be"
 * @param doc the meaning, as a sentence for the configuration reference
 * @param convert turns a parsed TOML value into a T, or into null if it is not allowed
 */
public record Key<T>(
    String name,
    @Nullable T fallback,
    String allowed,
    String doc,
    Function<Object, @Nullable T> convert) {

  /** A number from {@code min} to {@code max}, both included. */
  public static Key<Double> number(
      String name, double fallback, double min, double max, String doc) {
    return new Key<>(name, fallback, "a number" + span(min, max), doc, v -> toNumber(v, min, max));
  }

  /** A whole number from {@code min} to {@code max}, both included. */
  public static Key<Integer> integer(String name, int fallback, int min, int max, String doc) {
    return new Key<>(
        name,
        fallback,
        "a whole number" + span(min, max),
        doc,
        v ->
            toNumber(v, min, max) != null && ((Number) v).doubleValue() % 1 == 0
                ? ((Number) v).intValue()
                : null);
  }

  public static Key<Boolean> flag(String name, boolean fallback, String doc) {
    return new Key<>(name, fallback, "true or false", doc, v -> v instanceof Boolean b ? b : null);
  }

  public static Key<String> text(String name, String fallback, String doc) {
    return new Key<>(name, fallback, "text in quotes", doc, v -> v instanceof String s ? s : null);
  }

  /** One of an enum's constants, written as {@link #label} gives it, in any letter case. */
  public static <E extends Enum<E>> Key<E> choice(String name, E fallback, String doc) {
    List<E> all = List.of(fallback.getDeclaringClass().getEnumConstants());
    return new Key<>(
        name,
        fallback,
        "one of " + all.stream().map(Key::toToml).collect(Collectors.joining(", ")),
        doc,
        v ->
            all.stream()
                .filter(
                    e ->
                        v instanceof String s
                            && label(e).equalsIgnoreCase(s.strip().replace('_', '-')))
                .findFirst()
                .orElse(null));
  }

  /** A list of {@code length} numbers, or of any length if that is 0. */
  public static Key<double[]> numbers(
      String name, double @Nullable [] fallback, int length, double min, double max, String doc) {
    String allowed = "a list of " + (length == 0 ? "" : length + " ") + "numbers" + span(min, max);
    return new Key<>(name, fallback, allowed, doc, v -> toNumbers(v, length, min, max));
  }

  /** A list, empty by default, of rows of {@code length} numbers. */
  public static Key<double[][]> rows(String name, int length, double min, double max, String doc) {
    String allowed =
        "a list of lists of " + (length == 0 ? "" : length + " ") + "numbers" + span(min, max);
    return new Key<>(name, new double[0][], allowed, doc, v -> toRows(v, length, min, max));
  }

  /**
   * An array of at most {@code max} tables, each headed {@code [[name]]}, and empty by default.
   * Each of {@code fields} is named {@code name.key}.
   */
  public static Key<List<Settings>> tables(String name, List<Key<?>> fields, int max, String doc) {
    String allowed = "at most " + max + " tables, each headed [[" + name + "]]";
    return new Key<>(name, List.of(), allowed, doc, new TableArray(name, fields, max));
  }

  /** The keys of each table, if this is an array of tables; otherwise none. */
  public List<Key<?>> fields() {
    return convert instanceof TableArray array ? array.fields() : List.of();
  }

  /** How users write an enum constant: {@code WORST_CASE} is {@code worst-case}. */
  public static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** A value of any key, as TOML that reads back to the same bits. */
  public static String toToml(Object value) {
    if (value instanceof Double d) {
      return BigDecimal.valueOf(d).stripTrailingZeros().toPlainString() + (d % 1 == 0 ? ".0" : "");
    }
    if (value instanceof double[] row) {
      return toToml(Arrays.stream(row).boxed().toArray());
    }
    if (value instanceof List<?> list) {
      return toToml(list.toArray());
    }
    if (value instanceof Settings table) {
      return table.toInlineTable();
    }
    if (value instanceof Object[] list) {
      return Arrays.stream(list).map(Key::toToml).collect(Collectors.joining(", ", "[", "]"));
    }
    if (value instanceof Enum<?> e) {
      return toToml(label(e));
    }
    return value instanceof String s ? "\"" + Toml.tomlEscape(s) + "\"" : value.toString();
  }

  private static String span(double min, double max) {
    return (" from " + toToml(min) + " to " + toToml(max)).replaceAll("\\.0\\b", "");
  }

  private static @Nullable Double toNumber(Object value, double min, double max) {
    return value instanceof Number n && n.doubleValue() >= min && n.doubleValue() <= max
        ? n.doubleValue() + 0.0
        : null;
  }

  private static double @Nullable [] toNumbers(Object value, int length, double min, double max) {
    if (!(value instanceof TomlArray list) || (length > 0 && list.size() != length)) {
      return null;
    }
    double[] numbers = new double[list.size()];
    for (int i = 0; i < numbers.length; i++) {
      Double number = toNumber(list.get(i), min, max);
      if (number == null) {
        return null;
      }
      numbers[i] = number;
    }
    return numbers;
  }

  private static double @Nullable [][] toRows(Object value, int length, double min, double max) {
    if (!(value instanceof TomlArray list)) {
      return null;
    }
    List<double[]> rows = new ArrayList<>();
    for (Object item : list.toList()) {
      double[] row = toNumbers(item, length, min, max);
      if (row == null) {
        return null;
      }
      rows.add(row);
    }
    return rows.toArray(double[][]::new);
  }
}
