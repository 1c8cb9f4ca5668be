package space2time.synthesis.study;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import space2time.filter.ValueFunction;
import space2time.filter.scenario.Trials;
import space2time.synthesis.Binomial;

/** The statistics of a set of flights. Intervals are two-sided, at 95%. */
public record Tally(List<FlightOutcome> outcomes) {
  private static final double TAIL = 0.025;
  private static final double NORMAL_QUANTILE = 1.96;

  /** Flies a flight for each seed. Only as many as a picture shows keep their trails. */
  public static Tally of(
      String task,
      ValueFunction values,
      Trials trials,
      BiFunction<ValueFunction, Long, FlightOutcome> flight) {
    return new Tally(
        trials.run(
            task,
            values,
            (own, seed) -> {
              FlightOutcome outcome = flight.apply(own, seed);
              return seed - trials.firstSeed() < TrajectoryPicture.FLIGHTS
                  ? outcome
                  : outcome.withoutTrail();
            }));
  }

  public int flights() {
    return outcomes.size();
  }

  public int crashes() {
    return (int) outcomes.stream().filter(FlightOutcome::crashed).count();
  }

  /** The lower end of the Clopper-Pearson interval on the chance of a crash. */
  public double crashRateLow() {
    return 1 - Binomial.upperBound(flights() - crashes(), flights(), TAIL);
  }

  /** The upper end of that interval. */
  public double crashRateHigh() {
    return Binomial.upperBound(crashes(), flights(), TAIL);
  }

  public double meanGoalDistanceM() {
    return mean(FlightOutcome::goalDistanceM);
  }

  /** Half the width of the normal interval on the mean goal distance. */
  public double goalDistanceHalfWidthM() {
    double mean = meanGoalDistanceM();
    double variance = mean(outcome -> Math.pow(outcome.goalDistanceM() - mean, 2));
    return NORMAL_QUANTILE * Math.sqrt(variance / Math.max(1, flights() - 1));
  }

  public double meanLength() {
    return mean(FlightOutcome::steps);
  }

  public double leastClearance() {
    return outcomes.stream().mapToDouble(FlightOutcome::leastClearance).min().orElse(Double.NaN);
  }

  /** Wind samples above the assumed bound or rate, in all flights. */
  public long brokenSamples() {
    return outcomes.stream().mapToLong(FlightOutcome::brokenSamples).sum();
  }

  private double mean(ToDoubleFunction<FlightOutcome> measure) {
    return outcomes.stream().mapToDouble(measure).average().orElse(Double.NaN);
  }
}
