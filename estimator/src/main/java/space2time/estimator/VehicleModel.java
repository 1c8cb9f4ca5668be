package space2time.estimator;

/**
 * The parameters of the paper's 6D model, where S is the pitch command and T the thrust command.
 *
 * <pre>
 * vx'    = g tan(theta) + dx - dragX vx        theta' = -d1 theta + omega
 * vz'    = kT T - g + dz                       omega' = -d0 theta + n0 S
 * </pre>
 *
 * @param gravity g, in m/s^2
 * @param dragX c_x, in 1/s
 * @param d1 the pitch loop's damping, in 1/s
 * @param d0 its stiffness, in 1/s^2
 * @param n0 its gain, in 1/s^2
 * @param thrustGain k_T
 */
public record VehicleModel(
    double gravity, double dragX, double d1, double d0, double n0, double thrustGain) {
  /** The values that the paper fitted to its Crazyflie. */
  public static final VehicleModel PAPER = new VehicleModel(9.81, 0.3, 4.5, 20, 18, 0.83);

  /** Refuses values that no drone has. */
  public VehicleModel {
    Require.positive("gravity", gravity);
    Require.nonNegative("dragX", dragX);
    Require.nonNegative("d1", d1);
    Require.nonNegative("d0", d0);
    Require.nonNegative("n0", n0);
    Require.positive("thrustGain", thrustGain);
  }
}
