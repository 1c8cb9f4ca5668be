package space2time.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static space2time.filter.Fixtures.POINT_MASS;
import static space2time.filter.Fixtures.room;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import space2time.filter.config.BadInputException;
import space2time.filter.network.Safetensors;

class ValueFilesTest {
  private static final double[] STATE = {-0.4, 1.2, 0.5, -0.3};

  private final Site site = room(POINT_MASS);
  private final SplittableRandom random = new SplittableRandom(1);

  @TempDir Path directory;

  @Test
  void aVersion1NetworkStillOpens() throws Exception {
    NetworkFile file = NetworkFile.read(sample("version-1.safetensors"));
    assertThat(new SafetyFilter(site, Method.ADAPTIVE, file.open()).margin()).isEqualTo(0.15);
    assertThat(file.margin()).isEqualTo(0.03);
    assertThat(file.notes()).containsEntry("origin", "random");
    assertThat(valueOf(file.open()))
        .isEqualTo(valueOf(Fixtures.network(site.problem(), Encoding.Form.DIFF, true).open()));
  }

  @Test
  void aVersion1GridStillOpens() throws Exception {
    GridValue grid = GridFile.read(sample("version-1.grid"));
    assertThat(grid.problem().toToml()).isEqualTo(site.problem().toToml());
    assertThat(grid.roundUp(0.2)).isEqualTo(0.75);
    // It holds V = z + 0.5 vz + 0.2 tau.
    assertThat(valueOf(grid)).isCloseTo(1.11, within(2e-4));
  }

  @Test
  void whatIsWrittenReadsBack() throws Exception {
    NetworkFile network = NetworkFile.read(sample("version-1.safetensors"));
    network.write(directory.resolve("new/network"));
    assertThat(NetworkFile.read(directory.resolve("new/network")).toBytes())
        .isEqualTo(network.toBytes());
    GridValue grid = GridFile.read(sample("version-1.grid"));
    GridFile.write(grid, directory.resolve("grid"));
    assertThat(GridFile.read(directory.resolve("grid")).members())
        .usingRecursiveComparison()
        .isEqualTo(grid.members());
  }

  @Test
  void noChangedByteOfANewNetworkGoesUnnoticed() throws Exception {
    byte[] clean = NetworkFile.read(sample("version-1.safetensors")).toBytes();
    int paddingFrom = new String(clean, StandardCharsets.ISO_8859_1).indexOf("]}}") + 3;
    int paddingTo = (paddingFrom + 7) / 8 * 8;
    for (int at = 0; at < clean.length; at++) {
      byte[] changed = clean.clone();
      changed[at] ^= (byte) (1 << at % 7);
      if (at < paddingFrom || at >= paddingTo) {
        assertThatThrownBy(() -> NetworkFile.parse(changed, "f"), "byte %d", at)
            .hasMessageStartingWith("f: not a usable value file");
      }
    }
  }

  @Test
  void everyShippedNetworkHasAChecksum() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("../config"))) {
      assertThat(files.filter(file -> file.toString().endsWith(".safetensors")))
          .isNotEmpty()
          .allSatisfy(
              file -> {
                byte[] bytes = Files.readAllBytes(file);
                bytes[bytes.length - 4] ^= 1;
                assertThatThrownBy(() -> Safetensors.parse(bytes))
                    .hasMessageContaining("checksum is wrong");
              });
    }
  }

  @Test
  void aFailedWriteKeepsTheOldFile() throws IOException {
    Path file = Files.writeString(directory.resolve("values"), "old");
    assertThatThrownBy(
            () ->
                ValueFiles.replace(
                    file,
                    out -> {
                      out.write(new byte[99_999]);
                      throw new IOException("No space left on device");
                    }))
        .hasMessageContaining("cannot write: No space left");
    assertThat(file).hasContent("old");
    assertThat(directory.toFile().list()).containsExactly("values");
  }

  @Test
  void anotherProblemOrGameIsRefused() throws Exception {
    ValueFunction values = GridFile.read(sample("version-1.grid"));
    Site windier = room(POINT_MASS, "bounds.wind_max=1");
    assertThatThrownBy(() -> new SafetyFilter(windier, Method.ADAPTIVE, values))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(
            "made for bounds.wind_max = 0.75, but the site has bounds.wind_max = 1.0");
    assertThatThrownBy(() -> new SafetyFilter(site, Method.PAPER, values))
        .hasMessageContaining("solves the adaptive game, but this method needs the paper one");
  }

  @Test
  void aLaterVersionAsksForAnUpgrade() throws Exception {
    String text = Files.readString(sample("version-1.safetensors"), StandardCharsets.ISO_8859_1);
    byte[] later =
        text.replace("\"version\":\"1\"", "\"version\":\"2\"")
            .getBytes(StandardCharsets.ISO_8859_1);
    assertThatThrownBy(() -> NetworkFile.parse(later, "later"))
        .hasMessageContaining("upgrade space2time");
  }

  @Test
  void aMangledNetworkIsRefusedByNameOrStillGivesSaneControls() throws Exception {
    byte[] clean = Files.readAllBytes(sample("version-1.safetensors"));
    int refused = 0;
    for (int trial = 0; trial < 600; trial++) {
      try {
        ValueFunction values = NetworkFile.parse(Fixtures.mangle(clean, 2000, random), "f").open();
        SafetyFilter filter = new SafetyFilter(site, Method.ADAPTIVE, values);
        filter.apply(0, STATE, new double[] {0, 10});
        assertThat(filter.thrust()).isBetween(4.0, 16.0);
      } catch (BadInputException e) {
        assertThat(e.getMessage()).matches("(?s)(f: not a usable|the value function ).*");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(300);
  }

  @Test
  void everyMangledGridIsRefusedByName() throws Exception {
    byte[] clean = Files.readAllBytes(sample("version-1.grid"));
    Path file = directory.resolve("mangled");
    for (int trial = 0; trial < 400; trial++) {
      byte[] bytes = Fixtures.mangle(clean, clean.length, random);
      if (!Arrays.equals(bytes, clean)) {
        Files.write(file, bytes);
        assertThatThrownBy(() -> GridFile.read(file))
            .isInstanceOf(BadInputException.class)
            .hasMessageStartingWith(file + ": not a usable value file")
            .hasMessageNotContaining("file: null");
      }
    }
  }

  private static Path sample(String name) throws URISyntaxException {
    return Path.of(ValueFilesTest.class.getResource(name).toURI());
  }

  private static double valueOf(ValueFunction values) {
    ValueSample sample = new ValueSample(values.problem().dynamics());
    values.evaluate(STATE, new double[] {1.5}, 0.3, sample);
    return sample.value;
  }
}
