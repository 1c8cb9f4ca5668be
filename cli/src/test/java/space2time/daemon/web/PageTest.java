package space2time.daemon.web;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.URI;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import space2time.daemon.pipeline.PipelineHooks;
import space2time.daemon.view.Browser;
import space2time.filter.ConstraintValue;
import space2time.filter.Method;
import space2time.filter.ValueFunction;
import space2time.filter.site.Config;
import space2time.flight.Check;
import space2time.flight.Failsafe;
import space2time.flight.Phase;
import space2time.flight.Recorder;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.journal.MadeUpFlight;
import space2time.sim.Simulation;

/** The live page in Chromium. */
class PageTest {
  private static final String FRESH = "!$('body.stale') && $('#phase').innerText.length > 1";

  @AutoClose private static Browser browser;

  private final StillPipeline still = new StillPipeline();
  private LivePage page = serveStill(0);

  @BeforeAll
  static void startBrowser() throws IOException {
    browser = new Browser();
  }

  @AfterEach
  void stopServing() {
    page.close();
  }

  @Test
  void takesOffFliesAtAWallIsHeldBackAndStops() {
    // In simulated time, so that a busy machine slows the flight and trips no failsafe.
    Config config = MadeUpFlight.config("web.port=0");
    ValueFunction values = config.readNetwork(Method.ADAPTIVE).open();
    Simulation simulation =
        new Simulation(config, Method.ADAPTIVE, values, 1, Recorder.NONE, PipelineHooks.NONE);
    simulation.awaitReady();
    ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    try (LivePage live =
        LivePage.start(config, Method.ADAPTIVE, values, simulation.control(), Map.of())) {
      Future<?> ticking = clock.scheduleWithFixedDelay(simulation::tick, 0, 5, MILLISECONDS);
      browser.resize(1366, 768);
      browser.open(live.url());
      browser.await("!$('#takeoff').disabled");
      browser.click("#takeoff");
      browser.awaitText("#phase", "Flying");
      browser.await("$('#safe-set').getAttribute('d')");

      // Just inside the wall of the tallest building.
      browser.clickAt("#arena .walls", (1.7 + 3.2) / 6.4, 1 - 1.2 / 1.875);
      TickRecord tick = new TickRecord();
      browser.await("$('#filtered-trail').getAttribute('d') && $('#interventions').innerText > 50");
      browser.awaitText("#headline", "Filter stepping in");
      simulation.control().latest(tick);
      assertThat(tick.get(TickField.GOAL_X)).isCloseTo(1.7, within(0.02));
      assertThat(tick.get(TickField.GOAL_Z)).isCloseTo(1.2, within(0.02));
      assertThat(tick.get(TickField.CLEARANCE)).isPositive();
      assertThat(browser.shows("#goal")).isTrue();

      browser.click("#stop");
      browser.awaitText("#story", "Emergency stop");
      simulation.control().latest(tick);
      assertThat(tick.get(TickField.MOTOR_THRUST)).isZero();
      assertThat(ticking).isNotDone();
      assertThat(browser.errors()).isEmpty();
    } finally {
      clock.shutdownNow();
    }
  }

  @Test
  void hostileSiteAndBodyNamesStayText() {
    still.mocap = "no body 'cf1' among " + Browser.HOSTILE;
    browser.open(page.url());
    browser.awaitText("#mocap-status", still.mocap);
    assertThat(browser.text("#site")).isEqualTo(Browser.HOSTILE);
    assertThat(browser.eval("document.title").asText()).startsWith(Browser.HOSTILE);
    assertThat(browser.eval("document.images.length").asInt()).isZero();
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void withoutTheTokenItWatchesAndItsCommandsAreRefused() {
    browser.open(page.url().replaceAll("#.*", ""));
    browser.await("!$('#view-only').hidden");
    browser.click("#stop");
    browser.awaitText("#toast", "Refused");
    assertThat(still.requests).isEmpty();

    browser.open(page.url());
    browser.click("#stop");
    browser.awaitText("#toast", "Sent");
    assertThat(still.requests).containsExactly("stop");
    assertThat(browser.eval("location.hash").asText()).as("the address bar").isEmpty();
  }

  @Test
  void looksStaleWhileThePipelineHangsOrTheDaemonIsGone() {
    browser.open(page.url());
    browser.await(FRESH);
    still.hung = true;
    browser.await("$('#stale-notice').checkVisibility() && $('#takeoff').disabled");
    browser.click("#stop");
    browser.awaitText("#toast", "Sent");
    still.hung = false;
    browser.await(FRESH);

    page.close();
    browser.await("$('#stale-notice').checkVisibility()");
    browser.click("#stop");
    browser.awaitText("#toast", "The daemon did not answer");

    page = serveStill(URI.create(page.url()).getPort());
    browser.await(FRESH + " && !$('#view-only').hidden");
  }

  @Test
  void saysWhyItIsNotReadyAndWhichFailsafeActs() {
    still.set(TickField.FAILED_CHECKS, 1 << Check.MOCAP_BODY.ordinal());
    browser.open(page.url());
    browser.awaitText("#story", Check.MOCAP_BODY.fix());
    assertThat(browser.text("#checks .failed")).isEqualTo("Mocap body");
    assertThat(browser.text("#checks .unknown")).isEqualTo("Pose tracked");

    still.set(TickField.PHASE, Phase.DESCENDING.ordinal());
    still.set(TickField.FAILSAFES, 1 << Failsafe.POSE_LOST.ordinal());
    still.set(TickField.POSE_AGE, 0.5);
    browser.awaitText("#story.alarm", "Failsafe: Pose lost");
    browser.await("$('#drone .unseen.shown') && $('#pose-age.old')");
  }

  @ParameterizedTest
  @CsvSource({"1366, 650", "820, 1100", "390, 700"})
  void keepsTheStopInViewAndNeverScrollsSideways(int width, int height) {
    browser.resize(width, height);
    browser.open(page.url());
    browser.await(FRESH);
    browser.eval("scrollTo(0, 1e4)");
    browser.await("document.documentElement.scrollWidth <= innerWidth");
    browser.clickAt("#stop", 0.9, 0.5);
    browser.awaitText("#toast", "Sent");
    assertThat(still.requests).containsExactly("stop");
  }

  private LivePage serveStill(int port) {
    Config config = MadeUpFlight.config("web.port=" + port, "site.name='" + Browser.HOSTILE + "'");
    return LivePage.start(
        config, Method.NONE, new ConstraintValue(config.site().problem()), still, Map.of());
  }
}
