package space2time.flight;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import space2time.filter.config.Key;
import space2time.filter.site.Config;
import space2time.filter.site.ThrustKeys;

/** The {@code [flight]} and {@code [failsafe]} tables. */
public final class FlightKeys {

  static final Key<double[]> ATTITUDE_LOOP =
      Key.numbers(
          "flight.attitude_loop",
          new double[] {243, 34},
          2,
          1,
          2000,
          "The stiffness and damping of the firmware's attitude loop, in 1/s² and 1/s. Setpoints are shaped so that a drone with this loop answers like the site's model.");
  static final Key<Double> TAKEOFF_HEIGHT =
      Key.number(
          "flight.takeoff_height_m",
          0,
          0,
          100,
          "How far take-off climbs, if there is room. At 0 it climbs to the middle of the target set, and in a room by 1 m.");
  static final Key<Double> CLIMB_SPEED =
      Key.number("flight.climb_speed_mps", 0.6, 0.1, 1.5, "The speed of take-off.");
  static final Key<Double> SINK_SPEED =
      Key.number(
          "flight.sink_speed_mps",
          0.4,
          0.1,
          1.5,
          "The speed of landing, and of a descent without poses.");
  public static final Key<Double> COLUMN_CLEARANCE =
      Key.number(
          "flight.column_clearance_m",
          0.3,
          0.05,
          5,
          "The room needed on each side of a take-off or landing spot.");

  /** The part of a command's delay that cannot be measured. */
  public static final Key<Double> ACTUATION_DELAY =
      Key.number(
          "flight.actuation_delay_s",
          0.005,
          0,
          0.2,
          "From the radio to the motors. The state is predicted over this and the measured"
              + " delays.");

  static final Key<Double> PREFLIGHT_TIMEOUT =
      Key.number(
          "flight.preflight_timeout_s",
          5,
          1,
          120,
          "A take-off request is refused if the checks have not passed by then.");
  static final Key<Double> MAX_POSE_AGE =
      Key.number(
          "flight.max_pose_age_s",
          0.06,
          0.005,
          0.3,
          "Take-off is refused while the newest pose is on average older than this at a tick.");
  static final Key<Double> ONBOARD_MARGIN =
      Key.number(
          "flight.onboard_margin_m",
          0.1,
          0,
          1,
          "Added to the filter's margin if mocap.uri is `onboard`, for the error of the drone's own position.");
  static final Key<Double> TAKEOFF_BATTERY =
      Key.number("flight.takeoff_battery_v", 3.7, 0, 30, "Take-off is refused below this voltage.");
  static final Key<Double> LOW_BATTERY =
      Key.number(
          "flight.low_battery_v",
          3.2,
          0,
          30,
          "The drone lands below this voltage in a hover. One whose battery sags by over 0.65 V is allowed up to 0.3 V more.");
  static final Key<Double> PLANE_HALF_WIDTH =
      Key.number(
          "flight.plane_half_width_m",
          0.5,
          0.05,
          10,
          "The drone lands if it is farther than this from y = 0. Take-off needs half of it.");
  static final Key<Double> WIND_TOLERANCE =
      Key.number(
          "flight.wind_tolerance_mps2",
          0.35,
          0,
          10,
          "The drone lands if the estimated wind stays this far above bounds.wind_max.");

  /** Whether the paper's wind is added to what the filter sees. */
  public static final Key<Boolean> INJECT_WIND =
      Key.flag(
          "flight.inject_wind",
          false,
          "Adds the study's canyon wind to the observed velocities between take-off and landing, as"
              + " the paper does. The braking guard still sees the true ones.");

  /** Draws that wind. */
  public static final Key<Integer> INJECTED_WIND_SEED =
      Key.integer("flight.injected_wind_seed", 1, 0, Integer.MAX_VALUE, "Seeds the injected wind.");

  static final Key<Double> INJECTED_WIND_GAIN =
      Key.number(
          "flight.injected_wind_gain_s",
          1,
          0,
          2,
          "The velocity added per unit of injected wind. The paper adds the wind's value as it is.");

  /** Every key of both tables. */
  public static final List<Key<?>> ALL =
      Stream.<Key<?>>concat(
              Stream.of(
                  ThrustKeys.HOVER_THRUST,
                  ThrustKeys.THRUST_RESERVE,
                  ATTITUDE_LOOP,
                  TAKEOFF_HEIGHT,
                  CLIMB_SPEED,
                  SINK_SPEED,
                  COLUMN_CLEARANCE,
                  ACTUATION_DELAY,
                  PREFLIGHT_TIMEOUT,
                  MAX_POSE_AGE,
                  ONBOARD_MARGIN,
                  TAKEOFF_BATTERY,
                  LOW_BATTERY,
                  PLANE_HALF_WIDTH,
                  WIND_TOLERANCE,
                  INJECT_WIND,
                  INJECTED_WIND_SEED,
                  INJECTED_WIND_GAIN),
              Arrays.stream(Failsafe.values())
                  .filter(failsafe -> failsafe.defaultLimitS() > 0)
                  .map(FlightKeys::limitKey))
          .toList();

  private FlightKeys() {}

  /** How long a failsafe's trigger may last on this site. */
  public static double limitS(Config config, Failsafe failsafe) {
    return failsafe.defaultLimitS() > 0 ? config.get(limitKey(failsafe)) : 0;
  }

  private static Key<Double> limitKey(Failsafe failsafe) {
    return Key.number(
        "failsafe." + TickField.label(failsafe) + "_s",
        failsafe.defaultLimitS(),
        0.01,
        failsafe == Failsafe.SCRIPT_IDLE ? 3600 : 60,
        "Seconds until it acts when " + failsafe.cause() + ".");
  }
}
