package space2time.synthesis.deepreach;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import space2time.filter.Game;
import space2time.filter.Problem;
import space2time.filter.ValueBatch;
import space2time.filter.ValueFunction;

/**
 * A quick look for the marks of a wrong sign, scale or arena, at states drawn from the domain.
 *
 * @param safeShare the share of states where V is above 0
 * @param aboveConstraintShare the share where V is clearly above the constraint, as no true V is
 */
public record Plausibility(double safeShare, double aboveConstraintShare, List<String> warnings) {
  private static final int STATES = 2048;
  private static final double TOLERANCE = 0.1;
  private static final double SUSPECT_SHARE = 0.2;

  /** Looks at the full horizon, and the greatest rate or bound. */
  public static Plausibility of(ValueFunction values) {
    Problem problem = values.problem();
    double needed = values.game() == Game.NAIVE ? problem.windMax() : problem.windRateMax();
    double[] parameters = new double[values.parameterCount()];
    Arrays.fill(parameters, values.roundUp(needed));
    SplittableRandom random = new SplittableRandom(1);
    ValueBatch batch = new ValueBatch(values);
    double[] state = new double[problem.dynamics().size()];
    double[] constraints = new double[STATES];
    for (int n = 0; n < STATES; n++) {
      Arrays.setAll(state, i -> random.nextDouble(problem.domainMin(i), problem.domainMax(i)));
      constraints[n] = problem.constraint(state);
      batch.add(state, parameters, problem.horizonS());
    }
    double[] answers = batch.drain();
    double safe = 0;
    double above = 0;
    for (int n = 0; n < STATES; n++) {
      safe += answers[n] > 0 ? 1.0 / STATES : 0;
      above += answers[n] > constraints[n] + TOLERANCE ? 1.0 / STATES : 0;
    }
    List<String> warnings = new ArrayList<>();
    if (above > SUSPECT_SHARE) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "V is above the constraint at %.0f%% of the states. Check --safe, --form, the scales and the site's arena.",
              100 * above));
    }
    if (safe == 0) {
      warnings.add("No state is safe. Check --safe, --form, the scales and the site's arena.");
    }
    if (parameters[0] < needed) {
      warnings.add(
          "The network covers rates or bounds up to %s, but the site allows %s. Beyond that the filter is optimistic."
              .formatted(parameters[0], needed));
    }
    return new Plausibility(safe, above, warnings);
  }
}
