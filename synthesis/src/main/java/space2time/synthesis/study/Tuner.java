package space2time.synthesis.study;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import space2time.filter.Problem;
import space2time.filter.Site;
import space2time.filter.ValueFunction;
import space2time.filter.scenario.Trials;
import space2time.filter.site.Progress;

/**
 * Searches one grid of settings for any method, by one rule: fewest crashes, then least goal
 * distance. A candidate is dropped once it has crashed more often than the best so far, or is
 * clearly further from the goals than one that never crashed.
 */
public final class Tuner {
  /** Tuning starts at this seed, far from those that results are reported on. */
  public static final long FIRST_SEED = 1_000_000;

  private static final double[] GAMMAS_PER_S = {20, 10, 40, 5, 2, 1, 0.5};
  private static final double[] MARGINS = {
    0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.16, 0.12, 0.08, 0.04, 0
  };
  private static final double[] FLOOR_SHARES = {1, 0.75, 0.5, 0.25, 0};
  private static final int BATCH = 20;
  private static final Comparator<Candidate> BEST_FIRST =
      Comparator.comparingInt((Candidate candidate) -> candidate.tally().crashes())
          .thenComparingDouble(candidate -> candidate.tally().meanGoalDistanceM());

  /** Settings, as {@code --set} takes them, and how they flew. */
  public record Candidate(List<String> overrides, Tally tally) {}

  private Tuner() {}

  /**
   * The candidates that were flown to the end, best first. Each flies every one of {@code values},
   * which must cover all rates.
   */
  public static List<Candidate> search(
      CanyonStudy study, List<ValueFunction> values, Trials trials) {
    String task = "tuning " + study.method().label();
    List<List<String>> grid = grid(study);
    List<Candidate> finished = new ArrayList<>();
    for (int i = 0; i < grid.size(); i++) {
      trials.progress().report(task, (double) i / grid.size());
      List<String> overrides = grid.get(i);
      Site site = new Site(study.site().settings().with(overrides));
      CanyonStudy variant =
          new CanyonStudy(site, study.method(), study.windShape(), study.hostile());
      flyUnlessBeaten(variant, values, trials, finished)
          .ifPresent(tally -> finished.add(new Candidate(overrides, tally)));
      finished.sort(BEST_FIRST);
    }
    trials.progress().report(task, 1);
    return finished;
  }

  private static Optional<Tally> flyUnlessBeaten(
      CanyonStudy study, List<ValueFunction> values, Trials trials, List<Candidate> finished) {
    List<FlightOutcome> outcomes = new ArrayList<>();
    for (int done = 0; done < trials.count(); done += BATCH) {
      int count = Math.min(BATCH, trials.count() - done);
      for (ValueFunction function : values) {
        Tally batch =
            study.run(function, new Trials(trials.firstSeed() + done, count, Progress.SILENT));
        batch.outcomes().forEach(outcome -> outcomes.add(outcome.withoutTrail()));
      }
      if (!finished.isEmpty() && beats(finished.get(0).tally(), new Tally(outcomes))) {
        return Optional.empty();
      }
    }
    return Optional.of(new Tally(outcomes));
  }

  private static boolean beats(Tally best, Tally partial) {
    double leastPlausibleM = partial.meanGoalDistanceM() - 1.5 * partial.goalDistanceHalfWidthM();
    return partial.crashes() > best.crashes()
        || (best.crashes() == 0 && leastPlausibleM > best.meanGoalDistanceM());
  }

  private static List<List<String>> grid(CanyonStudy study) {
    String table = study.method().label();
    Problem problem = study.site().problem();
    double[] floors =
        DoubleStream.of(FLOOR_SHARES)
            .map(share -> Math.max(problem.leastRate(), share * problem.windRateMax()))
            .distinct()
            .limit(study.method().followsRate() ? FLOOR_SHARES.length : 1)
            .toArray();
    List<List<String>> grid = new ArrayList<>();
    for (double floor : floors) {
      for (double margin : MARGINS) {
        for (double gamma : GAMMAS_PER_S) {
          List<String> overrides =
              List.of(
                  table + ".gamma_per_s=" + gamma,
                  table + ".margin=" + margin,
                  table + ".rate_floor=" + floor);
          grid.add(overrides.subList(0, study.method().followsRate() ? 3 : 2));
        }
      }
    }
    return grid;
  }
}
