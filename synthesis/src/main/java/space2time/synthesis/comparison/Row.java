package space2time.synthesis.comparison;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import space2time.filter.Method;
import space2time.filter.Site;
import space2time.filter.Tuning;
import space2time.filter.config.Key;
import space2time.filter.site.ValueSource;
import space2time.synthesis.study.Tally;

/**
 * A set of flights, and what they were flown with.
 *
 * @param verifiedMargin that of the value function
 * @param wind the wind's name
 * @param hostile whether the pilot tried to crash
 */
record Row(
    Contender contender,
    Site site,
    double verifiedMargin,
    String wind,
    boolean hostile,
    Tally tally) {
  Tuning tuning() {
    return site.tuning(contender.method());
  }

  /** The margin that the filter held. */
  double margin() {
    return Math.max(tuning().margin(), verifiedMargin);
  }

  ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    ValueSource values = contender.values();
    json.put("site", site.name());
    json.put("method", contender.method().label());
    json.put("values", values == null ? "none" : Key.label(values));
    json.put("variant", contender.variant());
    json.put("wind", wind);
    json.put("hostile", hostile);
    if (contender.method() != Method.NONE) {
      json.put("history", site.history());
      json.put("gamma_per_s", tuning().gammaPerS());
      json.put("margin", margin());
      json.put("guard", tuning().guard());
    }
    if (contender.method().followsRate()) {
      json.put("rate_floor", tuning().rateFloor());
    }
    return json.setAll(figures(tally));
  }

  static ObjectNode figures(Tally tally) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("flights", tally.flights());
    json.put("crashes", tally.crashes());
    json.putArray("crash_rate_interval").add(tally.crashRateLow()).add(tally.crashRateHigh());
    double distanceM = tally.meanGoalDistanceM();
    json.put("mean_goal_distance_m", distanceM);
    json.putArray("goal_distance_interval_m")
        .add(distanceM - tally.goalDistanceHalfWidthM())
        .add(distanceM + tally.goalDistanceHalfWidthM());
    json.put("mean_length", tally.meanLength());
    json.put("least_clearance", tally.leastClearance());
    json.put("broken_samples", tally.brokenSamples());
    return json;
  }
}
