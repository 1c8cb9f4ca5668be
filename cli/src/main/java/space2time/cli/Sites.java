package space2time.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import space2time.daemon.pipeline.HardwareKeys;
import space2time.daemon.proxy.ProxyKeys;
import space2time.daemon.service.ServiceKeys;
import space2time.daemon.web.WebKeys;
import space2time.filter.config.Key;
import space2time.filter.room.RoomSite;
import space2time.filter.scenario.CanyonScenario;
import space2time.filter.site.Config;
import space2time.filter.site.ConfigLoader;
import space2time.filter.site.EstimatorKeys;
import space2time.flight.FlightKeys;
import space2time.journal.JournalKeys;
import space2time.synthesis.solver.GridCache;
import space2time.synthesis.solver.GridPlan;
import space2time.synthesis.solver.RoomSolver;
import space2time.synthesis.train.TrainingSettings;

/** Reads sites against the keys of every module, with the grid solver at hand. */
public final class Sites {
  /** Every key, in the order of the configuration reference. */
  public static final List<Key<?>> KEYS =
      Stream.of(
              RoomSite.KEYS,
              HardwareKeys.ALL,
              EstimatorKeys.ALL,
              FlightKeys.ALL,
              ServiceKeys.ALL,
              ProxyKeys.ALL,
              JournalKeys.ALL,
              WebKeys.ALL,
              CanyonScenario.KEYS,
              GridPlan.KEYS,
              TrainingSettings.KEYS)
          .flatMap(List::stream)
          .toList();

  public static final ConfigLoader LOADER =
      new ConfigLoader(
          KEYS,
          (site, method, progress) -> GridCache.get(GridPlan.forFlight(site, method), progress),
          problem -> new RoomSolver(problem).solve());

  private Sites() {}

  /** Reads a file; each override is {@code table.key=value}. */
  public static Config load(Path file, List<String> overrides) {
    return LOADER.load(file, overrides);
  }

  /** Reads text; errors call it {@code source}. */
  public static Config parse(String toml, String source, List<String> overrides) {
    return LOADER.parse(toml, source, overrides);
  }
}
