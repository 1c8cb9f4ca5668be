package space2time.filter;

import java.util.Arrays;

/** The bare constraint, as the value of {@link Method#NONE}, which needs no network. */
public record ConstraintValue(Problem problem) implements ValueFunction {
  @Override
  public Game game() {
    return Method.NONE.game();
  }

  @Override
  public int parameterCount() {
    return 1;
  }

  @Override
  public double roundUp(double parameter) {
    return problem.windRateMax();
  }

  @Override
  public void evaluate(double[] state, double[] parameters, double tauS, ValueSample out) {
    out.value = problem.constraint(state);
    out.perTau = 0;
    Arrays.fill(out.gradient, 0);
  }

  @Override
  public ValueFunction fork() {
    return this;
  }
}
