package space2time.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import space2time.filter.SafetyValues;
import space2time.filter.config.BadInputException;
import space2time.filter.site.Config;
import space2time.flight.Envelope;
import space2time.flight.Recorder;
import space2time.journal.JournalWriter;
import space2time.sim.FaultFlight;
import space2time.sim.FaultOutcome;
import space2time.sim.FaultsReport;

/** {@code space2time faults}. */
@Command(
    name = "faults",
    description = {
      "Flies the emulated drone in simulated time with model error, bad links and one fault a flight, and checks the invariants at each tick.",
      "Exits with 1 if one breaks, and prints its seed."
    },
    footer = {
      "",
      "Examples:",
      "  space2time faults --flights 2000",
      "  space2time faults --seed 17 --flights 1 --journal flights"
    })
final class FaultsCommand implements Callable<Integer> {
  @Mixin SiteOptions site;
  @Mixin FilterOptions filter;
  @Mixin Output output;
  @Mixin RoomsOption rooms;

  @Option(
      names = "--flights",
      paramLabel = "N",
      description = "The number of flights (default 200).")
  int flights = 200;

  @Option(names = "--seed", paramLabel = "N", description = "The first flight's seed (default 1).")
  long seed = 1;

  @Option(
      names = "--journal",
      paramLabel = "DIR",
      description = "With --flights 1, keeps the flight's journal there.")
  @Nullable Path journals;

  @Override
  public Integer call() {
    Seeds seeds = new Seeds(seed, flights);
    if (flights > 1 && journals != null) {
      throw new BadInputException("--journal keeps one flight; add --flights 1 and its --seed");
    }
    Config config = site.load();
    Envelope.of(config);
    List<FaultOutcome> outcomes;
    try (SafetyValues values = filter.open(config)) {
      outcomes =
          journals == null
              ? seeds
                  .trials()
                  .run(
                      "faults",
                      values,
                      (own, each) ->
                          FaultFlight.fly(
                              rooms.of(config, each), filter.method, own, each, Recorder.NONE))
              : List.of(flyJournaled(rooms.of(config, seed), values, journals));
    }
    FaultsReport report = new FaultsReport(seed, outcomes);
    output.print(report.toJson(), report.toText());
    return report.passed() ? 0 : 1;
  }

  private FaultOutcome flyJournaled(Config config, SafetyValues values, Path root) {
    try (JournalWriter journal = JournalWriter.simulated(root, config, filter.method, values)) {
      return FaultFlight.fly(config, filter.method, journal.values(), seed, journal.recorder());
    }
  }
}
