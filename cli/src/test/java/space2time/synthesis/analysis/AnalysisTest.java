package space2time.synthesis.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import space2time.cli.Sites;
import space2time.filter.SiteKeys;
import space2time.filter.room.RoomProblem;
import space2time.filter.site.Config;
import space2time.flight.Estimators;

class AnalysisTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({"circle_slow, 52", "circle_slow, 8", "figure8_fast, 52", "figure8_fast, 8"})
  void meetsItsFiguresOnRealFlightsWithEveryColumnOrPosesAlone(String flight, int columns)
      throws IOException {
    List<String> all = Files.readAllLines(Analyzed.realFile("crazyflie_" + flight + ".csv"));
    List<String> cut =
        all.stream()
            .map(line -> String.join(",", Arrays.copyOf(line.split(","), columns)))
            .toList();
    Analyzed result = Analyzed.of(directory, cut, true);

    assertThat(result.column("t")).containsExactly(Analyzed.column(all, "t"));
    double[] height = Analyzed.column(all, "pz");
    int[] airborne = IntStream.range(0, height.length).filter(i -> height[i] > 0.3).toArray();
    double[] squares = new double[height.length];
    for (String axis : List.of("vx", "vy", "vz")) {
      double[] theirs = Analyzed.column(all, axis);
      double[] ours = result.column(axis);
      Arrays.setAll(squares, i -> squares[i] + Math.pow(ours[i] - theirs[i], 2));
    }
    assertThat(Math.sqrt(Arrays.stream(squares).average().orElseThrow())).isLessThan(0.03);
    assertThat(
            Math.sqrt(Arrays.stream(airborne).mapToDouble(i -> squares[i]).average().orElseThrow()))
        .isLessThan(0.015);
    double[] rate = result.column("rate_x");
    double[] sorted = Arrays.stream(airborne).mapToDouble(i -> rate[i]).sorted().toArray();
    assertThat(sorted[(int) (0.95 * sorted.length)]).isBetween(0.05, columns > 8 ? 0.2 : 0.5);
    assertThat(result.fitted("dynamics.drag_per_s")).isBetween(0.35, 0.55);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5})
  void findsAKnownModelEvenIfWindBlowsForMostOfTheFlight(double wind) throws IOException {
    MadeUpCsv flight = new MadeUpCsv(1);
    flight.windX = wind;
    flight.windZ = -wind;
    Analyzed result = Analyzed.of(directory, flight.lines(16), true);
    assertThat(result.fitted("dynamics.drag_per_s")).isCloseTo(MadeUpCsv.DRAG, within(0.03));
    assertThat(result.fitted("dynamics.d0")).isCloseTo(MadeUpCsv.D0, withinPercentage(5));
    assertThat(result.fitted("dynamics.d1")).isCloseTo(MadeUpCsv.D1, withinPercentage(5));
    assertThat(result.fitted("dynamics.n0")).isCloseTo(MadeUpCsv.N0, withinPercentage(5));
    assertThat(result.fitted("flight.hover_thrust"))
        .isCloseTo(MadeUpCsv.HOVER, withinPercentage(0.3));
    assertThat(result.fitted("dynamics.thrust_gain") * 16)
        .isCloseTo(9.81 * 60_000 / MadeUpCsv.HOVER, within(0.05));
    assertThat(result.fitted("estimator.drag_z_per_s")).isCloseTo(MadeUpCsv.DRAG_Z, within(0.05));
    assertThat(result.fitted("estimator.thrust_lag_s")).isCloseTo(MadeUpCsv.LAG_S, within(0.011));
    assertThat(result.fitted("estimator.pitch_bias_rad"))
        .isCloseTo(MadeUpCsv.PITCH_BIAS, within(0.002));
    assertThat(result.fitted("estimator.accelerometer_bias_x_mps2"))
        .isCloseTo(MadeUpCsv.ACCELEROMETER_BIAS, within(0.02));

    String arena = "[arena]\nx_m = [-2, 2]\nz_m = [0, 2]\ntarget_m = [-1, 1, 0.5, 1.5]\n";
    Config pasted = Sites.parse(result.analysis().toToml() + arena, "pasted", List.of());
    assertThat(pasted.get(SiteKeys.D0)).isEqualTo(result.fitted("dynamics.d0"));
  }

  @ParameterizedTest
  @CsvSource({
    "dx, 16, true",
    "dx, 16, false",
    "dx, 8, true",
    "dx, 8, false",
    "dz, 16, true",
    "dz, 16, false"
  })
  void followsAStepOfWindWithinSixTenthsOfASecond(String axis, int columns, boolean weave)
      throws IOException {
    MadeUpCsv flight = new MadeUpCsv(2);
    flight.weave = weave;
    flight.windX = axis.equals("dx") ? 0.5 : 0;
    flight.windZ = axis.equals("dz") ? 0.5 : 0;
    Analyzed result = Analyzed.of(directory, flight.lines(columns), true);
    double[] wind = result.column(axis);
    int step = (int) (MadeUpCsv.STEP_AT_S * 100);
    int reached =
        IntStream.range(100, wind.length).filter(i -> wind[i] >= 0.45).findFirst().orElseThrow();
    assertThat(reached - step).isBetween(20, 60);
    assertThat(Arrays.stream(wind, step + 100, wind.length).average().orElseThrow())
        .isCloseTo(0.5, within(0.03));
    assertThat(
            Arrays.stream(result.column("rate_" + axis.charAt(1)), step, step + 80)
                .max()
                .orElseThrow())
        .isBetween(0.7, 2.0);
  }

  @Test
  void aHeavyDroneIsPromisedNoMoreLiftThanASetpointCanAskFor() throws IOException {
    Path file = Analyzed.realFile("../recordings/heavy.csv");
    Analyzed result = Analyzed.of(RecordingFiles.read(file, ReadOptions.NONE), true);
    assertThat(result.fitted("dynamics.thrust_gain")).isBetween(0.615, 0.624);
    assertThat(result.analysis().toToml()).contains("2% in reserve", "Pre-flight will refuse");
  }

  @Test
  void aDroneWithTwelvePercentInReserveGetsRoomBoundsThatItsMotorsCanMeet() throws IOException {
    MadeUpCsv flight = new MadeUpCsv(1);
    flight.hover = 60_000 / 1.12;
    Path file = Files.write(directory.resolve("heavy.csv"), flight.lines(16));
    Config room = Sites.load(Config.shipped("room"), List.of());
    Analysis analysis =
        new Analysis(RecordingFiles.read(file, ReadOptions.NONE), room, Estimators::create, true);
    Config pasted =
        Sites.parse(
            analysis.toToml() + "[room]\nmin_m = [-2, -2, 0]\nmax_m = [2, 2, 2]\n",
            "pasted",
            List.of());

    RoomProblem problem = pasted.room().problem();
    double lean = Math.tan(problem.controlMax(0));
    double mostThrust = (9.81 + problem.controlMax(2)) * Math.sqrt(1 + 2 * lean * lean);
    assertThat(mostThrust / 9.81).isBetween(1.08, 1.12);
    assertThat(problem.windMax(2)).isBetween(0.2, problem.controlMax(2) - 0.2);
    assertThat(analysis.toJson().at("/fitted/flight/attitude_loop/0").asDouble())
        .isCloseTo(MadeUpCsv.D0, withinPercentage(5));
    assertThat(analysis.toJson().get("dz_p95").asDouble(Double.NaN)).isBetween(0.0, 0.1);
    assertThat(analysis.toJson().get("dy_p95").asDouble(Double.NaN)).isBetween(0.0, 0.1);
  }

  @Test
  void aHoverShowsNeitherDragNorThePitchLoop() throws IOException {
    MadeUpCsv flight = new MadeUpCsv(3);
    flight.weave = false;
    Analyzed result = Analyzed.of(directory, flight.lines(16), true);
    assertThat(result.analysis().toToml())
        .contains("Drag is not fitted", "attitude loop is not fitted", "hover_thrust = 5")
        .doesNotContain("drag_per_s", "d0 =", "thrust_lag_s");
  }

  @Test
  void aSiteWithThe4dModelSeesNoWindInStillAir() throws IOException {
    Path file = Files.write(directory.resolve("calm.csv"), new MadeUpCsv(1).lines(16));
    Config site = Sites.load(Config.shipped("canyon-4d"), List.of());
    Analysis analysis =
        new Analysis(RecordingFiles.read(file, ReadOptions.NONE), site, Estimators::create, true);
    assertThat(analysis.toJson().get("dz_p95").asDouble()).isLessThan(0.1);
  }

  @Test
  void aRowDependsOnEarlierRowsAlone() throws IOException {
    List<String> flight = new MadeUpCsv(4).lines(16);
    MadeUpCsv windy = new MadeUpCsv(5);
    windy.weave = false;
    List<String> other = windy.lines(16);
    Analyzed whole = Analyzed.of(directory, flight, false);
    for (int line : new int[] {3, 700, 1201}) {
      List<String> spliced = new ArrayList<>(flight.subList(0, line));
      spliced.addAll(other.subList(line, line + 200));
      List<String> changed = Analyzed.of(directory, spliced, false).csv();
      assertThat(changed.subList(0, line + 1)).isEqualTo(whole.csv().subList(0, line + 1));
      assertThat(changed.get(line + 1)).isNotEqualTo(whole.csv().get(line + 1));
    }
    assertThat(Analyzed.of(directory, flight, true).column("vx"))
        .containsExactly(whole.column("vx"));
  }

  @Test
  void dropoutsAndASwappedBodyKeepTheirRowsAndSpoilNothing() throws IOException {
    List<String> clean = new MadeUpCsv(6).lines(8);
    List<String> lines = new ArrayList<>(clean);
    for (int i = 0; i < 30; i++) {
      lines.set(500 + i, clean.get(500 + i).replaceAll(",[^,]*", ","));
      lines.set(900 + i, clean.get(900 + i).replaceAll(",[^,]*", ",0"));
      lines.set(1300 + i, clean.get(1300 + i).replaceFirst(",[^,]*", ",2.5"));
    }
    Analyzed result = Analyzed.of(directory, lines, true);
    assertThat(result.csv()).hasSameSizeAs(lines);
    assertThat(result.analysis().toToml()).contains("30 poses jumped");
    assertThat(result.fitted("dynamics.drag_per_s")).isCloseTo(MadeUpCsv.DRAG, within(0.03));
    assertThat(result.column("vx")[1400])
        .isCloseTo(Analyzed.of(directory, clean, false).column("vx")[1400], within(0.01));
  }
}
