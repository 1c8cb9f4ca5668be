package space2time.drivers.emulator;

/** The releases of the Crazyflie's firmware that differ in ways a ground station must know. */
public enum Firmware {
  V2023_02(5, 0.589),
  V2023_11(7, 0.589),
  V2024_10(8, 0.589),
  V2025_02(9, 0.589),
  V2025_09(10, 0.45),
  V2025_12_1(10, 0.48),
  V2026_04(12, 0.48),
  V2026_08(12, 0.48);

  static final double FULL_THRUST = 65_535;

  private static final double BRUSHLESS_FULL_SCALE_N = 0.8;

  private final int protocol;
  private final double brushedFullScaleN;

  Firmware(int protocol, double brushedFullScaleN) {
    this.protocol = protocol;
    this.brushedFullScaleN = brushedFullScaleN;
  }

  /** The CRTP version that it reports. */
  public int protocol() {
    return protocol;
  }

  /** The release's name, such as 2026.08. */
  public String tag() {
    return name().substring(1).replace('_', '.');
  }

  /** The force of all four motors that a thrust of 65535 asks for. */
  double fullScaleN(Airframe airframe) {
    return airframe.brushless() ? BRUSHLESS_FULL_SCALE_N : brushedFullScaleN;
  }

  /** The thrust, out of 65535, that asks for a vehicle's weight. */
  double hoverThrust(Airframe airframe) {
    return FULL_THRUST * airframe.massKg() * Quadrotor.GRAVITY / fullScaleN(airframe);
  }

  boolean isBefore(Firmware other) {
    return compareTo(other) < 0;
  }
}
