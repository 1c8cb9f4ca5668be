package space2time.drivers.emulator;

/**
 * The vehicle. Its roll and pitch loops each settle like {@code angle'' = stiffness (gain command -
 * angle) - damping angle'}, behind the motors' lag.
 *
 * @param brushless a brushless drone must be armed, idles its motors and has another thrust scale
 * @param dragPerS rotor drag in the rotors' plane per unit of mass; along their axis it is half
 * @param motorLagS the time constant of each motor's thrust
 */
public record Airframe(
    boolean brushless,
    double massKg,
    double dragPerS,
    double motorLagS,
    double stiffnessPerS2,
    double dampingPerS,
    double attitudeGain) {
  /** A Crazyflie 2.1+ whose drag and pitch response are those that the paper fitted. */
  public static final Airframe BRUSHED = new Airframe(false, 0.029, 0.3, 0.03, 20, 4.5, 0.9);

  /** A Crazyflie 2.1 Brushless with the same drag and pitch response. */
  public static final Airframe BRUSHLESS = new Airframe(true, 0.0393, 0.3, 0.03, 20, 4.5, 0.9);

  /** Refuses a vehicle that cannot be simulated in steps of a millisecond. */
  public Airframe {
    if (!(massKg > 0 && dragPerS >= 0 && motorLagS >= 0.001 && dampingPerS * motorLagS < 1)) {
      throw new IllegalArgumentException(
          "an airframe needs mass > 0, drag >= 0, a motor lag >= 1 ms and damping * lag < 1");
    }
  }

  /** This vehicle with model error. */
  public Airframe scaled(double massFactor, double dragFactor) {
    return new Airframe(
        brushless,
        massKg * massFactor,
        dragPerS * dragFactor,
        motorLagS,
        stiffnessPerS2,
        dampingPerS,
        attitudeGain);
  }
}
