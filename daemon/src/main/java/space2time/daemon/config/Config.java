package space2time.daemon.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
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

/**
 * A site's file, as a {@link ConfigLoader} read it, and the value functions that it names.
 * Immutable.
 */
public final class Config {
  /** A GPU may take this share of a control period for one query. */
  private static final double GPU_SHARE_OF_TICK = 0.25;

  private final Site site;
  private final ConfigLoader loader;

  Config(Settings settings, ConfigLoader loader) {
    site = new Site(settings);
    this.loader = loader;
  }

  /** The file of a site that ships with the product, such as {@code canyon-6d}. */
  public static Path shipped(String name) {
    return Path.of(System.getProperty("space2time.home", "."), "config", name + ".toml");
  }

  /** A copy with further overrides. */
  public Config with(List<String> overrides) {
    return new Config(settings().with(overrides), loader);
  }

  /**
   * A copy in which a method has the paper's floor on the rate, so that its grid has every member.
   */
  public Config withLeastRateFloor(Method method) {
    return method.followsRate() ? with(List.of(method.label() + ".rate_floor=0")) : this;
  }

  /** Reads other sites as this one was read. */
  public ConfigLoader loader() {
    return loader;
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
          .orElseGet(() -> loader.grids().get(site, method, progress));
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
