package space2time.filter.config;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** A TOML file and its {@code --set} overrides, checked against a list of keys. Immutable. */
public final class Settings {
  private static final int MAX_FILE_BYTES = 1 << 20;

  private final String source;
  private final Path directory;
  private final Map<String, Key<?>> schema = new LinkedHashMap<>();
  private final Map<String, Entry> entries = new HashMap<>();

  /** Shared by all copies, so that a file is warned of once. */
  private final Set<String> warned;

  private record Entry(Object value, String place) {}

  private Settings(String source, Path directory, List<Key<?>> keys) {
    this(source, directory, keys, ConcurrentHashMap.newKeySet());
  }

  private Settings(String source, Path directory, List<Key<?>> keys, Set<String> warned) {
    this.warned = warned;
    this.source = source;
    this.directory = directory;
    keys.forEach(key -> schema.put(key.name(), key));
  }

  /** Reads a file of at most 1 MiB. Each override is {@code table.key=value}. */
  public static Settings load(Path file, List<String> overrides, List<Key<?>> keys) {
    return read(file, keys, true).with(overrides);
  }

  /** Reads the tables of a file that {@code keys} belong to, and passes over the others. */
  public static Settings loadOwnTables(Path file, List<Key<?>> keys) {
    return read(file, keys, false);
  }

  /** Parses text; errors call it {@code source}, and paths start at the working directory. */
  public static Settings parse(
      String toml, String source, List<String> overrides, List<Key<?>> keys) {
    Settings settings = new Settings(source, Path.of(""), keys);
    settings.readToml(toml, true);
    return settings.with(overrides);
  }

  private static Settings read(Path file, List<Key<?>> keys, boolean everyTable) {
    Settings settings = new Settings(file.toString(), file.resolveSibling(""), keys);
    settings.readToml(TextFiles.read(file, MAX_FILE_BYTES), everyTable);
    return settings;
  }

  /** A copy with further overrides. */
  public Settings with(List<String> overrides) {
    Settings copy = new Settings(source, directory, List.copyOf(schema.values()), warned);
    copy.entries.putAll(entries);
    overrides.forEach(copy::override);
    return copy;
  }

  /** A copy in which each {@code table.key=value} applies unless that key is set already. */
  public Settings withDefaults(List<String> defaults) {
    Settings copy = with(defaults);
    copy.entries.replaceAll((name, entry) -> new Entry(entry.value(), source));
    copy.entries.putAll(entries);
    return copy;
  }

  /** Whether the file or an override gives the key a value. */
  public boolean isSet(Key<?> key) {
    return entries.containsKey(key.name());
  }

  /** The key's value, or its default. */
  @SuppressWarnings("unchecked") // An entry holds what its own key converted.
  public <T> T get(Key<T> key) {
    Entry entry = entries.get(key.name());
    T value = entry == null ? key.fallback() : (T) entry.value();
    if (value == null) {
      throw reject(key, "is missing; set it to " + key.allowed() + ". " + key.doc());
    }
    return value;
  }

  /** A path: relative to the file that names it, or to the working directory after --set. */
  public Path path(Key<String> key) {
    Entry entry = entries.get(key.name());
    try {
      return entry != null && entry.place().startsWith("--set ")
          ? Path.of(get(key))
          : directory.resolve(get(key));
    } catch (InvalidPathException e) {
      throw reject(key, "is not a path: " + e.getReason());
    }
  }

  /** The file beside this one that has its name and another extension. */
  public Path sibling(String extension) {
    return Path.of(source.replaceFirst("(?i)\\.toml$", "") + "." + extension);
  }

  /** The error for a value that is impossible beside others; {@code why} follows the key's name. */
  public BadInputException reject(Key<?> key, String why) {
    return new BadInputException(about(key, why));
  }

  /** Logs, once, that a value is allowed but likely a mistake. */
  public void warn(Key<?> key, String why) {
    String message = about(key, why);
    if (warned.add(message)) {
      LoggerFactory.getLogger(Settings.class).warn("{}", message);
    }
  }

  private String about(Key<?> key, String why) {
    Entry entry = entries.get(key.name());
    return (entry == null ? source : entry.place()) + ": " + key.name() + " " + printable(why, 500);
  }

  /** Every key that has a value, defaults included, so that a later release reads the same. */
  public String toToml() {
    return toToml(
        schema.values().stream().filter(key -> isSet(key) || key.fallback() != null).toList());
  }

  /** These keys with their values, a line each. */
  public String toToml(List<Key<?>> keys) {
    StringBuilder toml = new StringBuilder();
    for (Key<?> key : keys) {
      toml.append(key.name()).append(" = ").append(Key.toToml(get(key))).append('\n');
    }
    return toml.toString();
  }

