package space2time.synthesis.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import space2time.estimator.StateEstimator;
import space2time.filter.config.Key;
import space2time.filter.site.Config;

/**
 * A recording's fitted settings, and the estimates that follow from them.
 *
 * <p>The estimator runs twice: with the site's settings, which gives the velocities and tells the
 * fit when the drone flew, and with the fitted ones, which gives the wind.
 */
public final class Analysis {
  private static final double UNLIKELY_WIND_MPS2 = 1.5;

  private final Recording recording;
  private final Estimates asConfigured;
  private final Estimates asFitted;
  private final Proposal proposal;
  private final List<String> notes;

  /** The wind's axes, in the order of the output. A plane has no y. */
  private final List<String> axes;

  /** Analyses a recording; without {@code fit}, the site's settings stand. */
  public Analysis(
      Recording recording,
      Config config,
      Function<Config, StateEstimator> estimators,
      boolean fit) {
    this.recording = recording;
    asConfigured = new Estimates(recording, config, estimators);
    axes = config.isRoom() ? List.of("x", "y", "z") : List.of("x", "z");
    proposal = new Proposal(config);
    notes = proposal.notes;
    notes.addAll(recording.notes);
    if (asConfigured.refusedPoses() > 0) {
      notes.add(asConfigured.refusedPoses() + " poses jumped or flipped, and were left out.");
    }
    if (fit) {
      new ModelFit(recording, asConfigured, config, proposal).fit();
      asFitted = new Estimates(recording, proposal.applied(), estimators);
    } else {

      asFitted = asConfigured;
    }
    noteWhatIsNotPhysical(proposal.applied());
  }

  private void noteWhatIsNotPhysical(Config config) {
    double sideways = percentile95(asFitted.airborneSizes(asFitted.wind, 0));
    double vertical = percentile95(asFitted.airborneSizes(asFitted.wind, 2));
    if (recording.neverMoves()) {
      notes.add("The drone is not airborne: it never moves.");
    } else if (Double.isNaN(sideways)) {
      notes.add(
          "The drone is not airborne: it stays near the floor, or its motors are off. If it flew, check which axis is up (--y-up, --z-up).");
    }
    if (sideways > UNLIKELY_WIND_MPS2) {
      notes.add(
          String.format(
              Locale.ROOT,
              "A wind of %.1f m/s2 is not likely indoors, so do not use these results. Likely causes: the body was carried or is not the drone (--body),"
                  + " another axis is up (--y-up, --z-up), lengths or angles have another unit (--unit, --columns), or the time stamps are uneven.",
              sideways));
    }
    if (config.isRoom() && vertical > config.room().problem().windMax(2)) {
      proposal.note(
          "The vertical wind, model error included, reached %.2f m/s2, above the bound of %.2f.",
          vertical, config.room().problem().windMax(2));
    }
    if (vertical > UNLIKELY_WIND_MPS2) {
      notes.add(
          String.format(
              Locale.ROOT,
              "A vertical wind of %.1f m/s2 is not likely indoors. Likely causes: thrust is not on the scale of 65535, flight.hover_thrust is far off,"
                  + " or the drone stood on something with its motors running.",
              vertical));
    }
  }

  /** The fitted settings as tables for a site's file, below comments that sum up the flight. */
  public String toToml() {
    ObjectNode json = toJson();
    StringBuilder toml = new StringBuilder();
    toml.append(
        String.format(
            Locale.ROOT,
            "# %d rows over %.1f s, %.0f%% of them airborne.\n",
            recording.rows.size(),
            json.get("duration_s").asDouble(),
            100 * json.get("airborne_rows").asDouble() / recording.rows.size()));
    for (String axis : json.get("airborne_rows").asInt() > 0 ? axes : List.<String>of()) {
      toml.append(
          String.format(
              Locale.ROOT,
              "# 95th percentiles along %s: wind %.2f m/s2, its rate %.2f m/s3.\n",
              axis,
              json.get("d" + axis + "_p95").asDouble(),
              json.get("rate_" + axis + "_p95").asDouble()));
    }
    notes.forEach(note -> toml.append("# ").append(note).append('\n'));
    return toml + proposal.toToml();
  }

  /** The same as JSON. Percentiles are over the airborne rows, and NaN if there are none. */
  public ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("rows", recording.rows.size());
    json.put(
        "duration_s",
        recording.rows.get(recording.rows.size() - 1).timeS() - recording.rows.get(0).timeS());
    json.put("airborne_rows", asFitted.airborneSizes(asFitted.wind, 0).length);
    for (String axis : axes) {
      int i = "xyz".indexOf(axis);
      json.put("d" + axis + "_p95", percentile95(asFitted.airborneSizes(asFitted.wind, i)));
      json.put("rate_" + axis + "_p95", percentile95(asFitted.airborneSizes(asFitted.rate, i)));
    }
    proposal.writeTo(json.putObject("fitted"));
    notes.forEach(json.putArray("notes")::add);
    return json;
  }

  /** Writes a row for each of the recording's. */
  public void writeCsv(OutputStream out) throws IOException {
    out.write(
        ("t,vx,vy,vz,d" + String.join(",d", axes) + ",rate_" + String.join(",rate_", axes) + "\n")
            .getBytes(UTF_8));
    for (int i = 0; i < recording.rows.size(); i++) {
      StringBuilder line = new StringBuilder(Key.toToml(recording.rows.get(i).writtenS()));
      for (double[] group :
          List.of(asConfigured.velocity[i], onAxes(asFitted.wind[i]), onAxes(asFitted.rate[i]))) {
        for (double value : group) {
          line.append(',').append(BigDecimal.valueOf(Math.round(value * 1e6), 6).toPlainString());
        }
      }
      out.write(line.append('\n').toString().getBytes(UTF_8));
    }
  }

  private double[] onAxes(double[] vector) {
    return axes.stream().mapToDouble(axis -> vector["xyz".indexOf(axis)]).toArray();
  }

  private static double percentile95(double[] sorted) {
    return sorted.length == 0 ? Double.NaN : sorted[(int) Math.ceil(0.95 * sorted.length) - 1];
  }
}
