package space2time.filter;

/**
 * The paper's simulation model. The state is [px, pz, vx, vz], and wind acts on all four.
 *
 * <pre>
 * px' = vx + d1    vx' = g pitch + d3
 * pz' = vz + d2    vz' = thrust - g + d4
 * </pre>
 */
public record PointMass4d(double gravityMps2) implements Dynamics {
  @Override
  public int size() {
    return 4;
  }

  @Override
  public int px() {
    return 0;
  }

  @Override
  public int pz() {
    return 1;
  }

  @Override
  public int vx() {
    return 2;
  }

  @Override
  public int vz() {
    return 3;
  }

  @Override
  public int windSize() {
    return 4;
  }

  @Override
  public int windState(int i) {
    return i;
  }

  @Override
  public int controlState(int control) {
    return control == PITCH ? vx() : vz();
  }

  @Override
  public double controlGain(int control) {
    return control == PITCH ? gravityMps2 : 1;
  }

  @Override
  public double hoverThrust() {
    return gravityMps2;
  }

  @Override
  public void drift(double[] state, double[] out) {
    out[0] = state[2];
    out[1] = state[3];
    out[2] = 0;
    out[3] = -gravityMps2;
  }
}
