package space2time.flight;

import space2time.estimator.Calibration;
import space2time.estimator.EstimatorSettings;
import space2time.estimator.StateEstimator;
import space2time.estimator.VehicleModel;
import space2time.filter.SiteKeys;
import space2time.filter.site.Config;
import space2time.filter.site.EstimatorKeys;

/** Makes the estimator that a site describes. */
public final class Estimators {
  private Estimators() {}

  /** A site's model of the drone. */
  static VehicleModel model(Config config) {
    if (config.isRoom()) {
      double[] loop = config.get(FlightKeys.ATTITUDE_LOOP);
      return new VehicleModel(
          config.get(SiteKeys.GRAVITY), config.get(SiteKeys.DRAG), loop[1], loop[0], loop[0], 1);
    }
    return new VehicleModel(
        config.get(SiteKeys.GRAVITY),
        config.get(SiteKeys.DRAG),
        config.get(SiteKeys.D1),
        config.get(SiteKeys.D0),
        config.get(SiteKeys.N0),
        config.get(SiteKeys.THRUST_GAIN));
  }

  /** Makes the estimator for a site's model and settings. */
  public static StateEstimator create(Config config) {
    return new StateEstimator(
        new EstimatorSettings(
            config.get(EstimatorKeys.POSE_NOISE),
            config.get(EstimatorKeys.JUMP),
            config.get(EstimatorKeys.FLIP),
            config.get(EstimatorKeys.FROZEN_SPEED),
            config.get(EstimatorKeys.WIND_WINDOW),
            config.get(EstimatorKeys.WIND_WINDOW_NO_IMU)),
        model(config),
        new Calibration(
            config.get(EstimatorKeys.PITCH_BIAS),
            config.get(EstimatorKeys.ROLL_BIAS),
            config.get(EstimatorKeys.ACCELEROMETER_BIAS_X),
            config.get(EstimatorKeys.ACCELEROMETER_BIAS_Y),
            config.get(EstimatorKeys.DRAG_Z),
            config.get(EstimatorKeys.THRUST_LAG)));
  }
}
