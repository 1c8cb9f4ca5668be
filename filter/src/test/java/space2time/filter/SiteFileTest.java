package space2time.filter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static space2time.filter.Fixtures.ROOM;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import space2time.filter.config.BadInputException;
import space2time.filter.config.Settings;

class SiteFileTest {
  private static final String NAMED = ROOM + "[site]\nname = \"Halle Süd\"\n";

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [adaptive] | gama_per_s = 3   | :8: unknown key adaptive.gama_per_s; did you mean adaptive.gamma_per_s?
          [paper]    | gamma = 3        | :8: unknown key paper.gamma; did you mean paper.gamma_per_s?
          [filter]   | control_hz = 50  | :8: unknown key filter.control_hz; did you mean rates.control_hz?
          [bound]    | wind_max = 1     | :8: unknown key bound.wind_max; did you mean bounds.wind_max?
          [filter]   | history = 1.5    | :8: filter.history must be a whole number from 1 to 1000 (the default is 1)
          [filter]   | history = "2"    | :8: filter.history must be a whole number
          [bounds]   | wind_max = nan   | :8: bounds.wind_max must be a number from 0.01 to 10
          [bounds]   | wind_max = 0,75  | :8:13: not valid TOML
          [bounds]   | thrust = [4]     | :8: bounds.thrust must be a list of 2 numbers
          [bounds]   | thrust = [4, 9]  | :8: bounds.thrust must lie either side of hover thrust
          [dynamics] | model = "6d"     | :8: dynamics.model must be one of "point-mass-4d", "crazyflie-6d"
          [Arena]    | X_M = [0, 1]     | is also set at
          """)
  void aMistakeIsNamedWithItsLineAndAFix(String table, String line, String message) {
    assertThatThrownBy(() -> load((ROOM + table + "\n" + line).getBytes(UTF_8)))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(directory.resolve("site.toml").toString())
        .hasMessageContaining(message);
  }

  @Test
  void whatIsMissingIsNamed() {
    assertThatThrownBy(() -> load(new byte[0]))
        .hasMessageContaining("arena.x_m is missing; set it");
    assertThatThrownBy(() -> Site.load(directory.resolve("absent.toml")))
        .hasMessageContaining("absent.toml: cannot read: no such file");
    assertThatThrownBy(() -> Site.load(directory)).hasMessageContaining("cannot read");
    assertThatThrownBy(() -> load(new byte[2 << 20])).hasMessageContaining("larger than the limit");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "windows-1252"})
  void aFileReadsTheSameHoweverItWasSaved(String encoding) throws IOException {
    Charset charset = Charset.forName(encoding);
    String clean = load(NAMED.getBytes(UTF_8)).settings().toToml();
    assertThat(clean).contains("site.name = \"Halle S");
    for (String mark : List.of("", encoding.startsWith("UTF") ? "\uFEFF" : "\n")) {
      for (String ending : List.of("\n", "\r\n", "\r")) {
        byte[] bytes = (mark + NAMED.replace("\n", ending)).getBytes(charset);
        assertThat(load(bytes).settings().toToml()).isEqualTo(clean);
      }
    }
  }

  @Test
  void settingsSurviveBeingWrittenOut() {
    Site site = Fixtures.room("site.name=a \"b\"\\\n<c>", "adaptive.margin=1e-9");
    String toml = site.settings().toToml();
    Site again = new Site(Settings.parse(toml, "again", List.of(), SiteKeys.ALL));
    assertThat(again.name()).isEqualTo("a \"b\"\\\n<c>");
    assertThat(again.tuning(Method.ADAPTIVE).margin()).isEqualTo(1e-9);
  }

  @Test
  void theLibraryPassesOverTheDaemonsTablesAndFindsNetworksBesideTheSite() throws IOException {
    Path file = directory.resolve("hall.toml");
    Files.writeString(file, ROOM + "[radio]\nuri = 1\n[paper]\nnetwork = \"nets/p\"\n");
    Site site = Site.load(file);
    assertThat(site.networkFile(Game.ADAPTIVE))
        .isEqualTo(directory.resolve("hall.adaptive.safetensors"));
    assertThat(site.networkFile(Game.PAPER)).isEqualTo(directory.resolve("nets/p"));
  }

  @Test
  void aMangledFileLoadsOrIsRefusedByName() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    byte[] clean = NAMED.getBytes(UTF_8);
    int refused = 0;
    for (int trial = 0; trial < 1000; trial++) {
      try {
        load(Fixtures.mangle(clean, clean.length, random));
      } catch (BadInputException e) {
        assertThat(e.getMessage()).contains("site.toml").doesNotContain("\n");
        refused++;
      }
    }
    assertThat(refused).isBetween(500, 999);
    assertThatThrownBy(() -> load(("a = " + "[".repeat(20_000)).getBytes(UTF_8)))
        .hasMessageContaining("not valid TOML");
  }

  private Site load(byte[] bytes) throws IOException {
    Path file = Files.write(directory.resolve("site.toml"), bytes);
    return new Site(Settings.load(file, List.of(), SiteKeys.ALL));
  }
}
