package space2time.filter.scenario;

/** The nominal controller of one simulated flight. */
public interface Pilot {
  /** Writes [pitch, thrust] for a control step. */
  void command(int step, double[] state, double[] control);
}
