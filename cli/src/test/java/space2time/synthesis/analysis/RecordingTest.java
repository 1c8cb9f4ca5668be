package space2time.synthesis.analysis;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import space2time.estimator.Attitude;
import space2time.filter.config.BadInputException;

class RecordingTest {
  private static final String MOTIVE =
      """
      Format Version,1.23,Export Frame Rate,360.0,Rotation Type,XYZ,Length Units,Millimeters

      ,Type,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body
      ,Name,wand,wand,wand,wand,wand,wand,"cf, 2","cf, 2","cf, 2","cf, 2","cf, 2","cf, 2"
      ,ID,1,1,1,1,1,1,2,2,2,2,2,2
      ,,Rotation,Rotation,Rotation,Position,Position,Position,Rotation,Rotation,Rotation,Position,Position,Position
      Frame,Time (Seconds),X,Y,Z,X,Y,Z,X,Y,Z,X,Y,Z
      0,0.000,0,0,0,1,1,1,0,90,0,100,1200,300
      1,0.003,0,0,0,1,1,1,,,,,,
      2,0.006,0,0,0,1,1,1,0,90,0,101,1200,300
      """;

  private static final String VICON =
      "Objects\n100\n,,Global Angle wand:wand\nFrame,Sub Frame,RX,RY,RZ,TX,TY,TZ\n,,rad,rad,rad,mm,mm,mm\n"
          + "1,0,0,0,1,5,6,900\n2,0,0,0,1,6,6,900\n3,0,0,0,1,7,6,900\n";

  private static final String QUALISYS =
      "NO_OF_FRAMES\t3\nFREQUENCY\t100\nBODY_NAMES\twand\n"
          + "5 6 900 0 0 0 1 1 0 0 0 1 0 0 0 1\n".repeat(9).replace(' ', '\t');

  @TempDir Path directory;

  @Test
  void readsAFlightHoweverItWasSaved() throws IOException {
    String clean = shortFlight();
    List<String> expected = Analyzed.of(read(clean.getBytes(UTF_8)), false).csv();
    List<String> variants =
        List.of(
            "\uFEFF" + clean.replace("\n", "\r\n"),
            clean.replace(',', ';').replace('.', ','),
            clean.replace(',', '\t'),
            clean.replace(",", "  "),
            clean.replace(",", ", ").toUpperCase(Locale.ROOT),
            clean.replaceAll("([^,\n]+)", "\"$1\""),
            "Flight 3, \"calm\"\n\n# a comment\n" + clean.replace("\n", ",,\n\n") + ",,,\n",
            clean.replaceFirst("\n", "\ns,m,m,m,-,-,-,-\n"),
            "sep=;\n" + clean.replace(',', ';'),
            clean.replaceAll("(?m)^(?=.)", "7,").replaceFirst("7", ""),
            clean.replaceFirst("t,px,py,pz", "Time (s),x [m],y [m],z [m]").stripTrailing());
    for (String variant : variants) {
      assertThat(Analyzed.of(read(variant.getBytes(UTF_8)), false).csv())
          .as(variant.substring(0, 60))
          .isEqualTo(expected);
    }
    assertThat(Analyzed.of(read(clean.getBytes(UTF_16)), false).csv()).isEqualTo(expected);
  }

  @Test
  void eulerAnglesStandInForAQuaternion() throws IOException {
    Recording recording =
        read("t,px,py,pz,yaw,roll,pitch\n0,0,0,1,2.5,0.1,-0.3\n0.01,0,0,1,0,0,0".getBytes(UTF_8));
    Attitude attitude = attitude(recording);
    assertThat(new double[] {attitude.rollRad(), attitude.pitchRad(), attitude.yawRad()})
        .containsExactly(new double[] {0.1, -0.3, 2.5}, within(1e-12));
  }

