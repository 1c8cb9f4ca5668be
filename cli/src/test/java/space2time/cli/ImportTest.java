package space2time.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import space2time.filter.NetworkFile;
import space2time.filter.NetworkValue;
import space2time.filter.ValueSample;
import space2time.filter.site.Config;

class ImportTest {
  private static final Path HOME = Path.of(System.getProperty("space2time.home"));
  private static final Path SITE = Config.shipped("canyon-4d");
  private static final Path SAMPLE =
      HOME.resolve("synthesis/src/test/resources/space2time/synthesis/deepreach/zip.pth");
  private static final List<String> SAMPLE_FLAGS =
      List.of(
          "--safe=negative",
          "--t-max=5",
          "--state-mean=0,1.3,0,0,0.75",
          "--state-var=5,1.5,2,2,0.75",
          "--value-var=0.5",
          "--value-normto=0.02");
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final double TOLERANCE = 1e-4;

  @TempDir Path directory;

  /** Width 512 in each form and sign; then other files, element types and parameter counts. */
  @Test
  @Tag("long")
  void valueAndGradientMatchPyTorch() throws Exception {
    String script = HOME.resolve("cli/src/test/python/deepreach_reference.py").toString();
    assumeTrue(python("-c", "import torch, tomllib"), "needs PyTorch (Debian: python3-torch)");
    assertThat(python(script, SITE.toString(), directory.toString())).isTrue();
    JsonNode cases = JSON.readTree(directory.resolve("cases.json").toFile());
    assertThat(cases).hasSize(14);
    for (JsonNode expected : cases) {
      List<String> flags = new ArrayList<>(List.of("--out=" + out()));
      expected.get("flags").forEach(flag -> flags.add(flag.asText()));
      Path file = directory.resolve(expected.get("file").asText());
      assertThat(run(file, flags)).returns(0, Invocation::exit);
      assertMatches(NetworkFile.read(out()).open(), expected);
    }
    assertThat(directory.resolve("ran")).doesNotExist();
    assertRefused(run(directory.resolve("whole.pth"), flagsWith()), "whole.pth", "state_dict()");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --state-mean=0,0,0,0        | need 5 finite numbers: 4 states, then 1 parameters
          --state-mean=0,0,0,NaN,1    | finite numbers
          --state-var=1,1,0,1,1       | above 0
          --value-normto=0            | --value-normto
          --t-max=1                   | Lower bounds.horizon_s
          --form=vanilla              | --value-mean
          --state-order=px,px,vx,vz   | each of px,pz,vx,vz once
          --parameter=2,1             | MIN,MAX
          --method=none               | has no network
          --out=model.pth             | must end in .safetensors
          """)
  void badOptionsAreExplainedAndWriteNothing(String flag, String message) {
    assertRefused(run(SAMPLE, flagsWith(flag)), message);
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void theSitesOwnNetworkIsWrittenButNeverReplacedUnasked() throws IOException {
    List<String> flags = flagsWith("--set=paper.network='" + out() + "'");
    flags.remove("--out=" + out());
    assertThat(run(SAMPLE, flags)).returns(0, Invocation::exit);
    Files.writeString(out(), "mine");
    assertRefused(run(SAMPLE, flags), "exists");
    assertThat(out()).hasContent("mine");
  }

  @ParameterizedTest
  @CsvSource({
    "--value-mean=-100, above the constraint",
    "--value-mean=100, No state is safe",
    "--parameter=1, up to 1.0"
  })
  void implausibleValuesAreWarnedOf(String flag, String warning) {
    Invocation outcome = run(SAMPLE, flagsWith("--json", "--form=vanilla", "--value-mean=0", flag));
    assertThat(outcome.exit()).isZero();
    assertThat(outcome.json().get("warnings").toString()).contains(warning);
  }

  private static void assertMatches(NetworkValue values, JsonNode expected) throws IOException {
    ValueSample sample = new ValueSample(values.problem().dynamics());
    for (int i = 0; i < expected.get("queries").size(); i++) {
      double[] query = JSON.treeToValue(expected.get("queries").get(i), double[].class);
      double[] gradient = JSON.treeToValue(expected.get("gradients").get(i), double[].class);
      double[] parameters = Arrays.copyOfRange(query, 5, 5 + values.parameterCount());
      values.evaluate(Arrays.copyOfRange(query, 1, 5), parameters, query[0], sample);
      String where = expected.get("file") + " " + expected.get("flags") + ", query " + i;
      assertThat(new double[] {sample.value, sample.perTau})
          .as(where)
          .containsExactly(
              new double[] {expected.get("values").get(i).asDouble(), gradient[0]},
              within(TOLERANCE));
      assertThat(sample.gradient)
          .as(where)
          .containsExactly(Arrays.copyOfRange(gradient, 1, 5), within(TOLERANCE));
    }
  }

  /** Options that suit the sample, with some added or replaced. */
  private List<String> flagsWith(String... changes) {
    Map<String, String> byName = new LinkedHashMap<>();
    Stream.of(List.of("--out=" + out()), SAMPLE_FLAGS, List.of(changes))
        .flatMap(List::stream)
        .forEach(flag -> byName.put(flag.split("=")[0], flag));
    return new ArrayList<>(byName.values());
  }

  private static Invocation run(Path checkpoint, List<String> flags) {
    return Invocation.of(
        Stream.concat(Stream.of("import", checkpoint, "--config=" + SITE), flags.stream())
            .toArray());
  }

  private static void assertRefused(Invocation outcome, String... words) {
    assertThat(outcome.exit()).isEqualTo(2);
    assertThat(outcome.errors()).contains(words);
  }

  private Path out() {
    return directory.resolve("imported.safetensors");
  }

  private static boolean python(String... arguments) throws InterruptedException {
    List<String> command = new ArrayList<>(List.of(arguments));
    command.add(0, System.getenv().getOrDefault("PYTHON", "/usr/bin/python3"));
    try {
      ProcessBuilder builder = new ProcessBuilder(command);
      return builder.redirectError(ProcessBuilder.Redirect.INHERIT).start().waitFor() == 0;
    } catch (IOException e) {
      return false;
    }
  }
}
