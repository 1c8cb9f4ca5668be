package space2time.synthesis.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import space2time.filter.config.BadInputException;

/** Finds a quantity's columns in a table: by {@code --columns}, or by the names that tools use. */
final class ColumnFinder {
  /**
   * One way to name a quantity's columns.
   *
   * @param pattern a regular expression, in which {@code @} stands for each of the axes
   * @param unit the unit that goes with these names, or empty
   */
  record Naming(String pattern, String unit) {}

  /**
   * A quantity with one column for each axis.
   *
   * @param name its name for {@code --columns}, with {@code @} for the axis
   * @param namings other names, the most trusted first
   */
  record Quantity(
      String name, String unit, List<String> axes, Dimension dimension, Naming... namings) {
    String name(int axis) {
      return name.replace("@", axes.get(axis));
    }
  }

  /**
   * Where a quantity is.
   *
   * @param factors what turns each cell into SI units, or only its sign if no unit is known
   * @param name the first column's heading
   */
  record Found(int[] columns, double[] factors, boolean hasUnit, String name) {
    double[] read(Table table) {
      double[] values = table.numbers(columns, 1);
      Arrays.setAll(values, i -> values[i] * factors[i]);
      return values;
    }
  }

  private static final Pattern BRACKETED_UNIT =
      Pattern.compile("(.*?) ?[(\\[]([^()\\[\\]]*)[)\\]]");
  private static final Pattern SUFFIXED_UNIT = Pattern.compile("(.+)_([mun]?s|sec|[cm]?m|deg|rad)");
  private static final Pattern MAPPING = Pattern.compile("(-?)(.*?)(?::([^:]+))?");
  private static final int LONGEST_NAME = 200;

  private final Table table;
  private final ReadOptions options;
  private final Map<String, String> mapped;

  /** Takes {@code --columns} with our own names as its keys. */
  ColumnFinder(Table table, ReadOptions options, Map<String, String> mapped) {
    this.table = table;
    this.options = options;
    this.mapped = mapped;
  }

  /** How many of a quantity's axes some naming finds among these headings. */
  static int axesNamed(Quantity quantity, List<String> headings) {
    List<String> names = headings.stream().map(heading -> split(heading)[0]).toList();
    return namings(quantity).stream()
        .mapToInt(
            naming ->
                (int)
                    quantity.axes().stream()
                        .filter(axis -> !matches(names, naming, axis).isEmpty())
                        .count())
        .max()
        .orElse(0);
  }

  /** Whether a heading is the one that an entry of {@code --columns} asks for. */
  static boolean isMapped(String heading, String mapping) {
    Matcher parts = MAPPING.matcher(mapping.strip().toLowerCase(Locale.ROOT));
    return heading.equalsIgnoreCase(mapping)
        || (parts.matches() && split(heading)[0].equals(split(parts.group(2))[0]));
  }

  /** Whether {@code --columns} names any of a quantity's columns. */
  boolean isMapped(Quantity quantity) {
    return IntStream.range(0, quantity.axes().size())
        .anyMatch(i -> mapped.containsKey(quantity.name(i)));
  }

  /** The columns of the first naming that has them all. */
  Optional<Found> find(Quantity quantity) {
    for (Naming naming : namings(quantity)) {
      int[] columns =
          IntStream.range(0, quantity.axes().size())
              .map(i -> column(quantity, naming, i))
              .toArray();
      if (IntStream.of(columns).allMatch(column -> column >= 0)) {
        return Optional.of(withUnits(quantity, naming, columns));
      }
    }
    if (isMapped(quantity)) {
      throw missing(quantity);
    }
    return Optional.empty();
  }

  /** The error for a quantity that is needed, and is not whole. */
  BadInputException missing(Quantity quantity) {
    int axis =
        IntStream.range(0, quantity.axes().size())
            .filter(
                i -> namings(quantity).stream().allMatch(naming -> column(quantity, naming, i) < 0))
            .findFirst()
            .orElse(0);
    return table.reject(
        "no column "
            + quantity.name(axis)
            + "; name yours with --columns "
            + quantity.name(axis)
            + "=NAME. The file has "
            + CsvReader.quoted(table.header()));
  }

