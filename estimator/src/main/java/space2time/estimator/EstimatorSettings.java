package space2time.estimator;

/**
 * How the estimator weighs and gates its inputs.
 *
 * @param poseNoiseM the least standard deviation assumed of a mocap position; more is measured
 * @param jumpM a position this far from the expected one, beyond its uncertainty, is a jump
 * @param flipRad an attitude this far from the expected one is a jump
 * @param frozenSpeedMps from this speed up, an exactly repeated position in flight is refused
 * @param windWindowS the wind is the mean residual over this long while the IMU is in use
 * @param windWindowNoImuS the same from mocap alone, which is noisier
 */
public record EstimatorSettings(
    double poseNoiseM,
    double jumpM,
    double flipRad,
    double frozenSpeedMps,
    double windWindowS,
    double windWindowNoImuS) {
  /** The longest wind window that the estimator has room for. */
  public static final double MAX_WIND_WINDOW_S = 2;

  /** One set for real flights and simulation alike. */
  public static final EstimatorSettings DEFAULTS =
      new EstimatorSettings(0.0004, 0.1, 0.8, 0, 0.35, 0.55);

  /** Refuses values that the estimator cannot work with. */
  public EstimatorSettings {
    Require.positive("poseNoiseM", poseNoiseM);
    Require.positive("jumpM", jumpM);
    Require.positive("flipRad", flipRad);
    Require.nonNegative("frozenSpeedMps", frozenSpeedMps);
    Require.positive("windWindowS", windWindowS);
    Require.positive("windWindowNoImuS", windWindowNoImuS);
    if (Math.max(windWindowS, windWindowNoImuS) > MAX_WIND_WINDOW_S) {
      throw new IllegalArgumentException(
          "a wind window may be " + MAX_WIND_WINDOW_S + " s at most");
    }
  }
}
