package space2time.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;
import space2time.cli.CommandTree;
import space2time.cli.Sites;
import space2time.filter.config.Settings;

/** Keeps the manual true. With {@code -Drewrite} it renews the generated references. */
class ManualTest {
  private static final Path HOME = Path.of(System.getProperty("space2time.home"));
  private static final String RENEW = "mvn -q -pl cli -am test -Dtest=ManualTest -Drewrite";
  private static final String MARK = "<!-- The rest is generated: " + RENEW + " -->\n";

  private static final CommandLine COMMANDS = CommandTree.create();

  private static final Pattern BLOCK = Pattern.compile("(?ms)^ *```(\\w*)\n(.*?)^ *```");
  private static final Pattern CALL =
      Pattern.compile("(?m)(?:^|\\| |&& )\\s*(?:\\./)?space2time (.*?)(?: +[|>#&<;].*)?$");
  private static final Pattern WORD = Pattern.compile("(?:'[^']*'|\"[^\"]*\"|[^\\s'\"])+");
  private static final Pattern LINK = Pattern.compile("]\\((?!http|#)([^)#]+)");

  @Test
  void theConfigurationReferenceListsEachKeyAsItIs() throws IOException {
    assertGenerated("docs/configuration.md", References.keys());
  }

  @Test
  void theCommandReferenceListsEachCommandAsItIs() throws IOException {
    assertGenerated("docs/commands.md", References.commands());
  }

  @Test
  void eachCommandsHelpHasAnExampleThatParses() {
    COMMANDS
        .getSubcommands()
        .forEach(
            (name, command) -> {
              String footer =
                  String.join("\n", command.getCommandSpec().usageMessage().footer()).formatted();
              String examples = footer.replaceFirst("(?s).*?Examples?:\n", "").replace("\\\n", " ");
              assertThat(CALL.matcher(examples).results().map(call -> call.group(1)))
                  .anyMatch(call -> call.startsWith(name))
                  .allSatisfy(ManualTest::assertParses);
            });
  }

  @ParameterizedTest
  @MethodSource("pages")
  void commandsKeysAndLinksOnAPageExist(Path page) throws IOException {
    String text = Files.readString(page);
    for (Matcher block = BLOCK.matcher(text); block.find(); ) {
      String code = block.group(2).replace("\\\n", " ");
      if (block.group(1).equals("toml") && !code.contains("[mission")) {
        Settings.parse(code, page + ", in a TOML block", List.of(), Sites.KEYS);
      } else if (block.group(1).matches("|sh|bash")) {
        CALL.matcher(code).results().forEach(call -> assertParses(call.group(1)));
      }
    }
    LINK.matcher(text)
        .results()
        .forEach(link -> assertThat(page.resolveSibling(link.group(1))).exists());
  }

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(HOME.resolve("docs"))) {
      return Stream.concat(Stream.of(HOME.resolve("README.md")), docs.sorted())
          .filter(file -> file.toString().endsWith(".md"))
          .toList();
    }
  }

  private static void assertParses(String line) {
    List<String> words = new ArrayList<>();
    WORD.matcher(line).results().forEach(word -> words.add(word.group().replaceAll("['\"]", "")));
    assertThatCode(
            () -> {
              CommandLine.ParseResult parsed = COMMANDS.parseArgs(words.toArray(String[]::new));
              for (CommandLine.ParseResult command : parsed.subcommands()) {
                Settings.parse(
                    "", line, command.matchedOptionValue("--set", List.of()), Sites.KEYS);
              }
            })
        .as("space2time " + line)
        .doesNotThrowAnyException();
  }

  private static void assertGenerated(String name, String generated) throws IOException {
    Path page = HOME.resolve(name);
    String text = Files.readString(page);
    assertThat(text).contains(MARK);
    String expected = text.substring(0, text.indexOf(MARK)) + MARK + generated;
    if (System.getProperty("rewrite") != null) {
      Files.writeString(page, expected);
    }
    assertThat(page).as("%s is out of date; run %s", name, RENEW).content().isEqualTo(expected);
  }
}
