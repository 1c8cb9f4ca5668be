package space2time.daemon.pipeline;

import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import space2time.drivers.link.LinkListener;
import space2time.drivers.link.LinkSettings;
import space2time.drivers.link.Links;
import space2time.drivers.mocap.Axes;
import space2time.drivers.mocap.MocapClient;
import space2time.drivers.mocap.MocapSettings;
import space2time.filter.config.Key;
import space2time.filter.config.Settings;
import space2time.filter.room.SwarmKeys;
import space2time.filter.site.Config;
import space2time.filter.site.Drone;

/** The {@code [drone]}, {@code [mocap]} and {@code [pipeline]} tables. */
public final class HardwareKeys {
  static final Key<String> DRONE_URI =
      Key.text(
          "drone.uri",
          "udp://127.0.0.1:19850",
          "The drone's address, such as radio://0/80/2M/E7E7E7E7E7. The default is that of `emulate`.");
  static final Key<Integer> IMU_PERIOD =
      Key.integer(
          "drone.imu_period_ms",
          LinkSettings.DEFAULT.imuPeriodMs(),
          10,
          100,
          "The time between IMU samples, a multiple of 10. With three or more drones the default is 20, which leaves a shared dongle room for retries.");
  static final Key<Double> POSE_RATE =
      Key.number(
          "drone.pose_rate_hz",
          LinkSettings.DEFAULT.poseRateHz(),
          10,
          200,
          "The most poses a second that are forwarded to the drone.");
  static final Key<String> MOCAP_URI =
      Key.text(
          "mocap.uri",
          "natnet://127.0.0.1:1510",
          "The mocap server: natnet://HOST, natnet+multicast://HOST, vrpn://HOST or qualisys://HOST; or `onboard`, for the drone's own estimate. The default is that of `emulate`.");
  static final Key<String> BODY =
      Key.text(
          "mocap.body", "cf1", "The drone's rigid body, by name or id. If empty, the only one.");
  static final Key<String> AXES =
      Key.text(
          "mocap.axes",
          "z-up",
          "How the server's axes become the site's: z-up, y-up, or those that serve as x, y and z, such as x,-z,y.");
  static final Key<double[]> ORIGIN =
      Key.numbers(
          "mocap.origin_m",
          new double[3],
          3,
          -1000,
          1000,
          "Where the site's origin lies, [x, y, z], after axes and scale have been applied.");
  static final Key<Double> SCALE =
      Key.number("mocap.scale", 1, 1e-4, 10, "Metres per unit that the server sends.");
  static final Key<Double> LATENCY =
      Key.number(
          "mocap.latency_s",
          0,
          0,
          0.2,
          "The part of a pose's delay that the server's stamps do not show.");
  static final Key<WaitChoice> WAIT_STRATEGY =
      Key.choice(
          "pipeline.wait_strategy",
          WaitChoice.BLOCKING,
          "How the control thread waits. Yielding and busy-spin take a whole core, and save the wake-up.");

  /** Every key of the three tables. */
  public static final List<Key<?>> ALL =
      List.of(
          DRONE_URI,
          IMU_PERIOD,
          POSE_RATE,
          MOCAP_URI,
          BODY,
          AXES,
          ORIGIN,
          SCALE,
          LATENCY,
          WAIT_STRATEGY);

  private HardwareKeys() {}

  /** Refuses addresses and settings that the drivers would refuse. It contacts nothing. */
  public static void check(Config config) {
    for (Key<String> single : List.of(DRONE_URI, BODY)) {
      if (config.isSwarm() && !config.get(single).equals(single.fallback())) {
        throw config
            .settings()
            .reject(single, "is not used beside [[drones]]; move it into the drone's own table");
      }
    }
    new LabHardware(config)
        .openLinks(Collections.nCopies(config.drones().size(), new LinkListener() {}))
        .close();
    if (isOnboard(config)) {
      checkOnboard(config);
      return;
    }
    mocapSettings(config);
    parse(
        config,
        MOCAP_URI,
        uri -> {
          MocapClient.checkUri(uri);
          return uri;
        });
  }

  /** Whether the drones report their own poses, and there is no mocap. */
  public static boolean isOnboard(Config config) {
    return config.get(MOCAP_URI).strip().equalsIgnoreCase("onboard");
  }

  private static void checkOnboard(Config config) {
    for (Key<?> key : List.of(AXES, ORIGIN, SCALE, LATENCY)) {
      if (!Objects.deepEquals(config.get(key), key.fallback())) {
        throw config
            .settings()
            .reject(
                key,
                "is not used with mocap.uri = \"onboard\"; describe the site in the drone's own frame");
      }
    }
    if (!config.bodies().isEmpty()) {
      throw config
          .settings()
          .reject(
              MOCAP_URI,
              "cannot be \"onboard\": only mocap can track the body '"
                  + config.bodies().get(0)
                  + "'");
    }
  }

  /** The address of each of the site's drones. It refuses malformed ones and twins. */
  public static List<String> droneUris(Config config) {
    if (!config.isSwarm()) {
      parse(config, DRONE_URI, Links::identity);
      return List.of(config.get(DRONE_URI));
    }
    Map<String, String> owners = new HashMap<>();
    List<Settings> tables = config.get(SwarmKeys.DRONES);
    for (int i = 0; i < tables.size(); i++) {
      Drone drone = config.drones().get(i);
      String twin;
      try {
        twin = owners.put(Links.identity(drone.uri()), drone.name());
      } catch (IllegalArgumentException e) {
        throw tables.get(i).reject(SwarmKeys.URI, "is wrong: " + e.getMessage());
      }
      if (twin != null) {
        throw tables
            .get(i)
            .reject(
                SwarmKeys.URI,
                "'%s' is also the address of %s; give each drone its own, in cfclient if it is on a radio"
                    .formatted(drone.uri(), twin));
      }
    }
    return config.drones().stream().map(Drone::uri).toList();
  }

  /** What a site asks of its link. Without {@code tocCache}, nothing is kept on disk. */
  public static LinkSettings linkSettings(Config config, @Nullable Path tocCache) {
    if (config.get(IMU_PERIOD) % 10 != 0) {
      throw config.settings().reject(IMU_PERIOD, "must be a multiple of 10");
    }
    boolean halved = config.drones().size() > 2 && !config.settings().isSet(IMU_PERIOD);
    return new LinkSettings(
        (halved ? 2 : 1) * config.get(IMU_PERIOD),
        config.get(POSE_RATE),
        tocCache,
        false,
        isOnboard(config));
  }

  /** How a site reads its mocap server. */
  static MocapSettings mocapSettings(Config config) {
    Axes axes = parse(config, AXES, Axes::parse);
    double[] origin = config.get(ORIGIN);
    return new MocapSettings(
        config.isSwarm() ? config.drones().get(0).body() : config.get(BODY),
        axes,
        origin[0],
        origin[1],
        origin[2],
        config.get(SCALE),
        config.get(LATENCY));
  }

  /** Gives a key's text to a driver, and turns its refusal into an error that names the line. */
  static <T> T parse(Config config, Key<String> key, Function<String, T> driver) {
    try {
      return driver.apply(config.get(key));
    } catch (IllegalArgumentException e) {
      throw config.settings().reject(key, "is wrong: " + e.getMessage());
    }
  }
}
