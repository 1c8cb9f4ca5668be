package space2time.sim;

import java.util.List;
import space2time.flight.Check;
import space2time.flight.Failsafe;

/**
 * How an emulated flight went. Distances and speeds are the emulator's truth, not estimates.
 *
 * @param ticks from the take-off request to the first idle tick
 * @param collisions entries into an obstacle, wall or ceiling, touches of the floor while the
 *     filter was in charge, hard landings, and landings on top of an obstacle
 * @param minClearanceM the least distance to any of those; the floor counts only under the filter
 * @param meanGoalDistanceM the closest approach to each goal of the mission, averaged
 * @param goalsReached how many of the goals it came within 0.10 m of
 * @param flownM the length of its path while a pilot had it
 * @param brokenSamples wind samples above the assumed bound, and those above the assumed rate
 * @param landed whether the drone took off and was set down gently
 * @param failsafes all that were active at any tick
 * @param refusals the checks that refused the take-off
 * @param nearMisses how often it came nearer to another drone than the stated distances
 */
public record FlightSummary(
    long ticks,
    int collisions,
    double minClearanceM,
    double meanGoalDistanceM,
    int goals,
    int goalsReached,
    double flownM,
    long interventions,
    long brokenSamples,
    boolean landed,
    List<Failsafe> failsafes,
    List<Check> refusals,
    int nearMisses) {
  /** Several drones' flights, or several flights, as one. */
  static FlightSummary sum(List<FlightSummary> all) {
    return new FlightSummary(
        all.stream().mapToLong(FlightSummary::ticks).sum(),
        all.stream().mapToInt(FlightSummary::collisions).sum(),
        all.stream().mapToDouble(FlightSummary::minClearanceM).min().orElseThrow(),
        all.stream()
            .mapToDouble(FlightSummary::meanGoalDistanceM)
            .filter(Double::isFinite)
            .average()
            .orElse(Double.NaN),
        all.stream().mapToInt(FlightSummary::goals).sum(),
        all.stream().mapToInt(FlightSummary::goalsReached).sum(),
        all.stream().mapToDouble(FlightSummary::flownM).average().orElseThrow(),
        all.stream().mapToLong(FlightSummary::interventions).sum(),
        all.stream().mapToLong(FlightSummary::brokenSamples).sum(),
        all.stream().allMatch(FlightSummary::landed),
        all.stream().flatMap(each -> each.failsafes().stream()).distinct().sorted().toList(),
        all.stream().flatMap(each -> each.refusals().stream()).distinct().sorted().toList(),
        all.stream().mapToInt(FlightSummary::nearMisses).sum());
  }
}
