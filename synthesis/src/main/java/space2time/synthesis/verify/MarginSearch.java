package space2time.synthesis.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import space2time.filter.Method;
import space2time.filter.Problem;
import space2time.filter.SafetyValues;
import space2time.filter.Site;
import space2time.filter.ValueFunction;
import space2time.filter.ValueSample;
import space2time.filter.WindOutlook;
import space2time.filter.scenario.Trials;
import space2time.synthesis.Binomial;
import space2time.synthesis.BufferedFilter;
import space2time.synthesis.StateSampler;
import space2time.synthesis.study.ModelFlight;

/**
 * Climbs a fixed ladder of margins until the site's filter survives every flight against an {@link
 * Adversary}, from states where V is at least that margin.
 *
 * <p>Each rung has fresh seeds and an equal share of the risk of being wrong, so the bound on the
 * crash probability holds for whichever rung the search ends on.
 *
 * @param failed the margins tried at which a flight crashed
 * @param margin the first margin without a crash, or NaN if there is none
 * @param crashBound with {@link #CONFIDENCE}, one such flight crashes with at most this probability
 */
public record MarginSearch(List<Double> failed, double margin, int flights, double crashBound) {
  /** The confidence of {@link #crashBound}. */
  public static final double CONFIDENCE = 0.99;

  /** The length of each flight. */
  public static final double FLIGHT_S = 6;

  private static final int RUNGS = 25;
  private static final double RUNGS_PER_M = 50;
  private static final int MOST_DRAWS = 200_000;

  /** How one flight ended. */
  enum Outcome {
    SURVIVED,
    CRASHED,
    NO_SAFE_START
  }

  /**
   * Searches from {@code leastMargin} up.
   *
   * @param values a function that carries no verified margin yet
   */
  public static MarginSearch run(
      Site site, Method method, ValueFunction values, double leastMargin, Trials trials) {
    return climb(
        values,
        leastMargin,
        trials,
        margin -> {
          Site tried =
              new Site(site.settings().with(List.of(method.label() + ".margin=" + margin)));
          return (own, seed) -> fly(tried, method, own, seed);
        });
  }

  /** {@code flightAt} gives the flight, by seed, that tests a margin. */
  static <V extends SafetyValues> MarginSearch climb(
      V values,
      double leastMargin,
      Trials trials,
      DoubleFunction<BiFunction<V, Long, Outcome>> flightAt) {
    List<Double> failed = new ArrayList<>();
    int flights = trials.count();
    for (int rung = Math.max(1, (int) Math.ceil(leastMargin * RUNGS_PER_M));
        rung <= RUNGS;
        rung++) {
      double margin = rung / RUNGS_PER_M;
      Trials fresh =
          new Trials(trials.firstSeed() + ((long) rung << 32), flights, trials.progress());
      Outcome outcome = flyUntilFailure(margin, values, fresh, flightAt.apply(margin));
      if (outcome == Outcome.SURVIVED) {
        double bound = Binomial.upperBound(0, flights, (1 - CONFIDENCE) / RUNGS);
        return new MarginSearch(List.copyOf(failed), margin, flights, bound);
      }
      if (outcome == Outcome.NO_SAFE_START) {
        break;
      }
      failed.add(margin);
    }
    return new MarginSearch(List.copyOf(failed), Double.NaN, flights, 1);
  }

  /** The outcome in words; {@code settings} are those that were flown. */
  String describe(String settings) {
    return passed()
        ? String.format(
            Locale.ROOT,
            "Margin %.2f: no crash in %d flights of %.0f s against worst-case wind and a hostile"
                + " pilot (%s). With %.0f%% confidence, at most %.2f%% of such flights crash.",
            margin,
            flights,
            FLIGHT_S,
            settings,
            100 * CONFIDENCE,
            100 * crashBound)
        : "No margin is enough against worst-case wind and a hostile pilot ("
            + settings
            + "). Margins at which a flight crashed: "
            + (failed.isEmpty() ? "none could be tried" : failed)
            + ".";
  }

  /** Whether some margin was enough. */
  public boolean passed() {
    return !Double.isNaN(margin);
  }

  private static <V extends SafetyValues> Outcome flyUntilFailure(
      double margin, V values, Trials trials, BiFunction<V, Long, Outcome> flight) {
    AtomicBoolean lost = new AtomicBoolean();
    List<Outcome> outcomes =
        trials.run(
            "flying at a margin of " + margin,
            values,
            (own, seed) -> {
              Outcome outcome = lost.get() ? Outcome.SURVIVED : flight.apply(own, seed);
              lost.compareAndSet(false, outcome != Outcome.SURVIVED);
              return outcome;
            });
    return outcomes.stream().filter(o -> o != Outcome.SURVIVED).findAny().orElse(Outcome.SURVIVED);
  }

  private static Outcome fly(Site site, Method method, ValueFunction values, long seed) {
    Problem problem = site.problem();
    SplittableRandom random = new SplittableRandom(seed).split();
    Adversary adversary = new Adversary(site, method, values, FLIGHT_S, random);
    WindOutlook outlook = adversary.outlookAt(0);
    StateSampler sampler = new StateSampler(problem, random);
    double margin = site.tuning(method).margin();
    double[] start = new double[problem.dynamics().size()];
    ValueSample sample = new ValueSample(problem.dynamics());
    for (int draw = 0; draw < MOST_DRAWS; draw++) {
      sampler.reachable(start);
      if (problem.constraint(start) < margin) {
        continue;
      }
      outlook.evaluate(start, sample);
      if (sample.value >= margin) {
        ModelFlight flight =
            new ModelFlight(
                site, new BufferedFilter(site, method, values), adversary, adversary, start);
        while (flight.steps() < FLIGHT_S * site.controlHz() && !flight.crashed()) {
          flight.step();
        }
        return flight.crashed() ? Outcome.CRASHED : Outcome.SURVIVED;
      }
    }
    return Outcome.NO_SAFE_START;
  }
}
