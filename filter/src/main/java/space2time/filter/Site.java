package space2time.filter;

import java.nio.file.Path;
import java.util.Optional;
import space2time.filter.config.Key;
import space2time.filter.config.Settings;

/**
 * A place to fly: the problem, and how the filter and the nominal controller run there. Immutable.
 */
public final class Site {
  private final Settings settings;
  private final Problem problem;

  /** Checks settings that were read against a list that includes {@link SiteKeys#ALL}. */
  public Site(Settings settings) {
    this.settings = settings;
    this.problem = new Problem(settings);
    warnOfObstaclesOutside(settings, problem.arena());
    if (windHz() > controlHz()) {
      throw settings.reject(SiteKeys.WIND_HZ, "is above rates.control_hz; lower it");
    }
  }

  private static void warnOfObstaclesOutside(Settings settings, Arena arena) {
    String why = ", which lies wholly outside the arena and guards nothing. Is it in metres?";
    for (double[] row : settings.get(SiteKeys.BOXES)) {
      if (!arena.limits().meets(new Arena.Box(row[0], row[1], row[2], row[3]))) {
        settings.warn(SiteKeys.BOXES, "has " + Key.toToml(row) + why);
      }
    }
    for (double[] row : settings.get(SiteKeys.CIRCLES)) {
      if (arena.limits().distance(row[0], row[1]) > row[2]) {
        settings.warn(SiteKeys.CIRCLES, "has " + Key.toToml(row) + why);
      }
    }
  }

  /** Reads a site's file, passing over the tables that only the daemon knows. */
  public static Site load(Path file) {
    return new Site(Settings.loadOwnTables(file, SiteKeys.ALL));
  }

  public Settings settings() {
    return settings;
  }

  public String name() {
    return settings.get(SiteKeys.NAME);
  }

  public Problem problem() {
    return problem;
  }

  public double controlHz() {
    return settings.get(SiteKeys.CONTROL_HZ);
  }

  public double windHz() {
    return settings.get(SiteKeys.WIND_HZ);
  }

  /** H, the length of the max buffer. */
  public int history() {
    return settings.get(SiteKeys.HISTORY);
  }

  public Tuning tuning(Method method) {
    return Tuning.of(settings, method, problem.leastRate(), problem.windRateMax());
  }

  /** Where this site keeps its network for a game, whether or not the file exists yet. */
  public Path networkFile(Game game) {
    return namesNetwork(game)
        ? settings.path(Tuning.networkKey(game))
        : settings.sibling(game.label() + ".safetensors");
  }

  /** Whether the settings say where that is. */
  public boolean namesNetwork(Game game) {
    return !settings.get(Tuning.networkKey(game)).isEmpty();
  }

  /** The grid file that the settings name for a game, if any. */
  public Optional<Path> gridFile(Game game) {
    Key<String> key = Tuning.gridKey(game);
    return settings.get(key).isEmpty() ? Optional.empty() : Optional.of(settings.path(key));
  }
}
