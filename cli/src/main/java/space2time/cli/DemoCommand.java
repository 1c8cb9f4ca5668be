package space2time.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import space2time.daemon.pipeline.FlightControl;
import space2time.daemon.service.DefaultPaths;
import space2time.daemon.service.Signals;
import space2time.daemon.web.LivePage;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.config.BadInputException;
import space2time.filter.site.Config;
import space2time.flight.Envelope;
import space2time.flight.TickRecord;
import space2time.journal.JournalWriter;
import space2time.sim.DemoFlight;
import space2time.sim.DemoReport;
import space2time.sim.FlightSummary;
import space2time.sim.JitWarmup;
import space2time.sim.LiveFlight;
import space2time.sim.Pilots;
import space2time.sim.Weather;

/** {@code space2time demo}. */
@Command(
    name = "demo",
    description = {
      "Flies an emulated Crazyflie in wind: take-off, random goals, landing. Without --config it flies the paper's canyons.",
      "It runs the daemon's own pipeline and drivers. Exits with 1 if take-off is refused, or if the adaptive method collides or does not land."
    },
    footer = {
      "",
      "Examples:",
      "  space2time demo --config room",
      "  space2time demo --fast --method none",
      "  space2time demo --flights 200"
    })
final class DemoCommand implements Callable<Integer> {
  private static final long REFRESH_NS = 100_000_000;

  @Mixin SiteOptions site;
  @Mixin FilterOptions filter;
  @Mixin Output output;
  @Mixin RoomsOption rooms;

  @Option(
      names = "--wind",
      paramLabel = "W",
      description =
          "canyon, mirrored, steady, waves, gusts, squalls, ambush, all (in turn), calm, or ramps:RATE. Implies --fast.")
  @Nullable String wind;

  @Option(
      names = "--pilots",
      paramLabel = "P",
      description =
          "goals (default); hostile, which try to crash for 20 s; mixed; or swap, across x = y = 0. All but goals imply --fast.")
  Pilots pilots = Pilots.GOALS;

  @Option(names = "--fast", description = "Flies in simulated time, without the live page.")
  boolean fast;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seeds the wind, goals and noise (default 1).")
  long seed = 1;

  @Option(
      names = "--flights",
      paramLabel = "N",
      description = "Flies this many seeds in simulated time, without journals, and sums them up.")
  int flights = 1;

  @Option(
      names = "--journal",
      paramLabel = "DIR",
      description = "Where the journal goes. By default, where `run` keeps them.")
  @Nullable Path journals;

  @Override
  public Integer call() {
    if (flights > 1 && journals != null) {
      throw new BadInputException(
          "--flights keeps no journals; leave out --journal, or fly one --seed");
    }
    Seeds seeds = new Seeds(seed, flights);
    DemoFlight flight = new DemoFlight(wind == null ? Weather.USUAL : Weather.parse(wind), pilots);
    fast |= wind != null || pilots != Pilots.GOALS;
    Config config = DemoFlight.seeded(site.load(), seed);
    Envelope.of(config);
    try (SafetyValues values = filter.open(config)) {
      DemoReport report =
          flights == 1
              ? flyOne(flight, rooms.of(config, seed), values)
              : new DemoReport(
                  seed,
                  seeds
                      .trials()
                      .run(
                          "demo",
                          values,
                          (own, each) ->
                              flight.fly(rooms.of(config, each), filter.method, own, each)),
                  null);
      output.print(
          report.toJson(filter.method, values.backend()),
          report.toText(filter.method, values.backend()));
      return report.wasRefused() || (filter.method == Method.ADAPTIVE && !report.wentWell())
          ? 1
          : 0;
    }
  }

  private DemoReport flyOne(DemoFlight flight, Config config, SafetyValues values) {
    Path root = journals == null ? DefaultPaths.ofThisProcess().journals() : journals;
    JournalWriter journal =
        fast
            ? JournalWriter.simulated(root, config, filter.method, values)
            : JournalWriter.realTime(root, config, filter.method, values);
    FlightSummary summary;
    try (journal) {
      summary =
          fast
              ? flight.fly(config, filter.method, journal.values(), seed, journal.recorder())
              : flyLive(config, values, journal);
    }
    return new DemoReport(seed, List.of(summary), journal.latest().orElse(null));
  }

  private FlightSummary flyLive(Config config, SafetyValues values, JournalWriter journal) {
    System.err.println("Warming up on a flight in simulated time.");
    JitWarmup.fly(config, filter.method, values);
    try (LiveFlight flight =
            new LiveFlight(config, filter.method, journal.values(), seed, journal.recorder());
        LivePage page = LivePage.start(config, filter.method, values, flight.control(), Map.of());
        StatusLine status = new StatusLine()) {
      System.err.println("Watch it live: " + page.url());
      FlightControl control = flight.control();
      // What the start has left on the heap must not bring on a pause in flight.
      System.gc();
      flight.takeOff();
      landOnSignal(control);
      TickRecord record = new TickRecord();
      while (!flight.isOver()) {
        control.latest(record);
        status.show(record);
        LockSupport.parkNanos(REFRESH_NS);
      }
      return flight.summary();
    }
  }

  /** The first signal lands, and the second stops the motors. */
  private static void landOnSignal(FlightControl control) {
    AtomicBoolean asked = new AtomicBoolean();
    Signals.onTermination(
        () -> {
          if (asked.getAndSet(true)) {
            control.drones().forEach(FlightControl::stop);
          } else {
            control.drones().forEach(FlightControl::land);
          }
        });
  }
}
