package space2time.daemon.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import space2time.daemon.config.Config;
import space2time.daemon.flight.FlightLogic;
import space2time.daemon.flight.TickField;
import space2time.daemon.journal.JournalWriter;
import space2time.daemon.pipeline.Recorder;
import space2time.daemon.sim.Fault;
import space2time.daemon.sim.FaultFlight;
import space2time.daemon.sim.FaultOutcome;
import space2time.filter.ValueFunction;
import space2time.filter.config.BadInputException;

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
  private static final int SHOWN_FAILURES = 20;

  @Mixin SiteOptions site;
  @Mixin FilterOptions filter;
  @Mixin Output output;

  @Option(names = "--flights", paramLabel = "N", description = "How many (default 200).")
  int flights = 200;

  @Option(names = "--seed", paramLabel = "N", description = "The first flight's seed (default 1).")
  long seed = 1;

  @Option(
      names = "--journal",
      paramLabel = "DIR",
      description = "With --flights 1, keeps the flight's journal there.")
  @Nullable Path journals;

  private final ObjectNode json = Output.object();
  private final StringBuilder text = new StringBuilder();

  @Override
  public Integer call() {
    Seeds seeds = new Seeds(seed, flights);
    if (flights > 1 && journals != null) {
      throw new BadInputException("--journal keeps one flight; add --flights 1 and its --seed");
    }
    Config config = site.load();
    FlightLogic.requireFlyable(config);
    List<FaultOutcome> outcomes;
    try (ValueFunction values = filter.open(config)) {
      outcomes =
          journals == null
              ? seeds
                  .trials()
                  .run(
                      "faults",
                      values,
                      (own, each) ->
                          FaultFlight.fly(config, filter.method, own, each, Recorder.NONE))
              : List.of(flyJournaled(config, values, journals));
    }
    int broken = outcomes.stream().mapToInt(outcome -> outcome.broken().size()).sum();
    json.put("flights", flights).put("broken_invariants", broken).put("seed", seed);
    tabulate(outcomes);
    listFailures(outcomes);
    text.append("%d flights, %d broken invariants.".formatted(flights, broken));
    output.print(json, text.toString());
    return broken == 0 ? 0 : 1;
  }

  private FaultOutcome flyJournaled(Config config, ValueFunction values, Path root) {
    try (JournalWriter journal = JournalWriter.simulated(root, config, filter.method, values)) {
      return FaultFlight.fly(config, filter.method, journal.values(), seed, journal.recorder());
    }
  }

  private void tabulate(List<FaultOutcome> outcomes) {
    ArrayNode rows = json.putArray("faults");
    text.append("fault              within limits  flights  collided  landed  slowest response\n");
    for (Fault fault : Fault.values()) {
      List<FaultOutcome> own = outcomes.stream().filter(each -> each.fault() == fault).toList();
      if (own.isEmpty()) {
        continue;
      }
      long collided = own.stream().filter(each -> each.flight().collisions() > 0).count();
      long landed = own.stream().filter(each -> each.flight().landed()).count();
      double slowestS =
          own.stream()
              .mapToDouble(FaultOutcome::responseS)
              .filter(Double::isFinite)
              .max()
              .orElse(Double.NaN);
      rows.addObject()
          .put("fault", TickField.label(fault))
          .put("within_limits", fault.isWithinLimits())
          .put("flights", own.size())
          .put("collided", collided)
          .put("landed", landed)
          .put("slowest_response_s", slowestS);
      text.append(
          String.format(
              Locale.ROOT,
              "%-18s %-13s %8d %9d %7d %17s\n",
              TickField.label(fault),
              fault.isWithinLimits() ? "yes" : "no",
              own.size(),
              collided,
              landed,
              Double.isNaN(slowestS) ? "-" : String.format(Locale.ROOT, "%.2f s", slowestS)));
    }
  }

  private void listFailures(List<FaultOutcome> outcomes) {
    ArrayNode failures = json.putArray("failures");
    for (FaultOutcome outcome : outcomes) {
      for (String invariant : outcome.broken()) {
        String fault = TickField.label(outcome.fault());
        failures
            .addObject()
            .put("seed", outcome.seed())
            .put("fault", fault)
            .put("broken", invariant);
        if (failures.size() <= SHOWN_FAILURES) {
          text.append("Seed %d, %s: %s\n".formatted(outcome.seed(), fault, invariant));
        }
      }
    }
  }
}
