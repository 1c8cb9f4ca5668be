package space2time.synthesis;

import java.util.List;
import java.util.stream.Stream;
import space2time.filter.Site;
import space2time.filter.SiteKeys;
import space2time.filter.config.Key;
import space2time.filter.config.Settings;
import space2time.filter.scenario.CanyonScenario;
import space2time.synthesis.solver.GridPlan;
import space2time.synthesis.train.TrainingSettings;

/** Sites that are small enough to solve in a test. */
public final class Rooms {
  /** Every key that this module reads. */
  public static final List<Key<?>> KEYS =
      Stream.of(SiteKeys.ALL, CanyonScenario.KEYS, GridPlan.KEYS, TrainingSettings.KEYS)
          .flatMap(List::stream)
          .toList();

  private static final String EMPTY_4D =
      """
      [dynamics]
      model = "point-mass-4d"
      [bounds]
      thrust = [6.0, 13.0]
      wind_max = 0.4
      horizon_s = 1.0
      [arena]
      x_m = [0.0, 3.0]
      z_m = [0.0, 2.0]
      speed_mps = 1.5
      target_m = [1.0, 2.0, 0.6, 1.4]
      [grid]
      nodes = [29, 21, 15, 15]
      members = 3
      slices = 4
      settle_s = 1.5
      """;

  private Rooms() {}

  /** An empty room, 3 m by 2 m, for the 4D model. */
  public static Site empty(String... overrides) {
    return new Site(Settings.parse(EMPTY_4D, "room.toml", List.of(overrides), KEYS));
  }
}
