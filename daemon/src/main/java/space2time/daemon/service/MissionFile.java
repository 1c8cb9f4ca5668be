package space2time.daemon.service;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import space2time.filter.config.Key;
import space2time.filter.config.Settings;
import space2time.filter.room.SwarmKeys;
import space2time.flight.Mission;

/**
 * A mission in TOML: {@code goals = [[x, y, z, seconds], ...]} in a {@code [mission]} table, or for
 * several drones in {@code [[missions]]} tables that each name theirs.
 */
public final class MissionFile {
  static final int MAX_DURATION_S = 86_400;

  private static final Key<double[][]> GOALS = goals("mission.goals");
  private static final Key<double[][]> OWN_GOALS = goals("missions.goals");
  private static final Key<String> DRONE = Key.text("missions.drone", "", "The drone's name.");
  private static final Key<List<Settings>> MISSIONS =
      Key.tables(
          "missions",
          List.of(DRONE, OWN_GOALS),
          SwarmKeys.MAX_DRONES,
          "A mission for each of several drones.");

  private MissionFile() {}

  /**
   * Reads the goals of each drone by its name, which for a {@code [mission]} is empty. The daemon
   * checks them against its site.
   */
  public static Map<String, double[][]> read(Path file) {
    Settings settings = Settings.load(file, List.of(), List.of(GOALS, MISSIONS));
    if (settings.get(MISSIONS).isEmpty()) {
      return Map.of("", read(settings, GOALS));
    } else if (settings.isSet(GOALS)) {
      throw settings.reject(GOALS, "cannot stand beside [[missions]]; keep one of the two");
    }
    Map<String, double[][]> missions = new LinkedHashMap<>();
    for (Settings table : settings.get(MISSIONS)) {
      String drone = table.get(DRONE).strip();
      if (drone.isEmpty() || missions.put(drone, read(table, OWN_GOALS)) != null) {
        throw table.reject(DRONE, "must name a drone, and one that no other table names");
      }
    }
    return missions;
  }

  private static double[][] read(Settings settings, Key<double[][]> key) {
    double[][] goals = settings.get(key);
    if (goals.length == 0 || goals.length > Mission.MAX_WAYPOINTS) {
      throw settings.reject(
          key,
          "has "
              + goals.length
              + " goals; give it 1 to "
              + Mission.MAX_WAYPOINTS
              + ", such as [[0.0, 1.5, 5]]");
    }
    if (Arrays.stream(goals).anyMatch(goal -> goal.length < 3 || goal.length > 5)) {
      throw settings.reject(key, "has a goal of the wrong length. " + key.doc());
    }
    return goals;
  }

  private static Key<double[][]> goals(String name) {
    return Key.rows(
        name,
        0,
        -MAX_DURATION_S,
        MAX_DURATION_S,
        "Each is [x, y, z, seconds] in a room, perhaps with a yaw at the end, and [x, z, seconds] in a plane.");
  }
}
