package space2time.journal;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import space2time.cli.Sites;
import space2time.daemon.pipeline.PipelineHooks;
import space2time.filter.Method;
import space2time.filter.network.Backend;
import space2time.filter.room.Queries;
import space2time.filter.room.RoomValues;
import space2time.filter.site.Config;
import space2time.filter.site.Progress;
import space2time.filter.site.ValueSource;
import space2time.flight.Goal;
import space2time.flight.Mission;
import space2time.sim.Simulation;

/** Replays a flight in a room from the journal alone. */
class RoomReplayTest {
  private static final Config CONFIG =
      Sites.parse("[room]\nmin_m = [-2, -2, 0]\nmax_m = [2, 2, 2]\n", "lab", List.of());

  @TempDir Path journals;

  @Test
  void aGridFlightReplaysWithNoSolverAtHand() {
    Replay.Result result = flyAndReplay(CONFIG.openRoomValues(Method.ADAPTIVE, ValueSource.GRID));
    assertThat(result.ticks()).isGreaterThan(100);
    assertThat(result.mismatches()).isZero();
  }

  @Test
  void aGpuFlightReplaysWithinTheToleranceAndNotBeyondIt() {
    Replay.Result close = flyAndReplay(gpu(1e-5f));
    assertThat(close.mismatches()).isZero();
    assertThat(close.gpuDeviation()).isBetween(1e-6, 2e-5);
    assertThat(flyAndReplay(gpu(0.01f)).mismatches()).isPositive();
  }

  /** The shipped network, as from a GPU whose answers are off by this much. */
  private static RoomValues gpu(float error) {
    RoomValues cpu = CONFIG.readRoomNetwork().open();
    InvocationHandler handler =
        (proxy, method, args) -> {
          Object result = method.invoke(cpu, args);
          if (args != null && args[0] instanceof Queries queries) {
            for (int i = 0; i < queries.size(); i++) {
              queries.setAnswer(i, queries.answer(i) + error);
            }
          }
          return method.getName().equals("backend") ? Backend.CUDA : result;
        };
    return (RoomValues)
        Proxy.newProxyInstance(
            RoomValues.class.getClassLoader(), new Class<?>[] {RoomValues.class}, handler);
  }

  private Replay.Result flyAndReplay(RoomValues values) {
    try (JournalWriter writer =
        JournalWriter.simulated(journals, CONFIG, Method.ADAPTIVE, values)) {
      Simulation simulation =
          new Simulation(
              CONFIG, Method.ADAPTIVE, writer.values(), 1, writer.recorder(), PipelineHooks.NONE);
      simulation.awaitReady();
      simulation
          .control()
          .fly(new Mission(List.of(new Mission.Waypoint(new Goal(1, 1, 1, Double.NaN), 1))));
      for (int i = 0; i < 250; i++) {
        simulation.tick();
      }
    }
    return new Replay(JournalReader.open(journals), Variation.NONE, Progress.SILENT)
        .run((was, is) -> {});
  }
}
