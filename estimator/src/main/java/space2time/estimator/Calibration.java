package space2time.estimator;

/**
 * What one drone does in still air that the 6D model leaves out, and that must not pass for wind.
 *
 * @param pitchBiasRad the true pitch less the mocap body's, from how that body was defined
 * @param rollBiasRad the same for roll
 * @param accelerometerBiasX what the accelerometer's x axis reads in a still hover, in m/s^2
 * @param accelerometerBiasY the same for its y axis
 * @param dragZ vertical drag, in 1/s
 * @param thrustLagS the time constant with which thrust follows its command, until a flight has
 *     shown it
 */
public record Calibration(
    double pitchBiasRad,
    double rollBiasRad,
    double accelerometerBiasX,
    double accelerometerBiasY,
    double dragZ,
    double thrustLagS) {
  /** A drone that has not been measured: no biases, and a Crazyflie's usual drag and lag. */
  public static final Calibration DEFAULTS = new Calibration(0, 0, 0, 0, 0.15, 0.04);

  /** Refuses values that no drone has. */
  public Calibration {
    Require.finite("pitchBiasRad", pitchBiasRad);
    Require.finite("rollBiasRad", rollBiasRad);
    Require.finite("accelerometerBiasX", accelerometerBiasX);
    Require.finite("accelerometerBiasY", accelerometerBiasY);
    Require.nonNegative("dragZ", dragZ);
    Require.nonNegative("thrustLagS", thrustLagS);
  }
}
