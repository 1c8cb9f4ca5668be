package space2time.filter.scenario;

/** The true wind of one simulated flight. Time never runs backward between calls. */
public interface Wind {
  /** Writes each wind component. */
  void blow(double timeS, double[] state, double[] wind);
}
