package space2time.synthesis.train;

import space2time.filter.Dynamics;
import space2time.filter.Problem;

/** {@code H = max_u min_d grad V . (f + g u + d)}, in closed form. */
final class Hamiltonian {
  private Hamiltonian() {}

  /** Gives H, and writes dx/dt under both players' best choice, which is also dH / d(grad V). */
  static double evaluate(
      Problem problem, double[] state, double[] gradient, double[] windBounds, double[] velocity) {
    Dynamics model = problem.dynamics();
    model.drift(state, velocity);
    for (int control = 0; control < 2; control++) {
      int driven = model.controlState(control);
      velocity[driven] +=
          model.controlGain(control)
              * (gradient[driven] > 0 ? problem.controlMax(control) : problem.controlMin(control));
    }
    for (int i = 0; i < windBounds.length; i++) {
      velocity[model.windState(i)] -= Math.copySign(windBounds[i], gradient[model.windState(i)]);
    }
    double sum = 0;
    for (int i = 0; i < velocity.length; i++) {
      sum += gradient[i] * velocity[i];
    }
    return sum;
  }
}
