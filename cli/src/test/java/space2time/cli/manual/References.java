package space2time.cli.manual;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;
import space2time.cli.CommandTree;
import space2time.cli.Sites;
import space2time.filter.config.Key;

/** The parts of the manual that are made from the code, as Markdown. */
final class References {
  /** Options that the page explains once. */
  private static final List<String> COMMON = List.of("--help", "--config", "--set", "--json");

  private References() {}

  /** A section for each table of a site's file. */
  static String keys() {
    Map<String, List<Key<?>>> tables =
        Sites.KEYS.stream()
            .collect(groupingBy(key -> key.name().split("\\.")[0], LinkedHashMap::new, toList()));
    StringBuilder text = new StringBuilder();
    Set<String> listed = new HashSet<>();
    tables.forEach(
        (table, keys) -> {
          List<Key<?>> fields = keys.get(0).fields();
          text.append(
              fields.isEmpty()
                  ? "\n## [" + table + "]\n"
                  : "\n## [[" + table + "]]\n\n" + keys.get(0).doc() + "\n");
          if (table.equals("failsafe")) {
            text.append(limits(keys));
            return;
          }
          StringBuilder rows = new StringBuilder();
          List<String> repeated = new ArrayList<>();
          for (Key<?> key : fields.isEmpty() ? keys : fields) {
            Object fallback = key.fallback();
            String name = "`" + key.name().substring(table.length() + 1) + "`";
            String line =
                row(
                    name,
                    fallback == null ? "required" : "`" + Key.toToml(fallback) + "`",
                    allowed(key),
                    key.doc());
            if (listed.add(line)) {
              rows.append(line);
            } else {
              repeated.add(name);
            }
          }
          text.append(
              repeated.isEmpty() ? "" : "\nAs above: " + String.join(", ", repeated) + ".\n");
          text.append(
              rows.isEmpty()
                  ? ""
                  : "\n| Key | Default | Allowed | Meaning |\n|---|---|---|---|\n" + rows);
        });
    return text.toString();
  }

  /** The failsafes' own page has each one's meaning and default. */
  private static String limits(List<Key<?>> keys) {
    return keys.stream()
        .map(key -> "`" + key.name().substring(key.name().indexOf('.') + 1) + "`")
        .collect(joining(", ", "\nThe [time limits](failsafes.md#the-table), in seconds: ", ".\n"));
  }

  /** A key's range, in fewer words than an error has. */
  private static String allowed(Key<?> key) {
    return key.allowed()
        .replaceAll("^(a number from|a list of|one of|a) | in quotes$", "")
        .replaceAll("(-?[\\d.]+) to (-?[\\d.]+)", "$1…$2")
        .replace(" from ", ", ");
  }

  /** A section for each command. */
  static String commands() {
    StringBuilder overview = new StringBuilder();
    StringBuilder sections = new StringBuilder();
    Set<String> explained = new HashSet<>(COMMON);
    CommandTree.create()
        .getSubcommands()
        .forEach(
            (name, command) -> {
              overview
                  .append(overview.isEmpty() ? "\n" : ", ")
                  .append("[`" + name + "`](#" + name + ")");
              sections.append("\n## " + name + "\n\n").append(section(command, explained));
            });
    return overview + ".\n" + sections;
  }

  /** An option that was explained in the same words before is only named. */
  private static String section(CommandLine command, Set<String> explained) {
    UsageMessageSpec usage = command.getCommandSpec().usageMessage();
    StringBuilder text = new StringBuilder(String.join(" ", usage.description()).formatted());
    List<String> repeated = new ArrayList<>();
    StringBuilder rows = new StringBuilder();
    for (ArgSpec arg : command.getCommandSpec().args()) {
      String line = row("`" + synopsis(arg) + "`", String.join(" ", arg.description()));
      if (arg instanceof OptionSpec option
          && (explained.contains(option.longestName()) || !explained.add(line))) {
        repeated.add("`" + option.longestName() + "`");
      } else if (!arg.hidden()) {
        rows.append(line);
      }
    }
    repeated.remove("`--help`");
    text.append(repeated.isEmpty() ? "\n" : "\n\nAs above: " + String.join(", ", repeated) + ".\n");
    text.append(rows.isEmpty() ? "" : "\n| Argument | Meaning |\n|---|---|\n" + rows);
    return text.toString();
  }

  private static String synopsis(ArgSpec arg) {
    return arg instanceof OptionSpec option
        ? String.join(", ", option.names()) + (arg.arity().max() > 0 ? " " + arg.paramLabel() : "")
        : arg.paramLabel();
  }

  private static String row(String... cells) {
    return List.of(cells).stream()
        .map(cell -> cell.replace("|", "\\|"))
        .collect(joining(" | ", "| ", " |\n"));
  }
}