  @Test
  void positionsAloneGiveVelocityAndSayThatWindIsUnknown() throws IOException {
    Analyzed result = Analyzed.of(directory, new MadeUpCsv(1).lines(4), true);
    assertThat(result.analysis().toToml()).contains("No attitude", "Nothing is fitted");
    assertThat(result.column("dx")).containsOnly(0);
    assertThat(result.column("vx"))
        .containsExactly(Analyzed.of(directory, new MadeUpCsv(1).lines(8), false).column("vx"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "''|no header row",
        "t,px,py,pz|fewer than two tracked poses",
        "t,px,pz/0,0,0|:1: no column py",
        "t,px,py,pz,px/0,0,0,0,0|two columns stand for px",
        "t,px,py,pz/0,0,0,1/0.01,abc,0,1|:3: 'abc' in column 2 (px)",
        "t,px,py,pz/0,0,0,1/,0,0,1|:3: the row has no time",
        "t,px,py,pz/0,0,0,1/#REF!,0,0,1|:3: '#REF!' in column 1 (t)",
        "t,px,py,pz/1,0,0,1/0.5,0,0,1|:3: time runs backwards",
        "t,px,py,pz/0,0,0,1/0,01,0,0,1|:3: 5 cells under 4 headings",
        "t,px,py,pz/0,0,0,1/0.01,\"0,0,1|:3: a quote is never closed",
        "t,px,py,pz/0,0,0,1/10,0,0,1|times in seconds",
        "t,px,py,pz/0,0,0,900/0.01,1,0,900|positions in metres",
        "t,px [ft],py,pz/0,0,0,1|:1: 'ft' is no known unit for px"
      })
  void namesThePlaceAndCauseOfBadInput(String text, String message) {
    assertThatThrownBy(() -> read(text.replace('/', '\n').getBytes(UTF_8)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("input.csv", message);
  }

  @Test
  void readsAMotiveBodyByNameAndTurnsItUpright() throws IOException {
    Path file = Files.writeString(directory.resolve("take.csv"), MOTIVE);
    assertThatThrownBy(() -> RecordingFiles.read(file, ReadOptions.NONE))
        .hasMessageContaining("--body: the export holds 'wand', 'cf, 2'");
    Recording recording = RecordingFiles.read(file, new ReadOptions("cf, 2", null, null, Map.of()));
    assertThat(recording.rows).hasSize(3);
    assertThat(recording.pose.size()).isEqualTo(2);
    assertThat(recording.pose.timeS(1)).isEqualTo(2 / 360.0);
    assertThat(recording.pose.sample(0)).startsWith(new double[] {0.1, -0.3, 1.2}, within(1e-12));
    assertThat(attitude(recording).yawRad()).isCloseTo(Math.PI / 2, within(1e-12));
    assertThat(
            RecordingFiles.read(file, new ReadOptions("cf, 2", "z", null, Map.of()))
                .pose
                .value(0, 2))
        .isEqualTo(0.3);
  }

  @Test
  void readsRealMotiveExports() throws IOException {
    Recording recording =
        RecordingFiles.read(Analyzed.realFile("motive_1.21_quaternion_m.csv"), ReadOptions.NONE);
    assertThat(recording.pose.sample(0)).startsWith(0.060002, -0.076611, 0.019150);
    Analyzed result = Analyzed.of(recording, true);
    assertThat(result.column("vx")).containsExactly(new double[250], within(0.005));
    assertThat(result.analysis().toToml()).contains("Nothing is fitted");
    Path markers = Analyzed.realFile("motive_1.23_markers_only_mm.csv");
    assertThatThrownBy(() -> RecordingFiles.read(markers, ReadOptions.NONE))
        .hasMessageContaining("no rigid body");
  }

  @Test
  void mangledFilesAreAnalysedOrRefused() throws IOException {
    String[] scraps = {"", ",", "\n", "\"", "-", "e308", "1e300", "nan", "\0", ";", "9999999999"};
    MadeUpCsv flight = new MadeUpCsv(1);
    flight.seconds = 3;
    String[] originals = {String.join("\n", flight.lines(16)), MOTIVE, MOTIVE, VICON, QUALISYS};
    int analysed = 0;
    for (int seed = 1; seed <= 300; seed++) {
      Random random = new Random(seed);
      StringBuilder text = new StringBuilder(originals[seed % originals.length]);
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length());
        text.replace(at, at + random.nextInt(9), scraps[random.nextInt(scraps.length)]);
      }
      Path file = Files.writeString(directory.resolve("mangled.csv"), text);
      try {
        Analyzed result =
            Analyzed.of(
                RecordingFiles.read(file, new ReadOptions("wand", null, null, Map.of())), true);
        assertThat(result.csv())
            .as("seed %d", seed)
            .allMatch(line -> line.matches("t,.*|[-0-9.,]+"));
        analysed++;
      } catch (BadInputException e) {
        assertThat(e).as("seed %d", seed).hasMessageContaining("mangled.csv");
      }
    }
    assertThat(analysed).isBetween(30, 270);
  }

  private static String shortFlight() {
    MadeUpCsv flight = new MadeUpCsv(1);
    flight.seconds = 1;
    return String.join("\n", flight.lines(16)) + "\n";
  }

  private static Attitude attitude(Recording recording) {
    double[] pose = recording.pose.sample(0);
    Attitude attitude = new Attitude();
    attitude.set(pose[3], pose[4], pose[5], pose[6]);
    return attitude;
  }

  private Recording read(byte[] bytes) throws IOException {
    return RecordingFiles.read(
        Files.write(directory.resolve("input.csv"), bytes), ReadOptions.NONE);
  }
}
