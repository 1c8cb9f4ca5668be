package space2time.filter;

import java.util.ArrayList;
import java.util.List;
import space2time.filter.config.Key;
import space2time.filter.network.Backend;

/** The settings of a site. Defaults are the paper's Crazyflie. */
public final class SiteKeys {
  /** The models that {@code dynamics.model} chooses between. */
  public enum Model {
    POINT_MASS_4D,
    CRAZYFLIE_6D
  }

  public static final Key<String> NAME =
      Key.text("site.name", "site", "The name shown in pages, reports and journals.");

  public static final Key<Model> MODEL =
      Key.choice(
          "dynamics.model",
          Model.CRAZYFLIE_6D,
          "The filter's model. Only the 6D one flies a drone.");
  public static final Key<Double> GRAVITY =
      Key.number("dynamics.gravity_mps2", 9.81, 1, 30, "Gravity, g.");
  public static final Key<Double> DRAG =
      Key.number("dynamics.drag_per_s", 0.3, 0, 5, "6D: horizontal drag, c.");
  public static final Key<Double> D0 =
      Key.number("dynamics.d0", 20, 1, 2000, "6D: stiffness of the pitch loop, in 1/s².");
  public static final Key<Double> D1 =
      Key.number("dynamics.d1", 4.5, 0.5, 200, "6D: damping of the pitch loop, in 1/s.");
  public static final Key<Double> N0 =
      Key.number("dynamics.n0", 18, 1, 2000, "6D: gain of the pitch command, in 1/s².");
  public static final Key<Double> THRUST_GAIN =
      Key.number("dynamics.thrust_gain", 0.83, 0.1, 10, "6D: m/s² per unit of thrust command, kT.");

  public static final Key<Double> PITCH_MAX =
      Key.number("bounds.pitch_rad", 0.2, 0.01, 0.5, "The largest pitch command.");
  public static final Key<double[]> THRUST =
      Key.numbers(
          "bounds.thrust",
          new double[] {4, 16},
          2,
          0,
          100,
          "The least and greatest thrust command.");
  public static final Key<Double> WIND_MAX =
      Key.number(
          "bounds.wind_max",
          0.75,
          0.01,
          10,
          "The bound on each wind component, d_max: m/s² on velocities, m/s on 4D positions.");
  public static final Key<Double> WIND_RATE_MAX =
      Key.number(
          "bounds.wind_rate_max", 1.5, 0.01, 100, "The bound on the wind's growth, per second.");
  public static final Key<Double> HORIZON =
      Key.number("bounds.horizon_s", 5, 0.5, 60, "The longest time to return, t_max.");

  public static final Key<double[]> X_LIMITS =
      Key.numbers("arena.x_m", null, 2, -100, 100, "The walls: [least x, greatest x].");
  public static final Key<double[]> Z_LIMITS =
      Key.numbers(
          "arena.z_m", null, 2, -100, 100, "The floor and the ceiling: [least z, greatest z].");
  public static final Key<Double> SPEED_LIMIT =
      Key.number("arena.speed_mps", 1.9, 0.2, 10, "The limit on each of vx and vz.");
  public static final Key<double[][]> BOXES =
      Key.rows(
          "arena.boxes_m",
          4,
          -100,
          100,
          "Obstacles, each [least x, greatest x, least z, greatest z]. Grow them by the drone's"
              + " radius.");
  public static final Key<double[][]> CIRCLES =
      Key.rows("arena.circles_m", 3, -100, 100, "Obstacles, each [x, z, radius].");
  public static final Key<double[]> TARGET =
      Key.numbers(
          "arena.target_m",
          null,
          4,
          -100,
          100,
          "An open region to return to: [least x, greatest x, least z, greatest z].");
  public static final Key<Double> TARGET_SPEED =
      Key.number(
          "arena.target_speed_mps", 1, 0.05, 10, "The limit on vx and vz within the target set.");

  public static final Key<Double> CONTROL_HZ =
      Key.number("rates.control_hz", 50, 10, 1000, "How often the filter runs.");
  public static final Key<Double> WIND_HZ =
      Key.number("rates.wind_hz", 5, 0.5, 100, "How often the wind is sampled.");

  public static final Key<Integer> HISTORY =
      Key.integer(
          "filter.history", 1, 1, 1000, "H: the filter takes the largest of this many wind rates.");
  public static final Key<Backend> BACKEND =
      Key.choice(
          "filter.backend",
          Backend.AUTO,
          "Where the network runs. Auto takes a GPU that agrees with the CPU, at the batch sizes"
              + " where it is measured to be quicker.");
  public static final Key<double[]> WEIGHTS =
      Key.numbers(
          "filter.weights",
          new double[] {900, 1},
          2,
          1e-6,
          1e6,
          "Plane: the QP's weights on changes of [pitch, thrust]. The default weighs their full ranges equally.");
  static final Key<Double> GUARD_MARGIN =
      Key.number(
          "filter.guard_margin",
          0.05,
          0,
          1,
          "The braking guard's margin: m from surfaces, m/s from the speed limit.");
  static final Key<Double> GUARD_HOLD =
      Key.number(
          "filter.guard_hold_s",
          0.25,
          0.01,
          1,
          "How long the guard expects a command to last before braking can start. Use at least the control period plus three times any delay that the state is not predicted over.");

  public static final Key<double[]> PITCH_GAINS =
      Key.numbers(
          "nominal.pitch_gains",
          new double[] {0.2, 0.2},
          2,
          0,
          100,
          "Pitch and roll command against [position error, velocity].");
  public static final Key<double[]> THRUST_GAINS =
      Key.numbers(
          "nominal.thrust_gains",
          new double[] {10, 10},
          2,
          0,
          100,
          "Thrust command against [height error, vertical velocity].");
  public static final Key<Double> YAW_GAIN =
      Key.number("nominal.yaw_gain_per_s", 2, 0, 50, "Yaw rate command against yaw.");

  /** The keys that a value function depends on, and that its file therefore records. */
  public static final List<Key<?>> PROBLEM =
      List.of(
          MODEL,
          GRAVITY,
          DRAG,
          D0,
          D1,
          N0,
          THRUST_GAIN,
          PITCH_MAX,
          THRUST,
          WIND_MAX,
          WIND_RATE_MAX,
          HORIZON,
          X_LIMITS,
          Z_LIMITS,
          SPEED_LIMIT,
          BOXES,
          CIRCLES,
          TARGET,
          TARGET_SPEED);

  /** Every key of a site. */
  public static final List<Key<?>> ALL = all();

  private SiteKeys() {}

  private static List<Key<?>> all() {
    List<Key<?>> keys = new ArrayList<>(List.of(NAME));
    keys.addAll(PROBLEM);
    keys.addAll(
        List.of(
            CONTROL_HZ,
            WIND_HZ,
            HISTORY,
            BACKEND,
            WEIGHTS,
            GUARD_MARGIN,
            GUARD_HOLD,
            PITCH_GAINS,
            THRUST_GAINS,
            YAW_GAIN));
    keys.addAll(Tuning.keys());
    return List.copyOf(keys);
  }
}
