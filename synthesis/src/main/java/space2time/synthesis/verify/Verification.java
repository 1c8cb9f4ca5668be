package space2time.synthesis.verify;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import space2time.filter.GridValue;
import space2time.filter.Method;
import space2time.filter.NetworkFile;
import space2time.filter.Site;
import space2time.filter.Tuning;
import space2time.filter.ValueFunction;
import space2time.filter.config.BadInputException;
import space2time.filter.scenario.Trials;
import space2time.synthesis.solver.GridCache;
import space2time.synthesis.solver.GridPlan;

/**
 * All that is known of a value function at a site.
 *
 * @param tuning the settings that the flights were flown with, but for the margin
 * @param optimism null where there was no grid to compare with
 */
public record Verification(
    Tuning tuning, SafeSet safeSet, @Nullable Optimism optimism, MarginSearch search) {
  private static final Logger LOG = LoggerFactory.getLogger(Verification.class);
  private static final int DRAWS_PER_FLIGHT = 40;
  private static final int MOST_DRAWS = 2_000_000;

  /**
   * Compares with the site's grid, then flies. The margin is never below a V that the grid showed
   * to be falsely safe.
   *
   * @param values a function that carries no verified margin yet
   * @param useGrid whether to solve the site's grid, if it fits in memory
   */
  public static Verification run(
      Site site, Method method, ValueFunction values, boolean useGrid, Trials trials) {
    GridPlan plan = useGrid ? independentPlan(site, method, values) : null;
    Optimism optimism =
        plan == null
            ? null
            : Optimism.measure(
                method,
                values,
                GridCache.get(plan, trials.progress()),
                Math.min(MOST_DRAWS, DRAWS_PER_FLIGHT * trials.count()),
                trials.firstSeed());
    double leastMargin = optimism == null ? 0 : optimism.falseSafeMargin();
    return new Verification(
        site.tuning(method),
        SafeSet.of(site, method, values),
        optimism,
        MarginSearch.run(site, method, values, leastMargin, trials));
  }

  /** A network with these findings, and with their margin if there is one. */
  public NetworkFile recordIn(NetworkFile file) {
    Map<String, String> notes = new HashMap<>(file.notes());
    notes.put("verified", describe());
    double margin = search.passed() ? search.margin() : 0;
    return new NetworkFile(
        file.problem(), file.game(), file.encoding(), file.network(), margin, notes);
  }

  /** The findings in words, as a value file stores them. */
  public String describe() {
    String compared =
        optimism == null
            ? "Not compared with a grid."
            : String.format(
                Locale.ROOT,
                "Against the grid, at %d states: %.3f RMS; optimism %.3f at 99.9%%, %.3f at most; no"
                    + " state above V = %.3f is falsely safe.",
                optimism.samples(),
                optimism.rms(),
                optimism.p999(),
                optimism.max(),
                optimism.falseSafeMargin());
    String settings =
        String.format(
            Locale.ROOT,
            "gamma %s, rate floor %s, guard %s",
            tuning.gammaPerS(),
            tuning.rateFloor(),
            tuning.guard() ? "on" : "off");
    return compared + "\n" + search.describe(settings);
  }

  private static @Nullable GridPlan independentPlan(
      Site site, Method method, ValueFunction values) {
    try {
      GridPlan plan = GridPlan.forFlight(site, method);
      if (values instanceof GridValue grid
          && Arrays.equals(grid.layout().nodes(), plan.layout().nodes())) {
        LOG.info("this is the site's own grid; --set more grid.nodes to compare with a finer one");
        return null;
      }
      return plan;
    } catch (BadInputException e) {
      LOG.warn("no grid to compare with: {}", e.getMessage());
      return null;
    }
  }
}
