package space2time.filter.site;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import space2time.filter.ConstraintValue;
import space2time.filter.Game;
import space2time.filter.GridFile;
import space2time.filter.GridValue;
import space2time.filter.Method;
import space2time.filter.NetworkFile;
import space2time.filter.SafetyValues;
import space2time.filter.Site;
import space2time.filter.SiteKeys;
import space2time.filter.Tuning;
import space2time.filter.ValueFiles;
import space2time.filter.ValueFunction;
import space2time.filter.config.BadInputException;
import space2time.filter.config.Key;
import space2time.filter.config.Settings;
import space2time.filter.room.RoomGrid;
import space2time.filter.room.RoomKeys;
import space2time.filter.room.RoomNetwork;
import space2time.filter.room.RoomProblem;
import space2time.filter.room.RoomSite;
import space2time.filter.room.RoomValues;
import space2time.filter.room.SwarmKeys;

/**
 * A site's file, as a {@link ConfigLoader} read it, and the value functions that it names.
 * Immutable.
 */
public final class Config {
  /** A GPU may take this share of a control period for one query. */
  private static final double GPU_SHARE_OF_TICK = 0.25;

  private final Settings settings;
  private final @Nullable Site site;
  private final @Nullable RoomSite room;
  private final ConfigLoader loader;
  private final List<Mover> movers;
  private final List<String> bodies;
  private final List<Drone> drones;

  Config(Settings settings, ConfigLoader loader) {

    room = RoomSite.describes(settings) ? new RoomSite(settings) : null;
    site = room == null ? new Site(settings) : null;
    this.settings = room == null ? settings : room.settings();
    this.loader = loader;
    List<String> furniture = room == null ? List.of() : room.room().bodies();
    movers = Mover.read(settings, furniture);
    bodies = Stream.concat(furniture.stream(), movers.stream().map(Mover::body)).toList();
    drones = Drone.read(settings, bodies);
    if (room == null && drones.size() > 1) {
      throw settings.reject(
          SwarmKeys.DRONES, "need a site with [room]: a flight plane holds one drone");
    }
    if (room == null && !movers.isEmpty()) {
      throw settings.reject(SwarmKeys.MOVERS, "need a site with [room]");
    }
  }

  /** Shares the geometry, which {@code changed} must leave as it is. */
  private Config(Config original, Settings changed) {
    settings = changed;
    room = original.room;
    site = original.site;
    loader = original.loader;
    movers = original.movers;
    bodies = original.bodies;
    drones = original.drones;
  }

  /** The file of a site that ships with the product, such as {@code canyon-6d}. */
  public static Path shipped(String name) {
    return home().resolve("config").resolve(name + ".toml");
  }

  /** The launcher names the installation. A program that uses the library has it round the jar. */
  private static Path home() {
    String named = System.getProperty("space2time.home");
    CodeSource jar = Config.class.getProtectionDomain().getCodeSource();
    if (named == null && jar != null && jar.getLocation().getProtocol().equals("file")) {
      Path start = Path.of(URI.create(jar.getLocation().toString()));
      for (Path directory = start; directory != null; directory = directory.getParent()) {
        if (Files.exists(directory.resolve("config/room.toml"))) {
          return directory;
        }
      }
    }
    return Path.of(named == null ? "." : named);
  }

  /** The file that {@code --config} means: the one given, or else the shipped site of that name. */
  public static Path find(Path given) {
    boolean isName = given.toString().matches("[\\w-]+") && !Files.isRegularFile(given);
    return isName && Files.exists(shipped(given.toString())) ? shipped(given.toString()) : given;
  }

