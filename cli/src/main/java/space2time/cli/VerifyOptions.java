package space2time.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import space2time.filter.NetworkFile;
import space2time.filter.Site;
import space2time.filter.SiteKeys;
import space2time.filter.ValueFunction;
import space2time.filter.config.BadInputException;
import space2time.filter.room.RoomNetwork;
import space2time.filter.room.RoomSite;
import space2time.filter.room.RoomValues;
import space2time.filter.scenario.Trials;
import space2time.synthesis.verify.MarginSearch;
import space2time.synthesis.verify.Optimism;
import space2time.synthesis.verify.RoomVerification;
import space2time.synthesis.verify.SafeSet;
import space2time.synthesis.verify.Verification;

/** The options of a verification, and how its findings are printed. */
final class VerifyOptions {
  private static final int MOST_FLIGHTS = 1_000_000;

  @Option(names = "--seed", paramLabel = "N", description = "Seeds the checks. Default: 1.")
  int seed = 1;

  @Option(names = "--no-grid", description = "Leaves out the comparison with a planar site's grid.")
  boolean noGrid;

  @Option(
      names = "--flights",
      paramLabel = "N",
      description = "Flights that a margin must survive. Default: 5000.")
  int flights = 5000;

  /** Checks the options, so that a mistake shows before the long work starts. */
  void check() {
    if (flights < 1 || flights > MOST_FLIGHTS) {
      throw new BadInputException("--flights is " + flights + "; choose 1 to " + MOST_FLIGHTS);
    }
  }

  /** Verifies a network afresh, on the site's back end. */
  Verification run(Site site, NetworkFile network) {
    try (ValueFunction values =
        new NetworkFile(
                network.problem(),
                network.game(),
                network.encoding(),
                network.network(),
                0,
                Map.of())
            .open(site.settings().get(SiteKeys.BACKEND), Long.MAX_VALUE)) {
      return run(site, values);
    }
  }

  /** Verifies a function that carries no margin. */
  Verification run(Site site, ValueFunction values) {
    return Verification.run(site, GameOption.methodOf(values.game()), values, !noGrid, trials());
  }

  /** Verifies a room's network afresh, on the site's back end. */
  RoomVerification run(RoomSite site, RoomNetwork network) {
    try (RoomValues values =
        new RoomNetwork(network.problem(), network.network(), 0, Map.of())
            .open(site.settings().get(SiteKeys.BACKEND), Long.MAX_VALUE)) {
      return RoomVerification.run(site, values, trials());
    }
  }

  Trials trials() {
    return new Trials((long) seed * MOST_FLIGHTS, flights, new ProgressBar());
  }

  /** Adds the findings to a result, and gives them in words. */
  static String report(Verification verification, ObjectNode result) {
    report(verification.search(), verification.optimism(), result);
    return report(verification.safeSet(), result) + verification.describe() + "\n";
  }

  /** The same for a room. */
  static String report(RoomVerification verification, ObjectNode result) {
    report(verification.search(), verification.optimism(), result);
    result.put("least_passage_m", verification.leastWidthM());
    return verification.describe() + "\n";
  }

  private static void report(MarginSearch search, @Nullable Optimism optimism, ObjectNode result) {
    result
        .put("verified", search.passed())
        .put("margin", search.margin())
        .put("flights", search.flights())
        .put("confidence", MarginSearch.CONFIDENCE)
        .put("crash_probability_bound", search.crashBound());
    search.failed().forEach(result.putArray("failed_margins")::add);

    if (optimism == null) {
      result.putNull("optimism");
    } else {
      result
          .putObject("optimism")
          .put("samples", optimism.samples())
          .put("rms", optimism.rms())
          .put("p999", optimism.p999())
          .put("max", optimism.max())
          .put("false_safe_margin", optimism.falseSafeMargin());
    }
  }

  /** Adds a safe set's size to a result, and gives it in words. */
  static String report(SafeSet set, ObjectNode result) {
    result.put("safe_share_calm", set.calmShare()).put("safe_share_windy", set.windyShare());
    return String.format(
        Locale.ROOT,
        "At rest, the drone may use %.0f%% of the open air in a calm, and %.0f%% in full wind.%n",
        100 * set.calmShare(),
        100 * set.windyShare());
  }
}
