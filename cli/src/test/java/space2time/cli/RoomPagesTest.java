package space2time.cli;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import space2time.daemon.pipeline.FlightControl;
import space2time.daemon.pipeline.PipelineHooks;
import space2time.daemon.view.Browser;
import space2time.daemon.web.LivePage;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.site.Config;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.journal.JournalWriter;
import space2time.sim.Simulation;

/** A room's preview, live page and report in Chromium. */
class RoomPagesTest {
  /** A wall on x = 1.5 with a slot 0.4 m wide. */
  private static final String ROOM =
      """
      [site]
      name = '%1$s'
      [web]
      port = 0
      [room]
      min_m = [-2, -2, 0]
      max_m = [3, 2, 2]
      [[obstacles]]
      name = '%1$s'
      center_m = [1.5, -1.2, 1]
      size_m = [0.1, 2, 2]
      [[obstacles]]
      center_m = [1.5, 1.2, 1]
      size_m = [0.1, 2, 2]
      """
          .formatted(Browser.HOSTILE);

  private static final String TWO_DRONES_AND_A_CRATE =
      """
      [[obstacles]]
      center_m = [-1.5, -1.5, 0.25]
      size_m = [0.5, 0.5, 0.5]
      body = "crate"
      [[drones]]
      name = "ada"
      start_m = [0, -0.6]
      [[drones]]
      name = "bob"
      start_m = [0, 0.6]
      """;

  @TempDir Path directory;

  @Test
  void thePreviewFindsASlotAndTheSpaceBehindItAndDrawsThemIn3d() throws IOException {
    Path site = Files.writeString(directory.resolve("slot.toml"), ROOM);
    Path page = directory.resolve("slot.html");
    JsonNode result = Invocation.of("preview", "--config", site, "-o", page, "--json").json();

    // Each part of the room is a box, less 0.26 m on every side.
    assertThat(result.path("reachable_m3").asDouble()).isCloseTo(2.93 * 3.48 * 1.48, within(0.3));
    assertThat(result.path("cut_off_m3").asDouble()).isCloseTo(0.93 * 3.48 * 1.48, within(0.2));
    assertThat(result.path("narrow_gaps")).hasSize(1);
    assertThat(result.at("/narrow_gaps/0/width_m").asDouble()).isCloseTo(0.4, within(1e-4));

    try (Browser browser = new Browser(true)) {
      browser.open(page.toUri().toString());
      browser.await("$('body.ready') && $('#orbit span')");
      assertThat(browser.text("#gaps")).contains("0.40 m between", Browser.HOSTILE);
      assertThat(browser.greenPixels("#orbit")).isGreaterThan(10_000);
      // Just below the ceiling there is nowhere to fly.
      browser.clickAt("#cut-z", 0.99, 0.5);
      assertThat(browser.greenPixels("#orbit")).isLessThan(100);
      assertThat(browser.eval("performance.getEntriesByType('resource').length").asInt()).isZero();
      assertThat(browser.errors()).isEmpty();
    }
  }

  @Test
  void withoutWebGlTwoDronesAreFlownFromAPhoneAndThenReported() throws IOException {
    Config config = Sites.parse(ROOM + TWO_DRONES_AND_A_CRATE, "pair.toml", List.of());
    Path report = directory.resolve("pair.html");
    try (Browser browser = new Browser()) {
      browser.resize(390, 900);
      long interventions = fly(config, browser);

      assertThat(Invocation.of("report", directory, "-o", report).exit()).isZero();
      browser.open(report.toUri().toString());
      browser.await("$('body.ready')");
      assertCrateIsWhereItsBodyWas(browser);
      browser.click("#fleet button:nth-child(2)");
      assertThat(browser.text("#facts")).contains("Interventions\n" + interventions + " ticks");
      assertThat(browser.eval("document.documentElement.scrollWidth").asInt())
          .isLessThanOrEqualTo(390);
      assertThat(browser.errors()).isEmpty();
    }
  }

  /** Sends the second drone toward the slot, stops both, and returns its interventions. */
  private long fly(Config config, Browser browser) {
    ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    SafetyValues values = config.readRoomNetwork().open();
    try (JournalWriter writer =
        JournalWriter.simulated(directory, config, Method.ADAPTIVE, values)) {
      Simulation simulation =
          new Simulation(
              config, Method.ADAPTIVE, writer.values(), 1, writer.recorder(), PipelineHooks.NONE);
      FlightControl control = simulation.control();
      try (LivePage live = LivePage.start(config, Method.ADAPTIVE, values, control, Map.of())) {
        browser.open(live.url());
        simulation
            .lab()
            .emulator()
            .track(
                "crate",
                (timeS, pose) -> System.arraycopy(new double[] {-1, 1.4, 0.25, 0}, 0, pose, 0, 4));
        simulation.awaitReady();
        Future<?> ticking = clock.scheduleWithFixedDelay(simulation::tick, 0, 3, MILLISECONDS);
        browser.await(
            "JSON.parse($('#scene')?.textContent ?? '{}').edition > 0 && !$('#takeoff').disabled");
        assertCrateIsWhereItsBodyWas(browser);
        assertThat(browser.shows("#orbit")).isFalse();
        browser.click("#takeoff");
        browser.awaitText("#fleet", "adaFlyingbobFlying");
        browser.click("#fleet button:nth-child(2)");
        browser.clickAt("#top .walls", 0.9, 0.25);
        browser.awaitText("#story", "out of reach");
        browser.await("$('#top .boxes').getAttribute('d') && $('#interventions').innerText > 0");
        TickRecord tick = new TickRecord();
        control.drones().get(1).latest(tick);
        assertThat(new double[] {tick.get(TickField.GOAL_X), tick.get(TickField.GOAL_Y)})
            .containsExactly(new double[] {2.5, 1}, within(0.03));
        assertThat(browser.eval("$('#top').textContent").asText()).contains("ada", "bob");

        browser.click("#stop");
        browser.await("$('#fleet').textContent.match(/Emergency stop/g)?.length === 2");
        assertThat(ticking).isNotDone();
        assertThat(browser.errors()).isEmpty();
        control.drones().get(1).latest(tick);
        return (long) tick.get(TickField.INTERVENTIONS);
      } finally {
        CompletableFuture.runAsync(clock::shutdown, clock).join();
      }
    }
  }

  private static void assertCrateIsWhereItsBodyWas(Browser browser) {
    JsonNode center = browser.eval("JSON.parse($('#scene').textContent).room.obstacles[2].center");
    assertThat(Math.hypot(center.get(0).asDouble() + 1, center.get(1).asDouble() - 1.4))
        .isLessThan(0.02);
  }
}
