package space2time.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import space2time.filter.Method;
import space2time.filter.room.RoomNetwork;
import space2time.filter.site.Config;
import space2time.filter.site.Progress;
import space2time.filter.site.ValueSource;

class RoomCommandsTest {
  private static final String HOVER = "\"state\":[%s,0,1,%s,0,0,0,0,0,0,0],\"nominal\":[%s,0,0]";

  @TempDir Path directory;

  private Path room() throws IOException {
    return Files.writeString(
        directory.resolve("lab.toml"), "[room]\nmin_m = [-3, -2, 0]\nmax_m = [3, 2, 2.5]\n");
  }

  private static FilterProtocol protocol(Path site) {
    Config config = Sites.load(site, List.of("filter.backend=simd"));
    return FilterProtocol.of(
        config,
        Method.ADAPTIVE,
        config.openValues(Method.ADAPTIVE, ValueSource.NETWORK, Progress.SILENT));
  }

  @Test
  void filterAnswersOneDroneOrSeveral() throws IOException {
    FilterProtocol protocol = protocol(room());
    JsonNode alone =
        protocol.answer(
            "{\"t\":0,\"disturbance\":[0,0,0.6]," + HOVER.formatted(-0.8, 1, 0.02) + "}");
    assertThat(alone.path("status").asText()).isEqualTo("passed");
    assertThat(alone.path("time_to_return").asDouble()).isCloseTo(0.15 / 1.5, within(1e-9));

    JsonNode pair =
        protocol
            .answer(
                "{\"t\":0,\"drones\":[{"
                    + HOVER.formatted(-0.8, 1, 0.02)
                    + "},{"
                    + HOVER.formatted(0.8, -1, -0.02)
                    + "},{}]}")
            .path("drones");
    assertThat(pair.findValuesAsText("status")).containsExactly("filtered", "filtered", "invalid");
    assertThat(pair.at("/0/control/0").asDouble())
        .isNegative()
        .isCloseTo(-pair.at("/1/control/0").asDouble(), within(1e-6));
    assertThat(protocol.answer("{\"t\":1,\"drones\":7}").path("error").asText())
        .contains("1 to 16");
    assertThat(protocol.answer("[").path("control")).hasToString("[0.0,0.0,0.0]");
  }

  @Test
  void filterWarnsOfMisspeltFieldsAndRawThrust() throws IOException {
    for (Path site : List.of(room(), Config.shipped("canyon-6d"))) {
      String nominal = site.startsWith(directory) ? "[0,0,38000]" : "[0,38000]";
      assertThat(
              protocol(site)
                  .answer("{\"t\":0,\"disturbence\":[0],\"nominal\":" + nominal + "}")
                  .path("warning")
                  .asText())
          .contains("did you mean disturbance?", "16-bit thrust");
    }
  }

  @Test
  void aHeavyDroneIsTrainedVerifiedAndFlown() throws IOException {
    Path site = room();
    Files.writeString(
        site,
        "[bounds]\nlift_mps2 = [-2.5, 0.75]\ntilt_rad = 0.2\nvertical_wind_max = 0.3\nspeed_mps = 1\n",
        StandardOpenOption.APPEND);
    JsonNode trained =
        Invocation.of(
                "train",
                "--config",
                site,
                "--self-supervised",
                "--set",
                "train.steps=800",
                "--flights",
                20,
                "--json")
            .json();
    assertThat(trained.path("verified").asBoolean()).isTrue();
    assertThat(trained.at("/optimism/rms").asDouble()).isLessThan(0.04);
    assertThat(RoomNetwork.read(directory.resolve("lab.adaptive.safetensors")).margin())
        .isPositive()
        .isEqualTo(trained.path("margin").asDouble());

    JsonNode rows =
        Invocation.of("study", "--config", site, "--method", "adaptive", "--flights", 1, "--json")
            .json()
            .path("methods");
    assertThat(rows.findValuesAsText("crashes")).hasSize(5).containsOnly("0");
  }

  @Test
  void aSolvedGridVerifiesAndAnUntrainedNetworkDoesNot() throws IOException {
    Path grid = directory.resolve("lab.grid");
    assertThat(Invocation.of("solve", "--config", room(), "-o", grid).exit()).isZero();
    assertThat(
            Invocation.of("verify", grid, "--flights", 10, "--json")
                .json()
                .path("margin")
                .asDouble())
        .isEqualTo(0.02);
    assertThat(
            Invocation.of("train", "--config", room(), "--set", "train.steps=1", "--flights", 10)
                .exit())
        .isEqualTo(1);
    assertThat(directory.resolve("lab.adaptive.safetensors")).doesNotExist();
  }
}
