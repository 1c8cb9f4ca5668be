package space2time.daemon.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import space2time.daemon.config.Config;
import space2time.daemon.journal.JournalDirectory;
import space2time.daemon.service.RefusedException;
import space2time.daemon.service.Soak;
import space2time.daemon.service.SoakReport;
import space2time.filter.ValueFunction;
import space2time.filter.config.BadInputException;
import space2time.filter.network.Evaluators;

/** {@code space2time soak}. */
@Command(
    name = "soak",
    description = {
      "Flies the whole pipeline for hours of simulated time, then replays it.",
      "Exits with 1 on a failsafe, a collision or a mismatch, or if memory or replay's time per tick"
          + " grows. Needs 140 MB of scratch space an hour, which it gives back."
    },
    footer = {"", "Example:", "  space2time soak --hours 1"})
final class SoakCommand implements Callable<Integer> {
  @Option(
      names = "--hours",
      paramLabel = "H",
      description = "The time in the air, from 0.05 to 1000. By default 10.")
  double hours = 10;

  @Option(names = "--seed", paramLabel = "N", description = "Draws goals, wind and noise.")
  long seed = 1;

  @Option(
      names = "--scratch",
      paramLabel = "DIR",
      description = "Holds the journals meanwhile. By default the system's temporary directory.")
  Path scratch = Path.of(System.getProperty("java.io.tmpdir"));

  @Mixin SiteOptions site;
  @Mixin FilterOptions filter;
  @Mixin Output output;

  @Override
  public Integer call() {
    if (!(hours >= 0.05 && hours <= 1000)) {
      throw new BadInputException("--hours must be from 0.05 to 1000");
    }
    SoakReport report;
    try {
      report = soak(site.load().with(List.of("journal.keep_flights=0")));
    } catch (RefusedException e) {
      System.err.println("space2time: " + e.getMessage());
      return 1;
    }
    ObjectNode json = Output.object();
    ArrayNode flights = json.putArray("flights");
    StringBuilder text = new StringBuilder();
    text.append("             in flight                                    replay\n");
    text.append(
        "  hours      ticks  wraps  clearance    heap  resident    us/tick    heap  resident\n");
    for (int i = 0; i < report.flights().size(); i++) {
      text.append(describe(report.flights().get(i), report.replays().get(i), flights.addObject()));
    }
    List<String> failures = report.failures();
    failures.forEach(json.put("passed", failures.isEmpty()).putArray("failures")::add);
    output.print(
        json,
        text + (failures.isEmpty() ? "Passed." : "Failed: " + String.join("; ", failures) + "."));
    return failures.isEmpty() ? 0 : 1;
  }

  private SoakReport soak(Config config) {
    try (ValueFunction values = filter.open(config)) {
      Evaluators.awaitWarm();
      Path directory = Files.createTempDirectory(scratch, "space2time-soak");
      // A hook, so that Ctrl-C too gives the space back.
      Runtime.getRuntime().addShutdownHook(new Thread(new JournalDirectory(directory)::discard));
      return Soak.run(config, filter.method, values, hours, seed, directory, new ProgressBar());
    } catch (IOException e) {
      throw BadInputException.cannot("keep journals", scratch, e);
    }
  }

  private static String describe(
      SoakReport.Flown flight, SoakReport.Replayed replay, ObjectNode json) {
    json.put("duration_s", flight.durationS()).put("ticks", flight.ticks());
    json.put("stamp_wraps", flight.stampWraps()).put("min_clearance_m", flight.minClearanceM());
    json.put("heap_mb", flight.memory().heapMb()).put("resident_mb", flight.memory().residentMb());
    json.put("mismatches", replay.mismatches()).put("replay_s", replay.cpuS());
    json.put("replay_heap_mb", replay.memory().heapMb());
    json.put("replay_resident_mb", replay.memory().residentMb());
    return String.format(
        Locale.ROOT,
        "%7.2f %10d %6d %8.2f m %4.1f MB %6.0f MB %10.1f %4.1f MB %6.0f MB%n",
        flight.durationS() / 3600,
        flight.ticks(),
        flight.stampWraps(),
        flight.minClearanceM(),
        flight.memory().heapMb(),
        flight.memory().residentMb(),
        replay.tickUs(),
        replay.memory().heapMb(),
        replay.memory().residentMb());
  }
}
