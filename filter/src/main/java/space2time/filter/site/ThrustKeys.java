package space2time.filter.site;

import space2time.filter.config.Key;

/** The keys of a drone's thrust, which flight reads and {@code analyze} fits. */
public final class ThrustKeys {
  /** Where take-off starts its search for the thrust that hovers. */
  public static final Key<Double> HOVER_THRUST =
      Key.number(
          "flight.hover_thrust",
          38_800,
          10_000,
          65_535,
          "Approximate hover thrust, on the firmware's scale of 65535. Each take-off learns the"
              + " true one.");

  public static final Key<Double> THRUST_RESERVE =
      Key.number(
          "flight.thrust_reserve",
          0,
          0,
          2,
          "The least thrust that must be left above hover, as a share of hover thrust. What the value network counts on is required in any case.");

  private ThrustKeys() {}
}
