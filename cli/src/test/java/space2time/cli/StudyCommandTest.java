package space2time.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;
import space2time.filter.site.Config;

class StudyCommandTest {
  @TempDir Path directory;

  @Test
  void theShippedNetworkPreventsTheCrashesOfAnUnfilteredPilot() {
    assertThat(study("--method none --flights 20").get("crashes").asInt()).isEqualTo(20);
    JsonNode adaptive = study("--method adaptive --flights 100");
    assertThat(adaptive.get("flights").asInt()).isEqualTo(100);
    assertThat(adaptive.get("crashes").asInt()).isZero();
    assertThat(adaptive.get("mean_length").asDouble()).isEqualTo(1000);
    assertThat(adaptive.get("mean_goal_distance_m").asDouble()).isBetween(0.1, 0.35);
  }

  @ParameterizedTest
  @ValueSource(strings = {"canyon-4d", "canyon-6d"})
  void itSurvivesEveryWindAndAHostilePilot(String site) {
    JsonNode result =
        study("--method adaptive --parts winds --flights 25 --config", Config.shipped(site));
    assertThat(result.get("winds_table").findValuesAsText("crashes")).hasSize(14).containsOnly("0");
  }

  @Test
  void windBeyondItsBoundIsCountedAndCanCrashTheDrone() {
    JsonNode result =
        study("--method adaptive --flights 10 --wind steady --set study.wind_factor=3");
    assertThat(result.get("broken_samples").asInt()).isGreaterThanOrEqualTo(10);
    assertThat(result.get("crashes").asInt()).isEqualTo(10);
  }

  @Test
  void theWholeTableIsWrittenAsMarkdownJsonAndPictures() throws Exception {
    String name = "<b>&amp;</b>";
    JsonNode result =
        study(
            "--values network --flights 2 --parts methods,history,winds --set site.name=" + name,
            "--out",
            directory);
    assertThat(result.get("methods_table").findValuesAsText("method"))
        .contains("none", "naive", "worst-case", "paper", "adaptive");
    assertThat(result.get("history_table").findValuesAsText("history"))
        .startsWith("1", "2", "5", "10");
    assertThat(new ObjectMapper().readTree(directory.resolve("study.json").toFile()))
        .isEqualTo(result);
    assertThat(directory.resolve("study.md")).content().contains("| adaptive, network, no guard ");
    for (String picture : List.of("trajectories", "safe-sets-adaptive", "safe-sets-paper")) {
      Document svg =
          DocumentBuilderFactory.newInstance()
              .newDocumentBuilder()
              .parse(directory.resolve(picture + ".svg").toFile());
      assertThat(svg.getElementsByTagName("text").item(0).getTextContent()).endsWith(name);
      assertThat(svg.getElementsByTagName("path").getLength()).isGreaterThan(8);
    }
  }

  @Test
  void theDroneFliesInBlownAndInjectedWind() {
    JsonNode table = study("--method adaptive --parts drone --flights 1").get("drone_table");
    assertThat(table.findValuesAsText("wind")).containsExactly("blown", "injected");
    assertThat(table.findValuesAsText("crashes")).containsOnly("0");
    assertThat(table.findValuesAsText("mean_goal_distance_m")).doesNotHaveDuplicates();
  }

  @Test
  void theTunersBestSettingsFlyAsItSaid() {
    JsonNode candidates =
        study("--tune --method worst-case --values network --flights 1").get("candidates");
    JsonNode best = candidates.get(0);
    assertThat(candidates.findValues("mean_goal_distance_m").stream().map(JsonNode::asDouble))
        .isSorted();
    JsonNode again =
        study(
            "--method worst-case --flights 1 --seed 1000000 --set %s --set %s"
                .formatted(best.at("/set/0").asText(), best.at("/set/1").asText()));
    assertThat(again.get("mean_goal_distance_m")).isEqualTo(best.get("mean_goal_distance_m"));
  }

  @Test
  void aCopiedSiteBorrowsTheShippedNetworkOnlyWhileItsProblemIsTheSame() throws IOException {
    Path copy = Files.copy(Config.shipped("canyon-4d"), directory.resolve("copy.toml"));
    assertThat(study("--method adaptive --flights 1 --config", copy))
        .isEqualTo(study("--method adaptive --flights 1"));
    assertRefused(
        run("--method adaptive --set bounds.wind_max=1 --config", copy),
        "copy.adaptive.safetensors: this site has no such");
  }

  @Test
  void aNamedGridIsFlownOnlyForItsOwnProblem() {
    Path file = directory.resolve("coarse.grid");
    Invocation.of(
        "solve",
        "--config",
        Config.shipped("canyon-4d"),
        "--set",
        "grid.nodes=[20,10,7,7]",
        "-o",
        file);
    String words = "--method adaptive --values grid --flights 1";
    assertThat(study(words + " --set", "adaptive.grid=" + file))
        .isEqualTo(study(words + " --set grid.nodes=[20,10,7,7]"));
    assertRefused(
        run(words + " --set bounds.wind_max=1 --set", "adaptive.grid=" + file),
        "coarse.grid was made for bounds.wind_max");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --flights 0                                 | --flights must be from 1
          --method best                               | is not one of adaptive, paper
          --tune                                      | --tune needs a --method
          --method none --set study.start_m=[0.5,0.5] | must be [x, z] in open air
          --method adaptive --set bounds.wind_max=1   | was made for bounds.wind_max = 0.75
          """)
  void badInputExitsWithTwoAndItsCause(String arguments, String cause) {
    assertRefused(run(arguments), cause);
  }

  private static JsonNode study(String words, Object... more) {
    Invocation study = run(words, more);
    assertThat(study.exit()).as(study.errors()).isZero();
    return study.json();
  }

  private static void assertRefused(Invocation study, String cause) {
    assertThat(study.exit()).isEqualTo(2);
    assertThat(study.errors()).contains(cause).doesNotContain("\tat ");
  }

  private static Invocation run(String words, Object... more) {
    return Invocation.of(
        Stream.concat(Stream.of(("study --json " + words).split(" ")), Stream.of(more)).toArray());
  }
}
