package space2time.daemon.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import space2time.daemon.config.Config;
import space2time.daemon.flight.Check;
import space2time.daemon.flight.Failsafe;
import space2time.daemon.flight.Phase;
import space2time.daemon.flight.TickField;
import space2time.daemon.journal.MadeUpFlight;
import space2time.daemon.view.Browser;
import space2time.filter.ConstraintValue;
import space2time.filter.Method;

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
