package space2time.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import space2time.journal.MadeUpFlight;

/** What {@code run}, {@code ctl} and the journals' commands tell a user. */
class ServiceCommandsTest {
  @TempDir Path root;

  private static void assertBadInput(String advice, Object... arguments) {
    Invocation run = Invocation.of(arguments);
    assertThat(run.exit()).as("%s", run).isEqualTo(2);
    assertThat(run.errors()).contains(advice);
  }

  private Path queueFileOfNewFlight() throws IOException {
    try (Stream<Path> files = Files.list(new MadeUpFlight().write(root, 500))) {
      return files.filter(file -> file.toString().endsWith(".cq4")).findFirst().orElseThrow();
    }
  }

  @Test
  void ctlNamesWhatIsWrongBeforeItConnects() throws IOException {
    String socket = "--socket=" + root.resolve("s");
    assertBadInput("space2time run", "ctl", socket, "goto", "-0.5", "1");
    assertBadInput("X Z on a planar site", "ctl", socket, "goto", "1");
    assertBadInput("'1,5' is not a number", "ctl", socket, "goto", "1,5", "1");
    Path mission = Files.writeString(root.resolve("m.toml"), "[mission]\n\ngoals = [[1, 2]]\n");
    assertBadInput(mission + ":3", "ctl", socket, "mission", mission);
  }

  @Test
  void runRefusesBadInputBeforeItStartsAnything() throws IOException {
    String socket = "--socket=" + root.resolve("s");
    Path file = Files.writeString(root.resolve("file"), "");
    assertBadInput("--journal", "run", socket, "--journal", file);
    assertBadInput("drone.uri", "run", socket, "--journal", file, "--set", "drone.uri=radio");
    assertBadInput("shorter", "run", "--socket", root.resolve("s".repeat(120)), "--journal", file);
  }

  @Test
  void journalsListsEveryFlightWhateverItsState() throws IOException {
    queueFileOfNewFlight();
    Path cut = queueFileOfNewFlight();
    Files.write(cut, Arrays.copyOf(Files.readAllBytes(cut), 100_000));
    Path damaged = queueFileOfNewFlight();
    byte[] bytes = Files.readAllBytes(damaged);
    Arrays.fill(bytes, 100_000, 100_100, (byte) 7);
    Files.write(damaged, bytes);
    Files.write(queueFileOfNewFlight(), new byte[0]);

    JsonNode listed = Invocation.of("journals", root, "--json").json();
    assertThat(listed.findValuesAsText("outcome"))
        .containsExactly("landed", "incomplete", "damaged", "unreadable");

    Path csv = root.resolve("kept.csv");
    Invocation export = Invocation.of("export", damaged, "-o", csv, "--json");
    assertThat(export.exit()).isOne();
    assertThat(export.json().get("damage").asText()).contains(damaged + ", byte ");
    assertThat(Files.readAllLines(csv))
        .hasSize(1 + listed.at("/journals/2/ticks").asInt())
        .hasSizeGreaterThan(50);
  }
}
