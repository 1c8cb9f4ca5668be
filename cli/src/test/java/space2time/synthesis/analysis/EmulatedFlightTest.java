package space2time.synthesis.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import space2time.cli.Invocation;
import space2time.daemon.pipeline.PipelineHooks;
import space2time.drivers.emulator.Airframe;
import space2time.filter.ConstraintValue;
import space2time.filter.Method;
import space2time.flight.Phase;
import space2time.flight.Recorder;
import space2time.flight.TickField;
import space2time.sim.Simulation;

/** The estimator behind the real drivers, against an emulator that shares none of its code. */
class EmulatedFlightTest {
  @ParameterizedTest
  @CsvSource({"WIND_X, 0, 0.5", "WIND_X, 0, -0.5", "WIND_Z, 2, 0.5", "WIND_Z, 2, -0.5"})
  void followsAStepOfWindWithinSixTenthsOfASecond(TickField field, int axis, double step) {
    ConstraintValue values = new ConstraintValue(Analyzed.SITE.site().problem());
    Simulation simulation =
        new Simulation(Analyzed.SITE, Method.NONE, values, 1, Recorder.NONE, PipelineHooks.NONE);
    simulation.lab().emulator().wind((timeS, x, y, z, wind) -> {});
    simulation.awaitReady();
    simulation.control().takeOff();
    double stepS = simulation.timeS() + 10;
    while (simulation.timeS() < stepS) {
      assertThat(simulation.tick().get(field)).isCloseTo(0, within(0.2));
    }
    assertThat(simulation.tick().phase()).isEqualTo(Phase.FLYING);

    stepS = simulation.timeS();
    simulation.lab().emulator().wind((timeS, x, y, z, wind) -> wind[axis] = step);
    while (simulation.tick().get(field) / step < 0.9) {
      assertThat(simulation.timeS() - stepS).isLessThan(0.58);
    }
  }

  @Test
  void analyzeFindsTheEmulatorsAirframeInAWindyJournal(@TempDir Path directory) throws IOException {
    Path journals = directory.resolve("journals");
    Path csv = directory.resolve("estimates.csv");
    Invocation demo = Invocation.of("demo", "--fast", "--journal", journals, "--json");
    JsonNode fitted =
        Invocation.of("analyze", journals, "--out", csv, "--json").json().get("fitted");

    Airframe truth = Airframe.BRUSHED;
    assertThat(fitted.at("/dynamics/drag_per_s").asDouble())
        .isCloseTo(truth.dragPerS(), within(0.1));
    assertThat(fitted.at("/dynamics/d0").asDouble())
        .isCloseTo(truth.stiffnessPerS2(), withinPercentage(20));
    assertThat(fitted.at("/dynamics/d1").asDouble())
        .isCloseTo(truth.dampingPerS(), withinPercentage(20));
    assertThat(fitted.at("/flight/attitude_loop/0")).isEqualTo(fitted.at("/dynamics/d0"));
    // Hover starts at 38,800 and gains 3,900 (1 - exp(-t / 60 s)): 830 on average over this flight.
    assertThat(fitted.at("/flight/hover_thrust").asDouble()).isCloseTo(39_630, withinPercentage(1));
    assertThat(Files.readAllLines(csv))
        .startsWith("t,vx,vy,vz,dx,dz,rate_x,rate_z")
        .hasSize(1 + demo.json().get("ticks").asInt());
  }

  @Test
  void analyzeTakesOneDroneOfARoomsJournal(@TempDir Path journals) {
    Invocation.of(
            "demo",
            "--config",
            "room",
            "--drones",
            "2",
            "--wind",
            "calm",
            "--journal",
            journals,
            "--json")
        .json();
    Invocation refused = Invocation.of("analyze", journals);
    assertThat(refused.errors()).contains("choose a drone with --body");
    String last = refused.errors().strip().replaceFirst("(?s).*, ", "");
    JsonNode result = Invocation.of("analyze", journals, "--body", last, "--json").json();
    assertThat(result.at("/fitted/dynamics/drag_per_s").asDouble())
        .isCloseTo(Airframe.BRUSHED.dragPerS(), within(0.1));
    assertThat(result.get("dy_p95").asDouble(Double.NaN)).isBetween(0.0, 0.2);
    assertThat(result.at("/fitted/bounds").isMissingNode()).isTrue();
  }

  @Test
  void analyzeWillNotWriteOverItsRecording(@TempDir Path directory) throws IOException {
    Path csv = Files.write(directory.resolve("flight.csv"), new MadeUpCsv(1).lines(4));
    Invocation analyze = Invocation.of("analyze", csv, "--out", csv);
    assertThat(analyze.exit()).isEqualTo(2);
    assertThat(analyze.errors()).contains("is the recording itself");
    assertThat(Files.readAllLines(csv)).isEqualTo(new MadeUpCsv(1).lines(4));
  }
}
