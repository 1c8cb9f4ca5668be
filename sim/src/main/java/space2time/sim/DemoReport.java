package space2time.sim;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import space2time.filter.Method;
import space2time.filter.network.Backend;
import space2time.flight.Check;
import space2time.flight.Failsafe;
import space2time.flight.TickField;

/** What {@code demo} prints: one flight, or the sum of several in the order of their seeds. */
public record DemoReport(long firstSeed, List<FlightSummary> flights, @Nullable Path journal) {
  private static final int SHOWN_SEEDS = 10;

  public boolean wasRefused() {
    return !total().refusals().isEmpty();
  }

  public boolean wentWell() {
    return failedSeeds().isEmpty();
  }

  public ObjectNode toJson(Method method, Backend backend) {
    ObjectNode json =
        JsonNodeFactory.instance.objectNode().put("method", method.label()).put("seed", firstSeed);
    json.put("flights", flights.size())
        .put("ticks", total().ticks())
        .put("collisions", total().collisions());
    json.put("min_clearance_m", total().minClearanceM())
        .put("mean_goal_distance_m", total().meanGoalDistanceM());
    json.put("goals", total().goals())
        .put("goals_reached", total().goalsReached())
        .put("mean_flown_m", total().flownM());
    json.put("near_misses", total().nearMisses()).put("flights_reaching_all_goals", arrivals());
    json.put("interventions", total().interventions()).put("landed", landings() == flights.size());
    json.put("backend", backend.label())
        .put("journal", journal == null ? null : journal.toString());
    total().failsafes().stream().map(TickField::label).forEach(json.putArray("failsafes")::add);
    total().refusals().stream().map(TickField::label).forEach(json.putArray("refused")::add);
    failedSeeds().forEach(json.putArray("failed_seeds")::add);
    return json;
  }

  public String toText(Method method, Backend backend) {
    StringBuilder text = new StringBuilder();
    for (Check check : total().refusals()) {
      row(text, "Take-off refused", "%s: %s", check.cause(), check.fix());
    }
    row(text, "Method", "%s, on %s", method.label(), backend.label());
    row(text, "Landed", "%d of %d, from seed %d", landings(), flights.size(), firstSeed);
    row(text, "Collisions", "%d", total().collisions());
    if (total().nearMisses() > 0) {
      row(text, "Too near each other", "%d times", total().nearMisses());
    }
    row(text, "Least clearance", "%.2f m", total().minClearanceM());
    if (Double.isFinite(total().meanGoalDistanceM())) {
      row(text, "Mean goal distance", "%.2f m", total().meanGoalDistanceM());
      row(text, "Goals reached", "%d of %d, to 0.10 m", total().goalsReached(), total().goals());
    }
    row(text, "Interventions", "%d of %d ticks", total().interventions(), total().ticks());
    for (Failsafe failsafe : total().failsafes()) {
      row(text, "Failsafe", "%s: %s", TickField.label(failsafe), failsafe.cause());
    }
    List<Long> failed = failedSeeds();
    if (flights.size() > 1 && !failed.isEmpty()) {
      row(
          text,
          "Failed flights",
          "%d, first on seeds %s",
          failed.size(),
          failed.subList(0, Math.min(SHOWN_SEEDS, failed.size())));
    }
    if (journal != null) {
      row(text, "Journal", "%s", journal);
    }
    return text.toString();
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static void row(StringBuilder text, String name, String format, Object... values) {
    text.append(String.format("%-20s", name))
        .append(String.format(Locale.ROOT, format, values))
        .append('\n');
  }

  private FlightSummary total() {
    return FlightSummary.sum(flights);
  }

  private long landings() {
    return flights.stream().filter(FlightSummary::landed).count();
  }

  private long arrivals() {
    return flights.stream()
        .filter(flight -> flight.goals() > 0 && flight.goalsReached() == flight.goals())
        .count();
  }

  private List<Long> failedSeeds() {
    return IntStream.range(0, flights.size())
        .filter(
            i ->
                flights.get(i).collisions() + flights.get(i).nearMisses() > 0
                    || !flights.get(i).landed())
        .mapToObj(i -> firstSeed + i)
        .toList();
  }
}
