package space2time.cli.manual;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
    tables.forEach(
        (table, keys) -> {
          List<Key<?>> fields = keys.get(0).fields();
          text.append(
              fields.isEmpty()
                  ? "\n## [" + table + "]\n"
                  : "\n## [[" + table + "]]\n\n" + keys.get(0).doc() + "\n");
          text.append("\n| Key | Default | Allowed | Meaning |\n|---|---|---|---|\n");
          for (Key<?> key : fields.isEmpty() ? keys : fields) {
            Object fallback = key.fallback();
            text.append(
                row(
                    "`" + key.name().substring(table.length() + 1) + "`",
                    fallback == null ? "required" : "`" + Key.toToml(fallback) + "`",
                    key.allowed(),
                    key.doc()));
          }
        });
    return text.toString();
  }

  /** An overview, then a section for each command. */
  static String commands() {
    StringBuilder overview = new StringBuilder("\n| Command | Does |\n|---|---|\n");
    StringBuilder sections = new StringBuilder();
    CommandTree.create()
        .getSubcommands()
        .forEach(
            (name, command) -> {
              String summary = command.getCommandSpec().usageMessage().description()[0];
              overview.append(row("[`" + name + "`](#" + name + ")", summary.formatted()));
              sections.append("\n## " + name + "\n\n").append(section(command));
            });
    return overview.append(sections).toString();
  }

  private static String section(CommandLine command) {
    UsageMessageSpec usage = command.getCommandSpec().usageMessage();
    StringBuilder text = new StringBuilder(String.join(" ", usage.description()).formatted());
    String common =
        COMMON.stream()
            .skip(1)
            .filter(name -> command.getCommandSpec().findOption(name) != null)
            .map(name -> "`" + name + "`")
            .collect(joining(", "));
    text.append(common.isEmpty() ? "\n" : "\n\nCommon options: " + common + ".\n");
    String rows =
        command.getCommandSpec().args().stream()
            .filter(arg -> !arg.hidden())
            .filter(arg -> !(arg instanceof OptionSpec o && COMMON.contains(o.longestName())))
            .map(arg -> row("`" + synopsis(arg) + "`", String.join(" ", arg.description())))
            .collect(joining());
    text.append(rows.isEmpty() ? "" : "\n| Argument | Meaning |\n|---|---|\n" + rows);
    String footer = String.join("\n", usage.footer()).formatted();
    String example = footer.replaceFirst("(?s).*?Examples?:\n", "").stripIndent().strip();
    return text + "\n```sh\n" + example + "\n```\n";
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
