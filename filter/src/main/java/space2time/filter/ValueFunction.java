package space2time.filter;

/**
 * V(x, parameters, tau) for one game. A parameter is a rate of wind growth or, in the naive game, a
 * constant bound. An instance belongs to one thread; {@link #fork} makes one for another.
 */
public interface ValueFunction extends SafetyValues {
  Problem problem();

  Game game();

  /** 1 if all wind components share a parameter, else the number of components. */
  int parameterCount();

  /** The least parameter at or above this one that the function covers, or else its greatest. */
  double roundUp(double parameter);

  /** Queries a state inside the problem's domain, with parameters from {@link #roundUp}. */
  void evaluate(double[] state, double[] parameters, double tauS, ValueSample out);

  @Override
  ValueFunction fork();
}
