package space2time.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import space2time.filter.GridFile;
import space2time.filter.Method;
import space2time.filter.NetworkFile;
import space2time.filter.site.Config;

class NewRoomTest {
  private static final String ROOM =
      """
      [dynamics]
      model = "point-mass-4d"
      [bounds]
      wind_max = 0.4
      [arena]
      x_m = [0.0, 3.0]
      z_m = [0.0, 2.0]
      speed_mps = 1.5
      circles_m = [[2.5, 0.3, 0.4]]
      target_m = [1.0, 2.0, 0.8, 1.4]
      [grid]
      nodes = [22, 16, 11, 11]
      members = 2
      settle_s = 1.5
      [train]
      width = 32
      layers = 2
      steps = 600
      learning_rate = 0.01
      examples = 30000
      """;

  @TempDir Path directory;
  private Path site;
  private Path network;

  @BeforeEach
  void describeARoom() throws IOException {
    site = Files.writeString(directory.resolve("room.toml"), ROOM);
    network = directory.resolve("room.adaptive.safetensors");
  }

  @Test
  void oneCommandSolvesTrainsAndVerifiesANetworkThatFlies() throws IOException {
    Invocation train = Invocation.of("train", "--config", site, "--flights=50", "--json");
    assertThat(train.exit()).as(train.toString()).isZero();
    assertThat(train.json().at("/optimism/rms").asDouble()).isBetween(1e-4, 0.08);
    NetworkFile made = NetworkFile.read(network);
    assertThat(made.margin()).isPositive().isEqualTo(train.json().get("margin").asDouble());
    assertThat(made.notes().get("verified")).contains("50 flights", "99% confidence");
    assertThat(directory).isDirectoryNotContaining("glob:**.{checkpoint,part}");

    byte[] bytes = Files.readAllBytes(network);
    assertThat(Invocation.of("verify", network, "--flights=60", "--dry-run").exit()).isZero();
    assertThat(network).hasBinaryContent(bytes);
    assertThat(Invocation.of("verify", network, "--flights=50").exit()).isZero();
    assertThat(network).hasBinaryContent(bytes);
    assertThat(Invocation.of("verify", network, "--config", Config.shipped("canyon-4d")).errors())
        .contains("was made for");

    Invocation study =
        Invocation.of("study", "--config", site, "--method=adaptive", "--flights=10", "--json");
    assertThat(study.json().get("crashes").asInt(-1)).isZero();
  }

  @Test
  void aNetworkThatFailsDoesNotReplaceTheOldOne() throws IOException {
    Files.writeString(network, "the old one");
    Invocation train =
        Invocation.of(
            "train",
            "--config",
            site,
            "--set=train.steps=1",
            "--set=adaptive.guard=false",
            "--flights=20");
    assertThat(train.exit()).isOne();
    assertThat(network).hasContent("the old one");
    assertThat(NetworkFile.read(Path.of(network + ".failed")).margin()).isZero();
  }

  @Test
  void verifyStoresAMarginInAGridToo() {
    Path grid = directory.resolve("elsewhere.grid");
    assertThat(Invocation.of("solve", "--config", site, "-o", grid).exit()).isZero();
    Invocation verify = Invocation.of("verify", grid, "--flights=30", "--no-grid", "--json");
    assertThat(GridFile.read(grid).verifiedMargin())
        .isPositive()
        .isEqualTo(verify.json().get("margin").asDouble());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--method=none",
        "--flights=0",
        "--set=train.width=33",
        "--set=bounds.wind_max=3",
        "--set=grid.nodes=[4000,4000,99,99]",
        "--out=/"
      })
  void badInputIsRefusedAndLeavesNothing(String argument) {
    Invocation train = Invocation.of("train", "--config", site, argument);
    assertThat(train.exit()).isEqualTo(2);
    assertThat(train.errors()).hasLineCount(1);
    assertThat(directory.toFile().list()).containsExactly("room.toml");
  }

  /** Some starts are too fast to stop before the lamp or the bench, and safe only by diving. */
  @Test
  void theGuardLeavesRoomForADiveUnderAnObstacle() {
    Invocation verify =
        Invocation.of(
            "verify",
            "--config",
            Config.shipped("workshop"),
            "--dry-run",
            "--no-grid",
            "--flights=1000",
            "--json");
    assertThat(verify.json().get("margin").asDouble(Double.NaN)).isLessThanOrEqualTo(0.16);
  }

  @ParameterizedTest
  @ValueSource(strings = {"canyon-4d", "canyon-6d", "workshop"})
  void shippedNetworksFitTheirSitesAndPassOnFreshSeeds(String name) throws IOException {
    Config config = Sites.load(Config.shipped(name), List.of());
    Path file = config.networkFile(Method.ADAPTIVE);
    assertThat(Files.size(file)).isLessThan(1_000_000);
    Invocation verify =
        Invocation.of(
            "verify", file, "--dry-run", "--no-grid", "--flights=100", "--seed=7", "--json");
    assertThat(verify.json().get("margin").asDouble(Double.NaN))
        .isLessThanOrEqualTo(config.site().tuning(Method.ADAPTIVE).margin());
  }
}