  private int column(Quantity quantity, Naming naming, int axis) {
    List<String> header = table.header();
    String ours = quantity.name(axis);
    String mapping = mapped.get(ours);
    List<Integer> found;
    if (mapping == null) {
      found =
          matches(
              header.stream().map(heading -> split(heading)[0]).toList(),
              naming,
              quantity.axes().get(axis));
    } else {
      found =
          IntStream.range(0, header.size())
              .filter(i -> isMapped(header.get(i), mapping))
              .boxed()
              .toList();
      if (found.isEmpty()) {
        found =
            IntStream.range(0, header.size())
                .filter(i -> isMapped(String.valueOf(i + 1), mapping))
                .boxed()
                .toList();
      }
      if (found.isEmpty()) {
        throw table.reject(
            "--columns asks for '"
                + CsvReader.printable(mapping)
                + "', but the file has "
                + CsvReader.quoted(header));
      }
    }
    String body = options.body();
    if (found.size() > 1 && body != null) {
      String word = "(.*[^a-z0-9])?" + Pattern.quote(body.toLowerCase(Locale.ROOT)) + "[^a-z0-9].*";
      List<Integer> own = found.stream().filter(i -> header.get(i).matches(word)).toList();
      found = own.isEmpty() ? found : own;
    }
    if (found.size() > 1) {
      throw table.reject(
          "two columns stand for "
              + ours
              + " ("
              + CsvReader.quoted(found.stream().map(header::get).toList())
              + "); choose with --body, or with --columns "
              + ours
              + "="
              + (found.get(0) + 1));
    }
    return found.isEmpty() ? -1 : found.get(0);
  }

  private Found withUnits(Quantity quantity, Naming naming, int[] columns) {
    double[] factors = new double[columns.length];
    boolean hasUnit = true;
    for (int i = 0; i < columns.length; i++) {
      String heading = table.header().get(columns[i]);
      Matcher mapping = MAPPING.matcher(mapped.getOrDefault(quantity.name(i), "").strip());
      boolean given = mapping.matches() && !heading.equalsIgnoreCase(mapping.group());
      String unit =
          Stream.of(
                  given ? Objects.toString(mapping.group(3), "") : "",
                  split(heading)[1],
                  columns[i] < table.units().size()
                      ? table.units().get(columns[i]).replaceAll("[-()\\[\\]]", "")
                      : "",
                  naming.unit())
              .filter(text -> !text.isEmpty())
              .findFirst()
              .orElse("");
      OptionalDouble scale = quantity.dimension().scale(unit);
      if (scale.isEmpty() && !unit.isEmpty() && quantity.dimension() != Dimension.NUMBER) {
        throw table.reject(
            "'"
                + CsvReader.printable(unit)
                + "' is no known unit for "
                + quantity.name(i)
                + "; convert the column, or give its unit as in --columns px=NAME:mm");
      }
      hasUnit &= scale.isPresent();
      factors[i] = scale.orElse(1) * (given && !mapping.group(1).isEmpty() ? -1 : 1);
    }
    return new Found(columns, factors, hasUnit, table.header().get(columns[0]));
  }

  private static List<Naming> namings(Quantity quantity) {
    return Stream.concat(
            Stream.of(new Naming(quantity.name(), quantity.unit())), Stream.of(quantity.namings()))
        .toList();
  }

  private static List<Integer> matches(List<String> names, Naming naming, String axis) {
    Pattern pattern = Pattern.compile(naming.pattern().replace("@", axis).replace("_", "[._]"));
    return IntStream.range(0, names.size())
        .filter(i -> pattern.matcher(names.get(i)).matches())
        .boxed()
        .toList();
  }

  /** A heading's name and unit, either of which may be empty. */
  private static String[] split(String heading) {
    String bare = heading.length() > LONGEST_NAME ? "" : heading.replaceFirst("^[#%] *", "");
    Matcher bracketed = BRACKETED_UNIT.matcher(bare);
    boolean inBrackets = bracketed.matches();
    String name =
        (inBrackets ? bracketed.group(1) : bare).replaceAll("[ -]+", "_").replace('/', '.');
    Matcher suffixed = SUFFIXED_UNIT.matcher(name);
    if (!inBrackets && suffixed.matches()) {
      return new String[] {suffixed.group(1), suffixed.group(2)};
    }
    return new String[] {name, inBrackets ? bracketed.group(2).strip() : ""};
  }
}
