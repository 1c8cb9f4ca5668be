package space2time.filter.room;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import space2time.filter.Game;
import space2time.filter.Method;
import space2time.filter.SiteKeys;
import space2time.filter.Tuning;
import space2time.filter.config.BadInputException;
import space2time.filter.config.Key;
import space2time.filter.config.Settings;

/** A three-dimensional place to fly, and how the filter runs there. Immutable. */
public final class RoomSite {
  /** Every key that the library reads from a room's file. */
  public static final List<Key<?>> KEYS =
      Stream.of(SiteKeys.ALL, RoomKeys.ALL, SwarmKeys.ALL).flatMap(List::stream).toList();

  /** Routes keep out of boxes that the filter would only just enter. */
  private static final double SPARE_WIDTH_M = 0.02;

  private final Settings settings;
  private final RoomProblem problem;
  private final FreeSpace freeSpace;
  private final Map<Double, RouteMap> routeMaps = new ConcurrentHashMap<>();

  /** Checks settings that were read against a list that includes {@link #KEYS}. */
  public RoomSite(Settings settings) {
    this.settings = settings.withDefaults(RoomKeys.DEFAULTS);
    this.problem = new RoomProblem(this.settings);
    this.freeSpace = RoomReader.read(settings);
    if (windHz() > controlHz()) {
      throw settings.reject(SiteKeys.WIND_HZ, "is above rates.control_hz; lower it");
    }
  }

  private RoomSite(RoomSite site, FreeSpace freeSpace) {
    settings = site.settings;
    problem = site.problem;
    this.freeSpace = freeSpace;
  }

  /** The same drone and filter in another room. {@link #settings} still describes this one. */
  public RoomSite in(FreeSpace other) {
    return new RoomSite(this, other);
  }

  /** Whether these settings are a room's and not a planar site's. Obstacles alone make them so. */
  public static boolean describes(Settings settings) {
    return settings.isSet(RoomKeys.MIN)
        || settings.isSet(RoomKeys.MAX)
        || !settings.get(RoomKeys.OBSTACLES).isEmpty();
  }

  /** Reads a room's file, passing over the tables that only the daemon knows. */
  public static RoomSite load(Path file) {
    return new RoomSite(Settings.loadOwnTables(file, KEYS));
  }

  public Settings settings() {
    return settings;
  }

  public String name() {
    return settings.get(SiteKeys.NAME);
  }

  /** The room as the file has it, before any mocap body has moved an obstacle. */
  public Room room() {
    return freeSpace.room();
  }

  public FreeSpace freeSpace() {
    return freeSpace;
  }

  public RoomProblem problem() {
    return problem;
  }

  /** Where this site keeps its network, whether or not the file exists yet. */
  public Path networkFile() {
    Key<String> key = Tuning.networkKey(Game.ADAPTIVE);
    return settings.get(key).isEmpty()
        ? settings.sibling("adaptive.safetensors")
        : settings.path(key);
  }

  /** Refuses a method that no room can fly. */
  public void requireMethod(Method method) {
    if (method == Method.PAPER) {
      throw new BadInputException(
          "the paper's method needs a target set, which a room has not. Use --method adaptive");
    }
  }

  /** A method's settings. Rooms have no braking guard. */
  public Tuning tuning(Method method) {
    requireMethod(method);
    double greatest = problem.windRateMax();
    return Tuning.of(
        settings, method, problem.windMax() / settings.get(SiteKeys.HORIZON), greatest);
  }

  /**
   * The routes of {@link #freeSpace} for the default drone and wind. They are found on first use.
   */
  public RouteMap routeMap() {
    return routeMap(RouteMap.DEFAULT_LEAST_WIDTH_M);
  }

  /** The routes that a filter with this method and these values lets a drone fly. */
  public RouteMap routeMap(Method method, RoomValues values) {
    return routeMap(
        method == Method.NONE
            ? RouteMap.DEFAULT_LEAST_WIDTH_M
            : new RoomFilter(this, method, values.fork()).leastWidthM(0) + SPARE_WIDTH_M);
  }

  private RouteMap routeMap(double leastWidthM) {
    return routeMaps.computeIfAbsent(
        leastWidthM, width -> new RouteMap(freeSpace, RouteMap.DEFAULT_STAND_OFF_M, width));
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
}
