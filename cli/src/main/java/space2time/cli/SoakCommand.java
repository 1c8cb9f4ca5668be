package space2time.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import space2time.daemon.service.RefusedException;
import space2time.filter.SafetyValues;
import space2time.filter.config.BadInputException;
import space2time.filter.site.Config;
import space2time.sim.Soak;
import space2time.sim.SoakReport;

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
      description = "Hours in the air, from 0.05 to 1000. By default 10.")
  double hours = 10;

  @Option(names = "--seed", paramLabel = "N", description = "Seeds the wind, goals and noise.")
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
      report = soak(site.load());
    } catch (RefusedException e) {
      System.err.println("space2time: " + e.getMessage());
      return 1;
    }
    output.print(report.toJson(), report.toText());
    return report.failures().isEmpty() ? 0 : 1;
  }

  private SoakReport soak(Config config) {
    try (SafetyValues values = filter.open(config)) {
      return Soak.runInScratch(
          config, filter.method, values, hours, seed, scratch, new ProgressBar());
    }
  }
}
