package space2time.synthesis.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import space2time.cli.Invocation;

/** One flight in still air, with a drag of 0.40 /s, as many tools and habits save it. */
class LabFilesTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "reference.csv, No thrust",
    "tum.txt, No thrust",
    "euroc.csv, No thrust",
    "rostopic.csv, nanoseconds",
    "cfclient.csv, milliseconds",
    "vicon-tracker.csv, No thrust",
    "qualisys-6d.tsv, No thrust",
    "degrees.csv, read as degrees",
    "motive-z-up.csv, up axis is read as z",
    "y-up.csv, up axis is read as y",
    "trailing-time.csv, 1 row with only a time",
    "bunched-stamps.csv, come in bunches",
    "starts-in-motion.csv, No thrust"
  })
  void eachSampleShowsTheSameDrone(String name, String note) {
    JsonNode result = analyze(sample(name));
    assertIsTheReference(result);
    assertThat(result.get("notes").toString())
        .contains(note)
        .doesNotContain("not likely", "levelled");
  }

  @Test
  void smallAnglesInDegreesAreNoGale() {
    JsonNode result = analyze(sample("gentle-degrees.csv"));
    assertThat(result.get("dx_p95").asDouble()).isBetween(0.0, 0.1);
    assertThat(result.get("notes").toString()).contains("read as degrees");
  }

  @Test
  void unnamedCentimetresNeedTheFlag() {
    Path file = sample("motive-cm-no-unit.csv");
    assertThat(refusal(file)).contains("--unit cm");
    assertThat(refusal(file, "--unit", "inch")).contains("give m, cm or mm");
    assertIsTheReference(analyze(file, "--unit", "cm"));
  }

  @Test
  void aDroneOnATableIsNotAirborne() {
    JsonNode result = analyze(sample("on-a-table.csv"));
    assertThat(result.get("airborne_rows").asInt()).isZero();
    assertThat(result.get("fitted")).isEmpty();
    assertThat(result.get("notes").toString()).contains("never moves");
  }

  @Test
  void aWrongFlagIsObeyedAndItsResultNamesTheCause() {
    assertThat(analyze(sample("reference.csv"), "--y-up").get("notes").toString())
        .contains("another axis is up");
  }

  @Test
  void aLabsOwnColumnsAreMappedByNameOrNumber() throws IOException {
    Path file =
        rewrite(
            "degrees.csv",
            "Uhr;Ost;Nord;Hoch;phi;theta;psi",
            r ->
                new double[] {
                  1000 * r[0], 1000 * r[1], 1000 * r[2], 1000 * r[3], r[4], -r[5], r[6]
                },
            ";");
    assertThat(refusal(file)).contains("--columns", "'Nord'");
    assertThat(refusal(file, "--columns", "t=Uhr,px=Ost,py=Nord,pz=Tief"))
        .contains("asks for 'Tief'");
    assertThat(refusal(file, "--columns", "Uhr=t")).contains("Write ours first");
    assertIsTheReference(
        analyze(
            file,
            "--unit",
            "mm",
            "--columns",
            "t=Uhr,x=Ost,y=Nord,z=Hoch,roll=phi,pitch=theta,yaw=psi"));
    JsonNode told =
        analyze(
            file,
            "--columns",
            "t=1:ms,px=2:mm,py=3:mm,pz=4:mm,roll=5:deg,pitch=-theta:deg,yaw=7:deg");
    assertIsTheReference(told);
    assertThat(told.get("notes").toString()).doesNotContain("read as");
  }

  @Test
  void aTrajectoryWithoutAHeaderMayPutWFirst() throws IOException {
    JsonNode result =
        analyze(
            rewrite(
                "reference.csv",
                "",
                r -> new double[] {r[0], r[1], r[2], r[3], r[7], r[4], r[5], r[6]},
                " "));
    assertIsTheReference(result);
    assertThat(result.get("notes").toString()).contains("no header", "w first");
  }

  @Test
  void aBodyThatWasDefinedOnItsSideIsLevelled() throws IOException {
    double h = Math.sqrt(0.5);
    JsonNode result =
        analyze(
            rewrite(
                "reference.csv",
                "t,x,y,z,qx,qy,qz,qw",
                r ->
                    new double[] {
                      r[0],
                      r[1],
                      r[2],
                      r[3],
                      h * (r[4] - r[6]),
                      h * (r[5] + r[7]),
                      h * (r[6] + r[4]),
                      h * (r[7] - r[5])
                    },
                ","));
    assertIsTheReference(result);
    assertThat(result.get("notes").toString()).contains("was levelled");
  }

  @Test
  void qualisysBodiesAreChosenByNameAndALostOneIsAllZeros() throws IOException {
    List<String> rows = Files.readAllLines(sample("qualisys-6d.tsv"));
    String lost = "0\t0\t0\t0\t0\t0\t-1" + "\t0".repeat(9);
    StringBuilder text =
        new StringBuilder(
            "NO_OF_FRAMES\t400\nFREQUENCY\t50\nEVENT\tstart\t3\t0.04\nBODY_NAMES\tthe wand\tcf\n");
    text.append("Frame\tTime\tthe wand X\tY\tZ\n");
    for (int i = 0; i < 400; i++) {
      text.append(
          (101 + i)
              + "\t"
              + (100 + i) / 50.0
              + "\t"
              + lost
              + "\t\t"
              + (i == 200 ? lost : rows.get(6 + i))
              + "\t\r\n");
    }
    Path file = Files.writeString(directory.resolve("take_6D.tsv"), text);
    assertThat(refusal(file)).contains("--body", "'the wand', 'cf'");
    assertThat(refusal(file, "--body", "the wand")).contains("fewer than two tracked poses");
    assertIsTheReference(analyze(file, "--body", "cf"));
  }

  @Test
  void viconObjectsAreChosenByNameAndTheNextSectionIsLeftAlone() throws IOException {
    List<String> rows = Files.readAllLines(sample("vicon-tracker.csv"));
    StringBuilder text =
        new StringBuilder("Objects\n50\n,,Global Angle wand:wand,,,,,,Global Angle cf:cf\n");
    text.append(
        "Frame,Sub Frame"
            + ",RX,RY,RZ,TX,TY,TZ".repeat(2)
            + "\n,"
            + ",rad,rad,rad,mm,mm,mm".repeat(2)
            + "\n");
    rows.stream()
        .skip(5)
        .forEach(row -> text.append(row.replaceFirst(",0,", ",0,,,,,,,")).append('\n'));
    Path file = Files.writeString(directory.resolve("trial.csv"), text + "\nTrajectories\n50\n");
    assertThat(refusal(file)).contains("'wand', 'cf'");
    assertIsTheReference(analyze(file, "--body", "cf"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Trajectories\n100\n,,cf:m1\nFrame,Sub Frame,X,Y,Z\n,,mm,mm,mm\n1,0,1,2,3\n",
        "NO_OF_FRAMES\t1\nFREQUENCY\t100\nMARKER_NAMES\ta\tb\n1\t2\t3\t4\t5\t6\n"
      })
  void markersAloneAreNoRigidBody(String text) throws IOException {
    assertThat(refusal(Files.writeString(directory.resolve("markers.txt"), text)))
        .contains("no rigid body");
  }

  private static void assertIsTheReference(JsonNode result) {
    assertThat(result.at("/fitted/dynamics/drag_per_s").asDouble()).isCloseTo(0.4, within(0.02));
    assertThat(result.get("dx_p95").asDouble(Double.NaN)).isBetween(0.0, 0.1);
  }

  private Path rewrite(String name, String header, UnaryOperator<double[]> change, String delimiter)
      throws IOException {
    Stream<String> rows =
        Files.readAllLines(sample(name)).stream()
            .skip(1)
            .map(
                line ->
                    change.apply(
                        Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray()))
            .map(
                row ->
                    Arrays.stream(row)
                        .mapToObj(Double::toString)
                        .collect(Collectors.joining(delimiter)));
    return Files.write(
        directory.resolve("own.csv"), Stream.concat(Stream.of(header), rows).toList());
  }

  private static Path sample(String name) {
    return Analyzed.realFile("../recordings/" + name);
  }

  private static JsonNode analyze(Path file, String... options) {
    return invoke(file, options).json();
  }

  private static String refusal(Path file, String... options) {
    Invocation analyze = invoke(file, options);
    assertThat(analyze.exit()).isEqualTo(2);
    return analyze.errors();
  }

  private static Invocation invoke(Path file, String... options) {
    return Invocation.of(
        Stream.concat(Stream.of("analyze", file, "--json"), Stream.of(options)).toArray());
  }
}
