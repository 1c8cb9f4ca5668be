package space2time.filter;

import java.util.ArrayList;
import java.util.List;
import space2time.filter.config.Key;
import space2time.filter.config.Settings;

/**
 * One method's settings, from the table that bears its name.
 *
 * @param gammaPerS how fast V may fall toward the margin
 * @param margin the level of V that the filter holds
 * @param rateFloor the least wind growth assumed, per second; never below d_max / t_max
 * @param guard whether the braking guard narrows the QP's box
 */
public record Tuning(double gammaPerS, double margin, double rateFloor, boolean guard) {
  /** A method's settings, with its floor kept between the two rates. */
  public static Tuning of(Settings settings, Method method, double leastRate, double greatestRate) {
    double floor = greatestRate;
    if (method.followsRate()) {
      floor = Math.min(floor, Math.max(leastRate, settings.get(rateFloorKey(method))));
    }
    return new Tuning(
        settings.get(gammaKey(method)),
        settings.get(marginKey(method)),
        floor,
        settings.get(guardKey(method)));
  }

  static List<Key<?>> keys() {
    List<Key<?>> keys = new ArrayList<>();
    for (Method method : List.of(Method.ADAPTIVE, Method.PAPER, Method.NAIVE, Method.WORST_CASE)) {
      keys.add(gammaKey(method));
      keys.add(marginKey(method));
      keys.add(guardKey(method));
      if (method.followsRate()) {
        keys.add(rateFloorKey(method));
      }
      if (method != Method.WORST_CASE) {
        keys.add(networkKey(method.game()));
        keys.add(gridKey(method.game()));
      }
    }
    return keys;
  }

  /** The key that names a game's network file. */
  public static Key<String> networkKey(Game game) {
    return Key.text(
        game.label() + ".network",
        "",
        "The value network's file. By default SITE.METHOD.safetensors beside the site, or else a"
            + " shipped one for the same problem.");
  }

  /** The key that names a game's grid file. */
  public static Key<String> gridKey(Game game) {
    return Key.text(
        game.label() + ".grid",
        "",
        "A file from `solve -o`, for `--values grid`. By default the grid comes from the cache.");
  }

  private static Key<Double> gammaKey(Method method) {
    return Key.number(
        method.label() + ".gamma_per_s",
        5,
        0.01,
        100,
        "γ: how fast the value may fall toward the margin.");
  }

  private static Key<Double> marginKey(Method method) {
    return Key.number(
        method.label() + ".margin",
        0.15,
        0,
        2,
        "The value that the filter holds, in m. A network's verified margin applies if larger.");
  }

  private static Key<Boolean> guardKey(Method method) {
    return Key.flag(
        method.label() + ".guard",
        method == Method.ADAPTIVE,
        "Also keep the drone able to brake short of every surface if the wind jumps to its bound.");
  }

  private static Key<Double> rateFloorKey(Method method) {
    return Key.number(
        method.label() + ".rate_floor",
        1.5,
        0,
        100,
        "The least wind growth assumed, per second. It is kept between d_max / t_max and the bound"
            + " on growth.");
  }
}
