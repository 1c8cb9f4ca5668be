package space2time.filter.room;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import space2time.filter.SiteKeys;
import space2time.filter.config.Key;
import space2time.filter.config.Settings;

/**
 * A drone and a wind bound: all that a room's values depend on. The room itself is no part of it.
 * Immutable.
 *
 * <pre>
 * x'' = (g + lift) tan(tilt_x) + d_x        tilt'' = w^2 (command - tilt) - 2 zeta w tilt'
 * z'' = lift + d_z                          lift' = (command - lift) / lag
 * </pre>
 *
 * <p>The loops are the slowest that the filter must hold for; a quicker drone stops sooner.
 */
public final class RoomProblem {
  /** Where x, y and z start in a state. */
  public static final int POSITION = 0;

  public static final int VELOCITY = 3;

  /** Where the tilts toward +x and +y start. */
  public static final int TILT = 6;

  public static final int TILT_RATE = 8;
  public static final int LIFT = 10;
  public static final int STATES = 11;

  /** Braking must beat the wind by this much, in m/s², or stopping takes tens of metres. */
  private static final double LEAST_SURPLUS = 0.2;

  private final double gravityMps2;
  private final double[] controlMin;
  private final double[] controlMax;
  private final double[] windMax;
  private final double windRateMax;
  private final double speedLimitMps;
  private final double delayS;
  private final AxisGame[] games;
  private final String toml;

  RoomProblem(Settings settings) {
    gravityMps2 = settings.get(SiteKeys.GRAVITY);
    double tilt = settings.get(RoomKeys.TILT);
    double[] lift = settings.get(RoomKeys.LIFT);
    if (lift[0] >= 0 || lift[1] <= 0 || lift[0] <= -gravityMps2) {
      throw settings.reject(
          RoomKeys.LIFT, "must lie either side of 0 and short of free fall, as [-2.5, 3.0] does");
    }
    controlMin = new double[] {-tilt, -tilt, lift[0]};
    controlMax = new double[] {tilt, tilt, lift[1]};
    double sideways = settings.get(SiteKeys.WIND_MAX);
    double vertical = settings.get(RoomKeys.VERTICAL_WIND_MAX);
    windMax = new double[] {sideways, sideways, vertical == 0 ? sideways : vertical};
    windRateMax = settings.get(SiteKeys.WIND_RATE_MAX);
    speedLimitMps = settings.get(RoomKeys.SPEED);
    delayS = settings.get(RoomKeys.DELAY);
    games = new AxisGame[AxisGame.DIRECTIONS];
    Arrays.setAll(
        games,
        direction ->
            new AxisGame(direction, settings, windMax[direction == AxisGame.SIDEWAYS ? 0 : 2]));
    requireSurplus(settings, RoomKeys.TILT, games[AxisGame.SIDEWAYS], "bounds.wind_max");
    requireSurplus(settings, RoomKeys.LIFT, games[AxisGame.UP], "bounds.vertical_wind_max");
    requireSurplus(settings, RoomKeys.LIFT, games[AxisGame.DOWN], "bounds.vertical_wind_max");
    toml =
        settings
            .with(List.of("bounds.vertical_wind_max=" + Key.toToml(windMax[2])))
            .toToml(RoomKeys.PROBLEM);
  }

  private static void requireSurplus(Settings settings, Key<?> key, AxisGame game, String windKey) {
    double braking = -game.acceleration(game.brake());
    if (braking < game.windMax() + LEAST_SURPLUS) {
      throw settings.reject(
          key,
          String.format(
              Locale.ROOT,
              "brakes at only %.2f m/s² against a wind of %.2f, and needs %.1f more than the wind. Raise it, or lower %s",
              braking,
              game.windMax(),
              LEAST_SURPLUS,
              windKey));
    }
  }

  /** Reads what {@link #toToml} wrote; errors call it {@code source}. */
  public static RoomProblem parse(String toml, String source) {
    return new RoomProblem(Settings.parse(toml, source, List.of(), RoomKeys.PROBLEM));
  }

  public double gravityMps2() {
    return gravityMps2;
  }

  /** The least command: tilt in rad on axes 0 and 1, lift in m/s² on axis 2. */
  public double controlMin(int axis) {
    return controlMin[axis];
  }

  public double controlMax(int axis) {
    return controlMax[axis];
  }

  /** Clips one command to its bounds. */
  public double clipControl(int axis, double command) {
    return Math.max(controlMin[axis], Math.min(controlMax[axis], command));
  }

  /** d_max on one axis, in m/s². */
  public double windMax(int axis) {
    return windMax[axis];
  }

  /** The greatest d_max of any axis. */
  public double windMax() {
    return Math.max(windMax[0], windMax[2]);
  }

  /** Measured rates of growth are clipped to this. The values cover any rate. */
  public double windRateMax() {
    return windRateMax;
  }

  public double speedLimitMps() {
    return speedLimitMps;
  }

  /** How late a command may take effect. */
  public double delayS() {
    return delayS;
  }

  /** The game toward a face, by {@link AxisGame}'s directions. */
  public AxisGame game(int direction) {
    return games[direction];
  }

  /** The problem as TOML, a key a line. Values serve a site if these are the same. */
  public String toToml() {
    return toml;
  }
}
