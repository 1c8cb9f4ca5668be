package space2time.daemon.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import space2time.daemon.analysis.EstimatorKeys;
import space2time.daemon.flight.FlightKeys;
import space2time.daemon.pipeline.HardwareKeys;
import space2time.daemon.service.ServiceKeys;
import space2time.daemon.web.WebKeys;
import space2time.filter.ConstraintValue;
import space2time.filter.GridFile;
import space2time.filter.GridValue;
import space2time.filter.Method;
import space2time.filter.NetworkFile;
import space2time.filter.Site;
import space2time.filter.SiteKeys;
import space2time.filter.ValueFiles;
import space2time.filter.ValueFunction;
import space2time.filter.config.BadInputException;
import space2time.filter.config.Key;
import space2time.filter.config.Settings;
import space2time.synthesis.Progress;
import space2time.synthesis.solver.GridCache;
import space2time.synthesis.solver.GridPlan;
import space2time.synthesis.study.CanyonScenario;
import space2time.synthesis.train.Recipe;

/** A site's file, checked against every key that the product knows. Immutable. */
public final class Config {
  /** Every key, in the order of the configuration reference. */
  public static final List<Key<?>> KEYS =
      Stream.of(
              SiteKeys.ALL,
              HardwareKeys.ALL,
              EstimatorKeys.ALL,
              FlightKeys.ALL,
              ServiceKeys.ALL,
              WebKeys.ALL,
              CanyonScenario.KEYS,
              GridPlan.KEYS,
              Recipe.KEYS)
          .flatMap(List::stream)
          .toList();

  /** A GPU may take this share of a control period for one query. */
  private static final double GPU_SHARE_OF_TICK = 0.25;

  private final Site site;

  private Config(Settings settings) {
    site = new Site(settings);
  }

  /** Reads a file; each override is {@code table.key=value}. */
  public static Config load(Path file, List<String> overrides) {
    return new Config(Settings.load(file, overrides, KEYS));
  }

  /** Reads what {@code settings().toToml()} wrote, as a journal holds it. */
  public static Config parse(String toml, String source, List<String> overrides) {
    return new Config(Settings.parse(toml, source, overrides, KEYS));
  }

  /** The file of a site that ships with the product, such as {@code canyon-6d}. */
  public static Path shipped(String name) {
    return Path.of(System.getProperty("space2time.home", "."), "config", name + ".toml");
  }

  /** A copy with further overrides. */
  public Config with(List<String> overrides) {
    return new Config(settings().with(overrides));
  }

  /**
   * A copy in which a method has the paper's floor on the rate, so that its grid has every member.
   */
  public Config withLeastRateFloor(Method method) {
    return method.followsRate() ? with(List.of(method.label() + ".rate_floor=0")) : this;
  }

  public Site site() {
    return site;
  }

  public Settings settings() {
    return site.settings();
  }

  /** A key's value, or its default. */
  public <T> T get(Key<T> key) {
    return settings().get(key);
  }

  /** Opens a method's value function for one thread, on the configured back end. */
  public ValueFunction openValues(Method method, ValueSource source, Progress progress) {
    if (method == Method.NONE) {
      return new ConstraintValue(site.problem());
    }
    if (source == ValueSource.GRID) {
      return site.gridFile(method.game())
          .map(file -> readGrid(file, method))
          .orElseGet(() -> GridCache.get(GridPlan.forFlight(site, method), progress));
    }
    return readNetwork(method)
        .open(get(SiteKeys.BACKEND), (long) (GPU_SHARE_OF_TICK * 1e9 / site.controlHz()));
  }

  /**
   * The file that {@link #readNetwork} reads. A site that names none and has none beside it borrows
   * a shipped one that was made for the same problem.
   */
  public Path networkFile(Method method) {
    Path own = site.networkFile(method.game());
    if (Files.exists(own) || site.namesNetwork(method.game())) {
      return own;
    }
    return Stream.of("canyon-6d", "canyon-4d")
        .map(
            name ->
                shipped(name).resolveSibling(name + "." + method.game().label() + ".safetensors"))
        .filter(Files::exists)
        .filter(file -> NetworkFile.read(file).problem().toToml().equals(site.problem().toToml()))
        .findFirst()
        .orElse(own);
  }

  /** Reads a method's network, and refuses one that was made for another problem. */
  public NetworkFile readNetwork(Method method) {
    Path file = networkFile(method);
    if (!Files.exists(file)) {
      throw new BadInputException(
          file
              + ": this site has no such network. Make it with `space2time train --method "
              + method.game().label()
              + "` and this --config, name another in "
              + method.game().label()
              + ".network, or use --values grid");
    }
    NetworkFile network = NetworkFile.read(file);
    ValueFiles.requireMatch(
        network.problem(), network.game(), site.problem(), method.game(), file.toString());
    return network;
  }

  private GridValue readGrid(Path file, Method method) {
    GridValue grid = GridFile.read(file);
    ValueFiles.requireMatch(
        grid.problem(), grid.game(), site.problem(), method.game(), file.toString());
    return grid;
  }
}
