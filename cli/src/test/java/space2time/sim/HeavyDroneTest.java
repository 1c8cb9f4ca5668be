package space2time.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import space2time.cli.Invocation;
import space2time.cli.Sites;
import space2time.daemon.pipeline.PipelineHooks;
import space2time.drivers.emulator.Airframe;
import space2time.drivers.emulator.Firmware;
import space2time.filter.Method;
import space2time.filter.site.Config;
import space2time.filter.site.ValueSource;
import space2time.flight.Goal;
import space2time.flight.Mission;
import space2time.flight.Phase;
import space2time.flight.Recorder;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.sim.EmulatedLab.Equipment;

/** A drone with 12% of its thrust in reserve, on the settings that {@code analyze} proposes. */
class HeavyDroneTest {
  private static final double HOVER = 60_000 / 1.12;

  @Test
  void fliesARoomOnTheProposedBounds(@TempDir Path directory) throws IOException {
    Stream<String> hover =
        IntStream.range(0, 300)
            .mapToObj(i -> i / 50.0 + "," + 0.01 * Math.sin(i / 50.0) + ",0,1,0,0,0,1," + HOVER);
    Path csv =
        Files.write(
            directory.resolve("hover.csv"),
            Stream.concat(Stream.of("t,px,py,pz,qx,qy,qz,qw,pid_controller_cmd_thrust"), hover)
                .toList());
    String proposed = Invocation.of("analyze", csv, "--config", "room").out();
    Config site =
        Sites.parse(
            proposed + "[room]\nmin_m = [-2, -2, 0]\nmax_m = [2, 2, 2.4]\n", "proposed", List.of());

    Airframe airframe = new Airframe(false, 0.029 * HOVER / 38_842, 0.3, 0.03, 243, 34, 1);
    Simulation simulation =
        new Simulation(
            site,
            Method.ADAPTIVE,
            site.openRoomValues(Method.ADAPTIVE, ValueSource.GRID),
            1,
            new Equipment(airframe, Firmware.V2026_08, 120),
            Recorder.NONE,
            PipelineHooks.NONE);
    simulation.lab().calm();
    simulation.awaitReady();
    simulation
        .control()
        .fly(new Mission(List.of(new Mission.Waypoint(new Goal(1, -1, 1.5, Double.NaN), 8))));
    double nearestM = Double.POSITIVE_INFINITY;
    for (TickRecord tick = simulation.tick();
        tick.phase() != Phase.LANDED;
        tick = simulation.tick()) {
      assertThat(tick.failsafes()).isEmpty();
      assertThat(simulation.timeS()).as("in phase %s", tick.phase()).isLessThan(60);
      nearestM =
          Math.min(
              nearestM,
              Math.abs(tick.get(TickField.X) - 1) + Math.abs(tick.get(TickField.Z) - 1.5));
    }
    assertThat(nearestM).isLessThan(0.15);
  }
}