  /** One table of an array, as TOML on one line. */
  String toInlineTable() {
    return schema.values().stream()
        .map(key -> key.name().replaceFirst(".*\\.", "") + " = " + Key.toToml(get(key)))
        .collect(Collectors.joining(", ", "{", "}"));
  }

  /** One table of an array that starts at {@code place}. Its keys take {@code prefix}. */
  Settings child(TomlTable table, String prefix, List<Key<?>> keys, String place) {
    Settings child = new Settings(place, directory, keys, warned);
    for (String name : new TreeSet<>(table.dottedKeySet())) {
      String own = place.startsWith("--set ") ? place : placeOf(table.inputPositionOf(name));
      child.putOnce(child.keyNamed(prefix + name, own), table.get(name), own);
    }
    return child;
  }

  String placeOf(@Nullable TomlPosition position) {
    return source + (position == null ? "" : ":" + position.line());
  }

  private void readToml(String text, boolean everyTable) {
    TomlParseResult toml = parseToml(text, source);
    if (toml.hasErrors()) {
      TomlParseError error = toml.errors().get(0);
      throw new BadInputException(
          source
              + ":"
              + error.position().line()
              + ":"
              + error.position().column()
              + ": not valid TOML: "
              + printable(String.valueOf(error.getMessage()))
              + ". Write key = value, with text in straight quotes and a point in decimals");
    }
    for (String name : new TreeSet<>(toml.dottedKeySet())) {
      String table = name.substring(0, name.indexOf('.') + 1).toLowerCase(Locale.ROOT);
      if (everyTable || schema.keySet().stream().anyMatch(key -> (key + ".").startsWith(table))) {
        String place = placeOf(toml.inputPositionOf(name));
        putOnce(keyNamed(name, place), toml.get(name), place);
      }
    }
  }

  private void putOnce(Key<?> key, @Nullable Object parsed, String place) {
    Entry earlier = entries.get(key.name());
    if (earlier != null) {
      throw new BadInputException(
          place + ": " + key.name() + " is also set at " + earlier.place() + "; keep one");
    }
    put(key, Objects.requireNonNull(parsed), place);
  }

  private void override(String assignment) {
    String place = "--set " + printable(assignment);
    int equals = assignment.indexOf('=');
    if (equals < 1) {
      throw new BadInputException(place + ": write it as --set table.key=value");
    }
    Key<?> key = keyNamed(assignment.substring(0, equals).strip(), place);
    String text = assignment.substring(equals + 1).strip();
    TomlParseResult toml = parseToml("value = " + text, place);
    @Nullable Object parsed = toml.hasErrors() || toml.size() != 1 ? null : toml.get("value");
    // The shell eats quotes, so what the key does not take as TOML is offered as bare text.
    put(key, parsed != null && key.convert().apply(parsed) != null ? parsed : text, place);
  }

  private static TomlParseResult parseToml(String text, String place) {
    try {
      return Toml.parse(text);
    } catch (RuntimeException | StackOverflowError | AssertionError e) {
      throw new BadInputException(place + ": not valid TOML; check its brackets and quotes", e);
    }
  }

  private Key<?> keyNamed(String name, String place) {
    Key<?> key = schema.get(name.toLowerCase(Locale.ROOT));
    if (key == null) {
      Key<?> array = schema.get(name.toLowerCase(Locale.ROOT).replaceFirst("\\..*", ""));
      if (array != null && !array.fields().isEmpty()) {
        throw new BadInputException(
            place
                + ": head each of the "
                + array.name()
                + " with [["
                + array.name()
                + "]], in two pairs of brackets");
      }
      throw new BadInputException(
          place
              + ": unknown key "
              + printable(name)
              + "; did you mean "
              + Spelling.nearest(name, schema.keySet())
              + "?");
    }
    return key;
  }

  private void put(Key<?> key, Object parsed, String place) {
    Object value = key.convert().apply(parsed);
    if (key.convert() instanceof TableArray array && value != null) {
      value = array.read(this, (TomlArray) parsed, place);
    }
    if (value == null) {
      Object example = key.fallback();
      throw new BadInputException(
          place
              + ": "
              + key.name()
              + " must be "
              + key.allowed()
              + (example == null ? "" : " (the default is " + Key.toToml(example) + ")")
              + ". "
              + key.doc());
    }
    entries.put(key.name(), new Entry(value, place));
  }

  private static String printable(String text) {
    return printable(text, 200);
  }

  private static String printable(String text, int limit) {
    String shown = text.length() > limit ? text.substring(0, limit) + "..." : text;
    return shown.replaceAll("\\p{Cntrl}", "?");
  }
}
