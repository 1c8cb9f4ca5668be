package space2time.filter;

/**
 * A planar drone, {@code dx/dt = f(x) + g u + d}. One definition serves solver, filter and study.
 *
 * <p>x is forward and z up, in metres. The control is [pitch command in rad, thrust command], and
 * positive pitch accelerates toward +x. Each control drives one state, and the drift does not
 * depend on position, so the Hamiltonian separates by state.
 */
public sealed interface Dynamics permits PointMass4d, Crazyflie6d {
  /** Index of the pitch command in a control. */
  int PITCH = 0;

  /** Index of the thrust command in a control. */
  int THRUST = 1;

  /** The number of states. */
  int size();

  /** Index of the horizontal position in a state. */
  int px();

  /** Index of the height in a state. */
  int pz();

  /** Index of the horizontal velocity in a state. */
  int vx();

  /** Index of the vertical velocity in a state. */
  int vz();

  /** The number of states that wind acts on. */
  int windSize();

  /**
   * The state that wind component {@code i} acts on. Even components point along x, odd along z.
   */
  int windState(int i);

  /** The state that a control drives. */
  int controlState(int control);

  /** The one entry of g for a control. */
  double controlGain(int control);

  /** The thrust command that holds height in still air. */
  double hoverThrust();

  /** Writes f(x). */
  void drift(double[] state, double[] out);

  /** Writes f(x) + g u + d, where {@code wind} has {@link #windSize} entries. */
  default void derivative(double[] state, double[] control, double[] wind, double[] out) {
    drift(state, out);
    out[controlState(PITCH)] += controlGain(PITCH) * control[PITCH];
    out[controlState(THRUST)] += controlGain(THRUST) * control[THRUST];
    for (int i = 0; i < windSize(); i++) {
      out[windState(i)] += wind[i];
    }
  }

  /** A new state, at rest and level at a position. */
  default double[] restingAt(double xM, double zM) {
    double[] state = new double[size()];
    state[px()] = xM;
    state[pz()] = zM;
    return state;
  }
}
