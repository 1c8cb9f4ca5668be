package space2time.filter.site;

import java.util.List;
import space2time.filter.config.Key;

/** The {@code [estimator]} table, which flight reads and {@code analyze} fits. */
public final class EstimatorKeys {
  public static final Key<Double> POSE_NOISE =
      Key.number(
          "estimator.pose_noise_m",
          0.0004,
          0.00001,
          0.05,
          "The least noise assumed in a mocap position. Any more is measured in flight.");
  public static final Key<Double> JUMP =
      Key.number(
          "estimator.jump_m",
          0.1,
          0.02,
          2,
          "A position this far from the expected one, beyond its uncertainty, is refused.");
  public static final Key<Double> FLIP =
      Key.number(
          "estimator.flip_rad",
          0.8,
          0.1,
          3,
          "An attitude this far from the expected one is refused.");
  public static final Key<Double> FROZEN_SPEED =
      Key.number(
          "estimator.frozen_speed_mps",
          0,
          0,
          10,
          "From this speed up, a position that repeats exactly in flight counts as not tracked."
              + " Raise it for a source without noise.");
  public static final Key<Double> WIND_WINDOW =
      Key.number(
          "estimator.wind_window_s",
          0.35,
          0.05,
          2,
          "Seconds over which the wind is averaged. Shorter is quicker and noisier.");
  public static final Key<Double> WIND_WINDOW_NO_IMU =
      Key.number(
          "estimator.wind_window_no_imu_s",
          0.55,
          0.05,
          2,
          "Seconds over which the wind is averaged while the IMU is absent or disagrees with mocap.");
  public static final Key<Double> PITCH_BIAS =
      Key.number(
          "estimator.pitch_bias_rad", 0, -0.2, 0.2, "The true pitch less the mocap body's pitch.");
  public static final Key<Double> ROLL_BIAS =
      Key.number(
          "estimator.roll_bias_rad", 0, -0.2, 0.2, "The true roll less the mocap body's roll.");
  public static final Key<Double> ACCELEROMETER_BIAS_X =
      Key.number(
          "estimator.accelerometer_bias_x_mps2",
          0,
          -2,
          2,
          "What the accelerometer's x axis reads in a still hover.");
  public static final Key<Double> ACCELEROMETER_BIAS_Y =
      Key.number(
          "estimator.accelerometer_bias_y_mps2",
          0,
          -2,
          2,
          "What the accelerometer's y axis reads in a still hover.");
  public static final Key<Double> DRAG_Z =
      Key.number(
          "estimator.drag_z_per_s",
          0.15,
          0,
          5,
          "Vertical drag, which would otherwise count as wind.");
  public static final Key<Double> THRUST_LAG =
      Key.number(
          "estimator.thrust_lag_s",
          0.04,
          0,
          0.5,
          "The time constant with which thrust follows a command that has reached the drone. Steps of thrust refine it in flight.");

  /** Every key of the table. */
  public static final List<Key<?>> ALL =
      List.of(
          POSE_NOISE,
          JUMP,
          FLIP,
          FROZEN_SPEED,
          WIND_WINDOW,
          WIND_WINDOW_NO_IMU,
          PITCH_BIAS,
          ROLL_BIAS,
          ACCELEROMETER_BIAS_X,
          ACCELEROMETER_BIAS_Y,
          DRAG_Z,
          THRUST_LAG);

  private EstimatorKeys() {}
}
