package space2time.daemon.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import space2time.cli.Invocation;
import space2time.daemon.view.Browser;
import space2time.filter.FilterStatus;
import space2time.filter.Method;
import space2time.filter.ValueFunction;
import space2time.filter.site.Config;
import space2time.flight.Failsafe;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.journal.JournalReader;
import space2time.journal.JournalWriter;
import space2time.journal.MadeUpFlight;
import space2time.sim.DemoFlight;

/** Reports, opened from their files in Chromium. */
class ReportTest {
  private static final int TICKS_AN_HOUR = 180_000;

  @AutoClose private static Browser browser;

  @TempDir Path directory;

  @BeforeAll
  static void startBrowser() throws IOException {
    browser = new Browser();
  }

  @Test
  void scrubsAFlightWithAReplayLaidOverIt() {
    List<TickRecord> ticks = flyTheDemo();
    open("--set", "adaptive.margin=0.3");
    assertThat(browser.text("#site")).isEqualTo(Browser.HOSTILE);
    assertThat(browser.text("#notes")).contains("a replay with adaptive.margin=0.3");
    assertThat(browser.eval("$('#histograms').querySelectorAll('canvas').length").asInt())
        .isEqualTo(3);

    TickRecord first =
        ticks.stream()
            .filter(tick -> tick.status() == FilterStatus.FILTERED)
            .findFirst()
            .orElseThrow();
    browser.click("#episodes .intervention");
    assertThat(browser.text("#time")).startsWith(twoDigits(first.get(TickField.TIME)));
    assertThat(browser.text("#headline")).isEqualTo("Filter stepping in");
    String outline = drawn("#safe-set");
    assertThat(outline).isNotEmpty();
    assertThat(drawn("#filtered-trail")).isNotEmpty();
    browser.click("#back");
    assertThat(browser.text("#headline")).isEqualTo("Command passed");

    browser.clickAt("#scrubber", 0.5, 0.5);
    int row = browser.eval("$('#scrubber').valueAsNumber").asInt();
    assertThat(row).isBetween(ticks.size() * 45 / 100, ticks.size() * 55 / 100);
    assertThat(browser.text("#time")).startsWith(twoDigits(ticks.get(row).get(TickField.TIME)));
    assertThat(Double.parseDouble(browser.text("#plots .key b").replace('−', '-')))
        .isBetween(
            ticks.get(row).get(TickField.VALUE) - 0.006,
            ticks.get(row).get(TickField.VALUE) + 0.006);
    assertThat(drawn("#safe-set")).isNotEqualTo(outline);
    assertThat(drawn("#arena > svg .other-trail").length())
        .as("the wider margin steps in more")
        .isGreaterThan(drawn("#filtered-trail").length());

    browser.click("#play");
    browser.await("$('#scrubber').valueAsNumber > " + row);
    browser.click("#play");
    assertThat(browser.eval("performance.getEntriesByType('resource').length").asInt()).isZero();
    assertThat(browser.errors()).isEmpty();
  }

  /** What a browser takes to open a report follows its size, which unlike a time can be tested. */
  @Test
  @Tag("long")
  void anHourStaysSmallAndListsEachEpisode() throws IOException {
    MadeUpFlight flight = new MadeUpFlight().with(TickField.Z, 1);
    try (JournalWriter writer = MadeUpFlight.writer(directory)) {
      writer.recorder().begin();
      for (int i = 0; i < TICKS_AN_HOUR; i++) {
        String verdict = i % 100 < 10 ? "filtered" : "passed";
        flight
            .with(TickField.VERDICT, TickField.VERDICT.labels().indexOf(verdict))
            .with(TickField.VALUE, Math.sin(i / 50.0));
        flight.with(TickField.FAILSAFES, i < 179_000 ? 0 : 1 << Failsafe.POSE_LOST.ordinal());
        flight.tick(writer.recorder(), i);
      }
      writer.recorder().end();
    }
    assertThat(Files.size(open())).isLessThan(1_000_000);
    assertThat(browser.eval("$('#episodes').children.length").asInt()).isEqualTo(1801);
    browser.eval("$('#episodes .failsafe').click()");
    assertThat(browser.text("#time")).startsWith("3580.00");
    assertThat(browser.text("#headline")).isEqualTo("Failsafe: Pose lost");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void showsASingleTickAndRefusesNone() {
    new MadeUpFlight().write(directory, 1);
    open();
    assertThat(browser.text("#episodes")).isEqualTo("There were none.");
    assertThat(browser.errors()).isEmpty();

    Path empty = new MadeUpFlight().write(directory, 0);
    Invocation refused = Invocation.of("report", empty, "-o", directory.resolve("empty.html"));
    assertThat(refused.exit()).isEqualTo(2);
    assertThat(refused.errors()).contains("holds no tick");
  }

  private List<TickRecord> flyTheDemo() {
    Config config = MadeUpFlight.config("site.name='" + Browser.HOSTILE + "'");
    ValueFunction values = config.readNetwork(Method.ADAPTIVE).open();
    try (JournalWriter writer =
        JournalWriter.simulated(directory, config, Method.ADAPTIVE, values)) {
      DemoFlight.USUAL.fly(config, Method.ADAPTIVE, writer.values(), 1, writer.recorder());
    }
    List<TickRecord> ticks = new ArrayList<>();
    JournalReader.open(directory)
        .read(
            new JournalReader.Visitor() {
              @Override
              public void tick(TickRecord record) {
                ticks.add(new TickRecord());
                ticks.get(ticks.size() - 1).copyFrom(record);
              }
            });
    return ticks;
  }

  private Path open(String... options) {
    Path file = directory.resolve("report.html");
    List<Object> arguments = new ArrayList<>(List.of("report", directory, "-o", file));
    arguments.addAll(List.of(options));
    Invocation report = Invocation.of(arguments.toArray());
    assertThat(report.exit()).as(report.errors()).isZero();
    browser.open(file.toUri().toString());
    browser.await("$('body.ready')");
    return file;
  }

  private static String drawn(String path) {
    return browser.eval("$('" + path + "').getAttribute('d')").asText();
  }

  private static String twoDigits(double value) {
    return String.format(Locale.ROOT, "%.2f", value);
  }
}
