package space2time.sim;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import space2time.drivers.emulator.Emulator;
import space2time.drivers.emulator.World;
import space2time.filter.config.BadInputException;
import space2time.filter.config.Key;
import space2time.filter.config.Settings;
import space2time.filter.room.RoomGenerator;
import space2time.filter.room.RoomKeys;
import space2time.filter.site.Config;

/** Room sites with another room or other drones, for studies on the emulator. */
public final class DrawnSites {
  private static final double CIRCLE_SPACING_M = 1;
  private static final double CIRCLE_GAP_M = 0.3;
  private static final int FIRST_PORT = 19_850;

  private DrawnSites() {}

  /** The site with its walls and obstacles replaced by those that a seed draws. */
  public static Config withRoom(Config config, long seed) {
    String others = config.isSwarm() ? drones(config.drones().size(), drone -> "") : "";
    return replace(
        config,
        key -> RoomKeys.GEOMETRY.contains(key) || key.name().equals("drones"),
        RoomGenerator.room(seed).toToml() + others,
        "the room of seed " + seed);
  }

  /**
   * The site with this many drones: round x = y = 0 if that floor is clear, else wherever it is.
   */
  public static Config withDrones(Config config, int count) {
    if (count < 1 || count > Emulator.MAX_DRONES) {
      throw new BadInputException(
          "--drones must be from 1 to " + Emulator.MAX_DRONES + ", not " + count);
    }
    World world = EmulatedWorld.of(config, false);
    double radiusM = Math.max(CIRCLE_SPACING_M, count * CIRCLE_SPACING_M / (2 * Math.PI));
    List<double[]> circle =
        IntStream.range(0, count)
            .mapToObj(
                drone ->
                    new double[] {
                      radiusM * Math.cos(2 * Math.PI * drone / count),
                      radiusM * Math.sin(2 * Math.PI * drone / count)
                    })
            .toList();
    boolean fits =
        circle.stream()
            .allMatch(
                spot ->
                    world.clearanceM(spot[0], spot[1], world.floorM() + 2 * CIRCLE_GAP_M)
                            > CIRCLE_GAP_M
                        && world.clearanceAboveGroundM(spot[0], spot[1], world.floorM())
                            > CIRCLE_GAP_M);
    return replace(
        config,
        key -> key.name().equals("drones"),
        drones(count, drone -> fits ? "start_m = " + Key.toToml(circle.get(drone)) + "\n" : ""),
        config.name());
  }

  private static String drones(int count, IntFunction<String> more) {
    return IntStream.range(0, count)
        .mapToObj(
            drone ->
                "\n[[drones]]\nname = \"cf%1$d\"\nbody = \"cf%1$d\"\nuri = \"udp://127.0.0.1:%2$d\"\n%3$s"
                    .formatted(drone + 1, FIRST_PORT + drone, more.apply(drone)))
        .collect(Collectors.joining());
  }

  private static Config replace(
      Config config, Predicate<Key<?>> dropped, String tables, String name) {
    Settings settings = config.room().settings();
    List<Key<?>> kept =
        config.loader().keys().stream().filter(dropped.negate().and(settings::isSet)).toList();
    return config.loader().parse(settings.toToml(kept) + tables, name, List.of());
  }
}
