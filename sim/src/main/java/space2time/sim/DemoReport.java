package space2time.sim;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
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
    return !refusals().isEmpty();
  }

  public boolean wentWell() {
    return failedSeeds().isEmpty();
  }

  public ObjectNode toJson(Method method, Backend backend) {
    ObjectNode json =
        JsonNodeFactory.instance.objectNode().put("method", method.label()).put("seed", firstSeed);
    json.put("flights", flights.size()).put("ticks", ticks()).put("collisions", collisions());
    json.put("min_clearance_m", minClearanceM()).put("mean_goal_distance_m", meanGoalDistanceM());
    json.put("goals", goals())
        .put("goals_reached", goalsReached())
        .put(
            "mean_flown_m",
            flights.stream().mapToDouble(FlightSummary::flownM).average().orElseThrow());
    json.put("interventions", interventions()).put("landed", landings() == flights.size());
    json.put("backend", backend.label())
        .put("journal", journal == null ? null : journal.toString());
    failsafes().stream().map(TickField::label).forEach(json.putArray("failsafes")::add);
    refusals().stream().map(TickField::label).forEach(json.putArray("refused")::add);
    failedSeeds().forEach(json.putArray("failed_seeds")::add);
    return json;
  }

  public String toText(Method method, Backend backend) {
    StringBuilder text = new StringBuilder();
    for (Check check : refusals()) {
      row(text, "Take-off refused", "%s: %s", check.cause(), check.fix());
    }
    row(text, "Method", "%s, on %s", method.label(), backend.label());
    row(text, "Landed", "%d of %d, from seed %d", landings(), flights.size(), firstSeed);
    row(text, "Collisions", "%d", collisions());
    row(text, "Least clearance", "%.2f m", minClearanceM());
    if (Double.isFinite(meanGoalDistanceM())) {
      row(text, "Mean goal distance", "%.2f m", meanGoalDistanceM());
      row(text, "Goals reached", "%d of %d, to 0.10 m", goalsReached(), goals());
    }
    row(text, "Interventions", "%d of %d ticks", interventions(), ticks());
    for (Failsafe failsafe : failsafes()) {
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

  private int goals() {
    return flights.stream().mapToInt(FlightSummary::goals).sum();
  }

  private int goalsReached() {
    return flights.stream().mapToInt(FlightSummary::goalsReached).sum();
  }

  private long ticks() {
    return flights.stream().mapToLong(FlightSummary::ticks).sum();
  }

  private int collisions() {
    return flights.stream().mapToInt(FlightSummary::collisions).sum();
  }

  private long interventions() {
    return flights.stream().mapToLong(FlightSummary::interventions).sum();
  }

  private long landings() {
    return flights.stream().filter(FlightSummary::landed).count();
  }

  private double minClearanceM() {
    return flights.stream().mapToDouble(FlightSummary::minClearanceM).min().orElseThrow();
  }

  private double meanGoalDistanceM() {
    return flights.stream()
        .mapToDouble(FlightSummary::meanGoalDistanceM)
        .filter(Double::isFinite)
        .average()
        .orElse(Double.NaN);
  }

  private List<Long> failedSeeds() {
    return IntStream.range(0, flights.size())
        .filter(i -> flights.get(i).collisions() > 0 || !flights.get(i).landed())
        .mapToObj(i -> firstSeed + i)
        .toList();
  }

  private List<Failsafe> failsafes() {
    return union(FlightSummary::failsafes);
  }

  private List<Check> refusals() {
    return union(FlightSummary::refusals);
  }

  private <E extends Enum<E>> List<E> union(Function<FlightSummary, List<E>> part) {
    return flights.stream()
        .flatMap(flight -> part.apply(flight).stream())
        .distinct()
        .sorted()
        .toList();
  }
}
