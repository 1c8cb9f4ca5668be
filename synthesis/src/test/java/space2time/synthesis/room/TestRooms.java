package space2time.synthesis.room;

import java.util.List;
import java.util.SplittableRandom;
import space2time.filter.Method;
import space2time.filter.room.RoomSite;
import space2time.filter.room.RoomValues;
import space2time.filter.site.Config;
import space2time.filter.site.ConfigLoader;

/** Rooms for tests, and the shipped networks. */
final class TestRooms {
  static final String EMPTY = "[room]\nmin_m = [-3.0, -2.5, 0.0]\nmax_m = [3.0, 2.5, 2.5]\n";
  static final String[] STRONG_WIND = {"bounds.wind_max=1.5", "adaptive.rate_floor=0.75"};

  private TestRooms() {}

  static Config parse(String toml, String... overrides) {
    return new ConfigLoader(RoomSite.KEYS).parse(toml, "test.toml", List.of(overrides));
  }

  /** A flight with a noisy state and a late wind, on the shipped network. */
  static RoomFlight flight(Config config, Method method, int drones, long seed) {
    RoomValues values = config.readRoomNetwork().open();
    return flight(config.room(), method, values, drones, seed);
  }

  static RoomFlight flight(RoomSite site, Method method, RoomValues values, int drones, long seed) {
    return new RoomFlight(
        site,
        new BufferedSwarm(site, method, values, drones),
        true,
        new SplittableRandom(seed).split());
  }

  static double distance(double[] state, double[] goal) {
    return Math.hypot(Math.hypot(state[0] - goal[0], state[1] - goal[1]), state[2] - goal[2]);
  }
}
