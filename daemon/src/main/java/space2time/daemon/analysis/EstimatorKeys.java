package space2time.daemon.analysis;

import java.util.List;
import space2time.daemon.config.Config;
import space2time.estimator.Calibration;
import space2time.estimator.EstimatorSettings;
import space2time.estimator.StateEstimator;
import space2time.estimator.VehicleModel;
import space2time.filter.SiteKeys;
import space2time.filter.config.Key;

/** The {@code [estimator]} table, and the estimator that it describes. */
public final class EstimatorKeys {
  private static final Key<Double> POSE_NOISE =
      Key.number(
          "estimator.pose_noise_m",
          EstimatorSettings.DEFAULTS.poseNoiseM(),
          0.00001,
          0.05,
          "The least noise assumed in a mocap position. Any more is measured in flight.");
  private static final Key<Double> JUMP =
      Key.number(
          "estimator.jump_m",
          EstimatorSettings.DEFAULTS.jumpM(),
          0.02,
          2,
          "A position this far from the expected one, beyond its uncertainty, is refused.");
  private static final Key<Double> FLIP =
      Key.number(
          "estimator.flip_rad",
          EstimatorSettings.DEFAULTS.flipRad(),
          0.1,
          3,
          "An attitude this far from the expected one is refused.");
  static final Key<Double> FROZEN_SPEED =
      Key.number(
          "estimator.frozen_speed_mps",
          EstimatorSettings.DEFAULTS.frozenSpeedMps(),
          0,
          10,
          "From this speed up, a position that repeats exactly in flight counts as not tracked."
              + " Raise it for a source without noise.");
  private static final Key<Double> WIND_WINDOW =
      Key.number(
          "estimator.wind_window_s",
          EstimatorSettings.DEFAULTS.windWindowS(),
          0.05,
          EstimatorSettings.MAX_WIND_WINDOW_S,
          "The wind is averaged over this long. Shorter is quicker and noisier.");
  private static final Key<Double> WIND_WINDOW_NO_IMU =
      Key.number(
          "estimator.wind_window_no_imu_s",
          EstimatorSettings.DEFAULTS.windWindowNoImuS(),
          0.05,
          EstimatorSettings.MAX_WIND_WINDOW_S,
          "The same while the IMU is absent or disagrees with mocap.");
  static final Key<Double> PITCH_BIAS =
      Key.number(
          "estimator.pitch_bias_rad", 0, -0.2, 0.2, "The true pitch less the mocap body's pitch.");
  static final Key<Double> ROLL_BIAS =
      Key.number(
          "estimator.roll_bias_rad", 0, -0.2, 0.2, "The true roll less the mocap body's roll.");
  static final Key<Double> ACCELEROMETER_BIAS_X =
      Key.number(
          "estimator.accelerometer_bias_x_mps2",
          0,
          -2,
          2,
          "What the accelerometer's x axis reads in a still hover.");
  static final Key<Double> ACCELEROMETER_BIAS_Y =
      Key.number(
          "estimator.accelerometer_bias_y_mps2",
          0,
          -2,
          2,
          "What the accelerometer's y axis reads in a still hover.");
  static final Key<Double> DRAG_Z =
      Key.number(
          "estimator.drag_z_per_s",
          Calibration.DEFAULTS.dragZ(),
          0,
          5,
          "Vertical drag, which would otherwise count as wind.");
  static final Key<Double> THRUST_LAG =
      Key.number(
          "estimator.thrust_lag_s",
          Calibration.DEFAULTS.thrustLagS(),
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

  /** A site's model of the drone. */
  public static VehicleModel model(Config config) {
    return new VehicleModel(
        config.get(SiteKeys.GRAVITY),
        config.get(SiteKeys.DRAG),
        config.get(SiteKeys.D1),
        config.get(SiteKeys.D0),
        config.get(SiteKeys.N0),
        config.get(SiteKeys.THRUST_GAIN));
  }

  /** Makes the estimator for a site's model and settings. */
  public static StateEstimator newEstimator(Config config) {
    return new StateEstimator(
        new EstimatorSettings(
            config.get(POSE_NOISE),
            config.get(JUMP),
            config.get(FLIP),
            config.get(FROZEN_SPEED),
            config.get(WIND_WINDOW),
            config.get(WIND_WINDOW_NO_IMU)),
        model(config),
        new Calibration(
            config.get(PITCH_BIAS),
            config.get(ROLL_BIAS),
            config.get(ACCELEROMETER_BIAS_X),
            config.get(ACCELEROMETER_BIAS_Y),
            config.get(DRAG_Z),
            config.get(THRUST_LAG)));
  }
}
