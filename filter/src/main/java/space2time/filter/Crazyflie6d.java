package space2time.filter;

/**
 * The paper's hardware model. The state is [px, vx, theta, omega, pz, vz], and wind acts on vx and
 * vz. Omega is an inner state of the attitude loop: the pitch rate is omega - d1 theta.
 *
 * <pre>
 * px' = vx                           theta' = omega - d1 theta
 * vx' = g tan(theta) - c vx + dx     omega' = n0 pitch - d0 theta
 * pz' = vz                           vz'    = kT thrust - g + dz
 * </pre>
 */
public record Crazyflie6d(
    double gravityMps2, double dragPerS, double d0, double d1, double n0, double thrustGain)
    implements Dynamics {
  /** Index of the pitch angle in a state. */
  public static final int THETA = 2;

  /** Index of omega in a state. */
  public static final int OMEGA = 3;

  @Override
  public int size() {
    return 6;
  }

  @Override
  public int px() {
    return 0;
  }

  @Override
  public int pz() {
    return 4;
  }

  @Override
  public int vx() {
    return 1;
  }

  @Override
  public int vz() {
    return 5;
  }

  @Override
  public int windSize() {
    return 2;
  }

  @Override
  public int windState(int i) {
    return i == 0 ? vx() : vz();
  }

  @Override
  public int controlState(int control) {
    return control == PITCH ? OMEGA : vz();
  }

  @Override
  public double controlGain(int control) {
    return control == PITCH ? n0 : thrustGain;
  }

  @Override
  public double hoverThrust() {
    return gravityMps2 / thrustGain;
  }

  @Override
  public void drift(double[] state, double[] out) {
    out[0] = state[1];
    out[1] = gravityMps2 * tan(state[THETA]) - dragPerS * state[1];
    out[THETA] = state[OMEGA] - d1 * state[THETA];
    out[OMEGA] = -d0 * state[THETA];
    out[4] = state[5];
    out[5] = -gravityMps2;
  }

  /** A Pade approximant: within 1e-8 up to 1 rad, and the same bits on every JVM. */
  private static double tan(double rad) {
    double x2 = rad * rad;
    return rad * (10395 - x2 * (1260 - 21 * x2)) / (10395 - x2 * (4725 - x2 * (210 - x2)));
  }
}
