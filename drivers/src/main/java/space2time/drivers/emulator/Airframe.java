package space2time.drivers.emulator;

/**
 * The vehicle, and the tuning of its attitude loop.
 *
 * <p>The firmware's stock gains respond about like {@code angle'' = 243 (command - angle) - 34
 * angle'}. Another stiffness or damping retunes them: the rate loop's gain is in proportion to the
 * damping, and the angle loop's to stiffness over damping.
 *
 * @param brushless a brushless drone must be armed, idles its motors and has other stock gains
 * @param dragPerS rotor drag in the rotors' plane per unit of mass; along their axis it is half
 * @param motorLagS the time constant of each motor's thrust
 * @param attitudeGain the roll and pitch that the loop aims at, per unit of those commanded
 * @param inertiaKgM2 about the roll and pitch axes; about the yaw axis it is twice this
 */
public record Airframe(
    boolean brushless,
    double massKg,
    double dragPerS,
    double motorLagS,
    double stiffnessPerS2,
    double dampingPerS,
    double attitudeGain,
    double inertiaKgM2) {
  private static final double STOCK_STIFFNESS = 243;
  private static final double STOCK_DAMPING = 34;

  /** A Crazyflie 2.1+ with the firmware's stock gains. */
  public static final Airframe BRUSHED =
      new Airframe(false, 0.029, 0.3, 0.03, STOCK_STIFFNESS, STOCK_DAMPING, 1);

  /** A Crazyflie 2.1 Brushless with the firmware's stock gains. */
  public static final Airframe BRUSHLESS =
      new Airframe(true, 0.0393, 0.3, 0.03, STOCK_STIFFNESS, STOCK_DAMPING, 1);

  /** Refuses a vehicle that cannot be simulated in steps of a millisecond. */
  public Airframe {
    boolean positive = massKg > 0 && inertiaKgM2 > 0 && stiffnessPerS2 > 0 && dampingPerS > 0;
    if (!(positive && dragPerS >= 0 && motorLagS >= 0.001)) {
      throw new IllegalArgumentException(
          "an airframe needs mass, inertia, stiffness and damping > 0, drag >= 0 and a motor lag >= 1 ms");
    }
  }

  /** A vehicle with the usual inertia of its kind. */
  public Airframe(
      boolean brushless,
      double massKg,
      double dragPerS,
      double motorLagS,
      double stiffnessPerS2,
      double dampingPerS,
      double attitudeGain) {
    this(
        brushless,
        massKg,
        dragPerS,
        motorLagS,
        stiffnessPerS2,
        dampingPerS,
        attitudeGain,
        brushless ? 3.3e-5 : 2.1e-5);
  }

  /** This vehicle with another mass and drag. */
  public Airframe scaled(double massFactor, double dragFactor) {
    return new Airframe(
        brushless,
        massKg * massFactor,
        dragPerS * dragFactor,
        motorLagS,
        stiffnessPerS2,
        dampingPerS,
        attitudeGain,
        inertiaKgM2);
  }

  /** This vehicle with an attitude loop that is faster, and tilts farther, by these factors. */
  public Airframe retuned(double speedFactor, double gainFactor) {
    return new Airframe(
        brushless,
        massKg,
        dragPerS,
        motorLagS,
        stiffnessPerS2 * speedFactor * speedFactor,
        dampingPerS * speedFactor,
        attitudeGain * gainFactor,
        inertiaKgM2);
  }

  /** This vehicle with another inertia and other motors, under the same gains. */
  public Airframe withInertiaAndLag(double otherInertiaKgM2, double otherLagS) {
    return new Airframe(
        brushless,
        massKg,
        dragPerS,
        otherLagS,
        stiffnessPerS2,
        dampingPerS,
        attitudeGain,
        otherInertiaKgM2);
  }

  /** The rate loop's gain over the stock one. */
  double rateTuning() {
    return dampingPerS / STOCK_DAMPING;
  }

  /** The angle loop's gain over the stock one. */
  double angleTuning() {
    return stiffnessPerS2 / STOCK_STIFFNESS / rateTuning();
  }

  /** Each motor's distance from the x and y axes. */
  double leverM() {
    return (brushless ? 0.050 : 0.046) / Math.sqrt(2);
  }

  double yawTorquePerThrustM() {
    return brushless ? 0.00569 : 0.00699;
  }

  /** One motor's force at the voltage across it, by Bitcraze's fits. */
  double motorN(double volts) {
    return brushless
        ? -0.014059 + volts * (0.042653 + volts * (0.0018328 + volts * 0.0020577))
        : -0.024765 + volts * (0.065238 + volts * (-0.026793 + volts * 0.0067768));
  }
}