  /** Reads a site's file or a shipped site by name, passing over the daemon's own tables. */
  public static Config load(Path fileOrName) {
    return new ConfigLoader(RoomSite.KEYS).loadOwnTables(find(fileOrName), List.of());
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

  /** Whether the site is three-dimensional. */
  public boolean isRoom() {
    return room != null;
  }

  /** The site, for work that needs a planar one. A room is refused as bad input. */
  public Site site() {
    if (site == null) {
      throw settings.reject(
          RoomKeys.MIN,
          "makes this site a room, but this command needs a planar site, with [arena]");
    }
    return site;
  }

  /** The site, for work that needs a room. A planar one is refused as bad input. */
  public RoomSite room() {
    if (room == null) {
      throw settings.reject(RoomKeys.MIN, "is missing, and this command needs a site with [room]");
    }
    return room;
  }

  public String name() {
    return get(SiteKeys.NAME);
  }

  /** Whether the site has {@code [[drones]]} tables, even if only one. */
  public boolean isSwarm() {
    return !get(SwarmKeys.DRONES).isEmpty();
  }

  /** At least one. A drone's place here is its index in events, ticks and journals. */
  public List<Drone> drones() {
    return drones;
  }

  public List<Mover> movers() {
    return movers;
  }

  /** The tracked bodies that are no drones: those of obstacles, and then the movers. */
  public List<String> bodies() {
    return bodies;
  }

  /** This site with a drone's own hover thrust. */
  public Config forDrone(int drone) {
    double hover = drones.get(drone).hoverThrust();
    return hover == 0
        ? this
        : new Config(this, settings.with(List.of(ThrustKeys.HOVER_THRUST.name() + "=" + hover)));
  }

  public double controlHz() {
    return get(SiteKeys.CONTROL_HZ);
  }

  public double windHz() {
    return get(SiteKeys.WIND_HZ);
  }

  /** H, the length of the max buffer. */
  public int history() {
    return get(SiteKeys.HISTORY);
  }

  public Settings settings() {
    return settings;
  }

  /** A key's value, or its default. */
  public <T> T get(Key<T> key) {
    return settings().get(key);
  }

  /**
   * Opens a method's values for one thread, on the configured back end: a room's or a planar
   * site's.
   */
  public SafetyValues openValues(Method method, ValueSource source, Progress progress) {
    return isRoom() ? openRoomValues(method, source) : openPlanarValues(method, source, progress);
  }

  /** The same, for work that needs a room. Every method shares the adaptive game's files. */
  public RoomValues openRoomValues(Method method, ValueSource source) {
    RoomProblem problem = room().problem();
    room().requireMethod(method);
    if (method == Method.NONE) {
      return RoomValues.none(problem);
    }
    if (source == ValueSource.NETWORK) {
      return readRoomNetwork().open(get(SiteKeys.BACKEND), gpuBudgetNs(), drones().size());
    }
    Key<String> key = Tuning.gridKey(Game.ADAPTIVE);
    if (get(key).isEmpty()) {
      return loader.roomSolver().apply(problem);
    }
    RoomGrid grid = RoomGrid.read(settings.path(key));
    ValueFiles.requireSameProblem(
        grid.problem().toToml(), problem.toToml(), settings.path(key).toString());
    return grid;
  }

  /**
   * The file that {@link #readRoomNetwork} reads: the room's own, or else a shipped one for its
   * problem.
   */
  public Path roomNetworkFile() {
    Path own = room().networkFile();
    if (!get(Tuning.networkKey(Game.ADAPTIVE)).isEmpty()
        || (Files.exists(own) && servesRoom(own))) {
      return own;
    }
    return Stream.of("room", "room-strong-wind")
        .map(name -> shipped(name).resolveSibling(name + ".adaptive.safetensors"))
        .filter(Files::exists)
        .filter(this::servesRoom)
        .findFirst()
        .orElse(own);
  }

  /** Reads a room's network, and refuses one that was made for another drone or wind bound. */
  public RoomNetwork readRoomNetwork() {
    Path file = roomNetworkFile();
    if (!Files.exists(file)) {
      throw new BadInputException(
          file
              + ": there is no such network, and none ships for this drone and wind bound. Make it with `space2time train` and this --config, name another in adaptive.network, or use --values grid");
    }
    RoomNetwork network = RoomNetwork.read(file);
    ValueFiles.requireSameProblem(
        network.problem().toToml(), room().problem().toToml(), file.toString());
    return network;
  }

  private boolean servesRoom(Path network) {
    return RoomNetwork.read(network).problem().toToml().equals(room().problem().toToml());
  }

  private long gpuBudgetNs() {
    return (long) (GPU_SHARE_OF_TICK * 1e9 / controlHz());
  }

  /** As {@link #openValues}, for work that needs a planar site. */
  public ValueFunction openPlanarValues(Method method, ValueSource source, Progress progress) {
    if (method == Method.NONE) {
      return new ConstraintValue(site().problem());
    }
    if (source == ValueSource.GRID) {
      return site()
          .gridFile(method.game())
          .map(file -> readGrid(file, method))
          .orElseGet(() -> loader.grids().get(site(), method, progress));
    }
    return readNetwork(method).open(get(SiteKeys.BACKEND), gpuBudgetNs());
  }

  /**
   * The file that {@link #readNetwork} reads. A site that names none and has none beside it borrows
   * a shipped one that was made for the same problem.
   */
  public Path networkFile(Method method) {
    Path own = site().networkFile(method.game());
    if (Files.exists(own) || site().namesNetwork(method.game())) {
      return own;
    }
    return Stream.of("canyon-6d", "canyon-4d")
        .map(
            name ->
                shipped(name).resolveSibling(name + "." + method.game().label() + ".safetensors"))
        .filter(Files::exists)
        .filter(file -> NetworkFile.read(file).problem().toToml().equals(site().problem().toToml()))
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
        network.problem(), network.game(), site().problem(), method.game(), file.toString());
    return network;
  }

  private GridValue readGrid(Path file, Method method) {
    GridValue grid = GridFile.read(file);
    ValueFiles.requireMatch(
        grid.problem(), grid.game(), site().problem(), method.game(), file.toString());
    return grid;
  }
}
