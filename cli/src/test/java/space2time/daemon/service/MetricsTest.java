package space2time.daemon.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.agrona.concurrent.CachedNanoClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import space2time.flight.Failsafe;
import space2time.flight.Phase;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.journal.JournalWriter;
import space2time.journal.MadeUpFlight;

class MetricsTest {
  private final NotingControl control = new NotingControl();

  @TempDir Path root;

  private String scrapeAfter(TickRecord... ticks) {
    try (JournalWriter journal = MadeUpFlight.writer(root)) {
      Metrics metrics = new Metrics(control.proxy(), journal);
      TickFeed feed = new TickFeed(MadeUpFlight.config());
      Arrays.stream(ticks).forEach(feed::ticked);
      feed.setpointSent(300_000);
      feed.reader(metrics::tick, metrics::setpointSent).run();
      return new String(metrics.scrape().body(), UTF_8);
    }
  }

  private static TickRecord tick(Phase phase, int interventions, boolean lowBattery) {
    TickRecord record = new TickRecord();
    record.set(TickField.PHASE, phase.ordinal());
    record.set(TickField.INTERVENTIONS, interventions);
    record.set(TickField.FAILSAFES, lowBattery ? 1 << Failsafe.LOW_BATTERY.ordinal() : 0);
    return record;
  }

  @Test
  void countsAddUpOverFlightsAndAFailsafeCountsOnce() {
    String text =
        scrapeAfter(
            tick(Phase.FLYING, 3, true),
            tick(Phase.FLYING, 5, true),
            tick(Phase.IDLE, 5, true),
            tick(Phase.PREFLIGHT, 0, false),
            tick(Phase.FLYING, 2, false));
    assertThat(text.lines())
        .contains(
            "space2time_flights_total 2.0",
            "space2time_interventions_total 7.0",
            "space2time_failsafes_total{failsafe=\"low_battery\"} 1.0",
            "space2time_tick_lateness_seconds_count 5",
            "space2time_pose_to_radio_seconds_bucket{le=\"2.0E-4\"} 0",
            "space2time_pose_to_radio_seconds_bucket{le=\"5.0E-4\"} 1");
  }

  @Test
  void theManualListsExactlyWhatIsServed() throws IOException {
    List<String> served = scrapeAfter().lines().toList();
    List<String> rows =
        Arrays.stream(Metric.values())
            .map(
                metric -> {
                  String name =
                      metric.name().toLowerCase(Locale.ROOT)
                          + (metric.kind == Metric.Kind.COUNTER ? "_total" : "");
                  String kind = TickField.label(metric.kind);
                  assertThat(served).contains("# TYPE space2time_" + name + " " + kind);
                  return "| `space2time_%s` | %s | %s |".formatted(name, kind, metric.description);
                })
            .toList();
    assertThat(Files.readAllLines(Product.HOME.resolve("docs/service.md")))
        .filteredOn(line -> line.startsWith("| `space2time_"))
        .isEqualTo(rows);
  }

  @Test
  void healthFailsWhileTheControlLoopStands() {
    CachedNanoClock clock = new CachedNanoClock();
    Health health = new Health(control.proxy(), clock);
    health.observe(1);
    assertThat(health.reply().status()).isEqualTo(200);
    clock.advance(3_000_000_000L);
    health.observe(1);
    assertThat(health.reply().status()).isEqualTo(503);
    health.observe(2);
    assertThat(health.reply().status()).isEqualTo(200);
  }
}
