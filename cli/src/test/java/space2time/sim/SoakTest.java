package space2time.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import space2time.filter.Method;
import space2time.filter.site.Config;
import space2time.filter.site.Progress;
import space2time.flight.Failsafe;
import space2time.journal.MadeUpFlight;
import space2time.sim.SoakReport.Flown;
import space2time.sim.SoakReport.Memory;
import space2time.sim.SoakReport.Replayed;

class SoakTest {
  @Test
  @Tag("long")
  void threeFlightsCrossTheStampWrapAndReplay(@TempDir Path directory) {
    Config config = MadeUpFlight.config();
    SoakReport report =
        Soak.run(
            config,
            Method.ADAPTIVE,
            config.readNetwork(Method.ADAPTIVE).open(),
            0.05,
            1,
            directory,
            Progress.SILENT);
    // Time and memory are not judged in a JVM that other tests share.
    assertThat(report.failures()).allMatch(failure -> failure.contains("grows"));
    assertThat(report.flights()).extracting(Flown::stampWraps).containsExactly(0L, 0L, 1L);
    assertThat(report.replays().get(2).ticks()).isGreaterThan(8000);
  }

  @Test
  void eachKindOfTroubleFailsTheSoak() {
    Memory flat = new Memory(10, 100);
    Flown flown = new Flown(20, 1000, 0, 0.1, List.of(), flat);
    Replayed replayed = new Replayed(1000, 0, false, 1, flat);
    Flown bad =
        new Flown(200, 10_000, 0, -0.01, List.of(Failsafe.TELEMETRY_STALE), new Memory(13, 100));
    Replayed slow = new Replayed(10_000, 1, false, 100, new Memory(10, 200));
    assertThat(
            new SoakReport(List.of(flown, flown, bad), List.of(replayed, replayed, slow))
                .failures())
        .hasSize(7);
    Flown good = new Flown(200, 10_000, 1, 0.1, List.of(), flat);
    Replayed linear = new Replayed(10_000, 0, false, 10, flat);
    assertThat(
            new SoakReport(List.of(flown, flown, good), List.of(replayed, replayed, linear))
                .failures())
        .isEmpty();
  }
}
