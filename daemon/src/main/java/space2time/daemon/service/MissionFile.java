package space2time.daemon.service;

import java.nio.file.Path;
import java.util.List;
import space2time.filter.config.Key;
import space2time.filter.config.Settings;
import space2time.flight.Mission;

/** A mission in TOML: {@code goals = [[x, y, z, seconds], ...]} in a {@code [mission]} table. */
public final class MissionFile {
  static final int MAX_DURATION_S = 86_400;

  private static final Key<double[][]> GOALS =
      Key.rows(
          "mission.goals",
          0,
          -MAX_DURATION_S,
          MAX_DURATION_S,
          "Each is [x, y, z, seconds] in a room, perhaps with a yaw at the end, and [x, z, seconds] in a plane.");

  private MissionFile() {}

  /** Reads the goals. The daemon checks them against its arena. */
  public static double[][] read(Path file) {
    Settings settings = Settings.load(file, List.of(), List.of(GOALS));
    double[][] goals = settings.get(GOALS);
    if (goals.length == 0 || goals.length > Mission.MAX_WAYPOINTS) {
      throw settings.reject(
          GOALS,
          "has "
              + goals.length
              + " goals; give it 1 to "
              + Mission.MAX_WAYPOINTS
              + ", such as [[0.0, 1.5, 5]]");
    }
    return goals;
  }
}
