package space2time.sim;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import space2time.flight.TickField;

/** What {@code faults} prints: a row for each kind of fault, and each broken invariant. */
public final class FaultsReport {
  private static final int SHOWN_FAILURES = 20;

  private final ObjectNode json = JsonNodeFactory.instance.objectNode();
  private final StringBuilder text = new StringBuilder();
  private final int broken;

  public FaultsReport(long firstSeed, List<FaultOutcome> outcomes) {
    broken = outcomes.stream().mapToInt(outcome -> outcome.broken().size()).sum();
    json.put("flights", outcomes.size()).put("broken_invariants", broken).put("seed", firstSeed);
    tabulate(outcomes);
    listFailures(outcomes);
    text.append("%d flights, %d broken invariants.".formatted(outcomes.size(), broken));
  }

  /** Whether every invariant held. */
  public boolean passed() {
    return broken == 0;
  }

  public ObjectNode toJson() {
    return json;
  }

  public String toText() {
    return text.toString();
  }

  private void tabulate(List<FaultOutcome> outcomes) {
    ArrayNode rows = json.putArray("faults");
    text.append("fault              within limits  flights  collided  landed  slowest response\n");
    for (Fault fault : Fault.values()) {
      List<FaultOutcome> own = outcomes.stream().filter(each -> each.fault() == fault).toList();
      if (own.isEmpty()) {
        continue;
      }
      long collided = own.stream().filter(each -> each.flight().collisions() > 0).count();
      long landed = own.stream().filter(each -> each.flight().landed()).count();
      double slowestS =
          own.stream()
              .mapToDouble(FaultOutcome::responseS)
              .filter(Double::isFinite)
              .max()
              .orElse(Double.NaN);
      rows.addObject()
          .put("fault", TickField.label(fault))
          .put("within_limits", fault.isWithinLimits())
          .put("flights", own.size())
          .put("collided", collided)
          .put("landed", landed)
          .put("slowest_response_s", slowestS);
      text.append(
          String.format(
              Locale.ROOT,
              "%-18s %-13s %8d %9d %7d %17s\n",
              TickField.label(fault),
              fault.isWithinLimits() ? "yes" : "no",
              own.size(),
              collided,
              landed,
              Double.isNaN(slowestS) ? "-" : String.format(Locale.ROOT, "%.2f s", slowestS)));
    }
  }

  private void listFailures(List<FaultOutcome> outcomes) {
    ArrayNode failures = json.putArray("failures");
    for (FaultOutcome outcome : outcomes) {
      for (String invariant : outcome.broken()) {
        String fault = TickField.label(outcome.fault());
        failures
            .addObject()
            .put("seed", outcome.seed())
            .put("fault", fault)
            .put("broken", invariant);
        if (failures.size() <= SHOWN_FAILURES) {
          text.append("Seed %d, %s: %s\n".formatted(outcome.seed(), fault, invariant));
        }
      }
    }
  }
}
