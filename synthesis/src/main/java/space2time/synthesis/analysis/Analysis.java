package space2time.synthesis.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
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
  private final Recording recording;
  private final Estimates asConfigured;
  private final Estimates asFitted;
  private final Map<Key<Double>, Double> fitted;
  private final List<String> notes;

  /** Analyses a recording; without {@code fit}, the site's settings stand. */
  public Analysis(
      Recording recording,
      Config config,
      Function<Config, StateEstimator> estimators,
      boolean fit) {
    this.recording = recording;
    asConfigured = new Estimates(recording, config, estimators);
    notes = new ArrayList<>(recording.notes);
    if (asConfigured.refusedPoses() > 0) {
      notes.add(asConfigured.refusedPoses() + " poses jumped or flipped, and were left out.");
    }
    if (fit) {
      ModelFit model = new ModelFit(recording, asConfigured, config);
      fitted = model.values;
      notes.addAll(model.notes);
      List<String> overrides = new ArrayList<>();
      fitted.forEach((key, value) -> overrides.add(key.name() + "=" + Key.toToml(value)));
      asFitted = new Estimates(recording, config.with(overrides), estimators);
    } else {
      fitted = Map.of();
      asFitted = asConfigured;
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
    for (String axis :
        json.get("airborne_rows").asInt() > 0 ? List.of("x", "z") : List.<String>of()) {
      toml.append(
          String.format(
              Locale.ROOT,
              "# 95th percentiles along %s: wind %.2f m/s2, its rate %.2f m/s3.\n",
              axis,
              json.get("d" + axis + "_p95").asDouble(),
              json.get("rate_" + axis + "_p95").asDouble()));
    }
    notes.forEach(note -> toml.append("# ").append(note).append('\n'));
    tables()
        .forEach(
            (table, keys) -> {
              toml.append("\n[").append(table).append("]\n");
              keys.forEach((key, value) -> toml.append(key + " = " + Key.toToml(value) + "\n"));
            });
    return toml.toString();
  }

  /** The same as JSON. Percentiles are over the airborne rows, and NaN if there are none. */
  public ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("rows", recording.rows.size());
    json.put(
        "duration_s",
        recording.rows.get(recording.rows.size() - 1).timeS() - recording.rows.get(0).timeS());
    json.put("airborne_rows", asFitted.airborneSizes(asFitted.wind, 0).length);
    for (int i = 0; i < 2; i++) {
      String axis = i == 0 ? "x" : "z";
      json.put("d" + axis + "_p95", percentile95(asFitted.airborneSizes(asFitted.wind, i)));
      json.put("rate_" + axis + "_p95", percentile95(asFitted.airborneSizes(asFitted.rate, i)));
    }
    ObjectNode tables = json.putObject("fitted");
    tables().forEach((table, keys) -> keys.forEach(tables.putObject(table)::put));
    notes.forEach(json.putArray("notes")::add);
    return json;
  }

  /** Writes a row for each of the recording's. */
  public void writeCsv(OutputStream out) throws IOException {
    out.write("t,vx,vy,vz,dx,dz,rate_x,rate_z\n".getBytes(UTF_8));
    for (int i = 0; i < recording.rows.size(); i++) {
      StringBuilder line = new StringBuilder(Key.toToml(recording.rows.get(i).writtenS()));
      for (double[] group : List.of(asConfigured.velocity[i], asFitted.wind[i], asFitted.rate[i])) {
        for (double value : group) {
          line.append(',').append(BigDecimal.valueOf(Math.round(value * 1e6), 6).toPlainString());
        }
      }
      out.write(line.append('\n').toString().getBytes(UTF_8));
    }
  }

  private Map<String, Map<String, Double>> tables() {
    Map<String, Map<String, Double>> tables = new TreeMap<>();
    fitted.forEach(
        (key, value) -> {
          String[] path = key.name().split("\\.", 2);
          tables.computeIfAbsent(path[0], table -> new TreeMap<>()).put(path[1], value);
        });
    return tables;
  }

  private static double percentile95(double[] sorted) {
    return sorted.length == 0 ? Double.NaN : sorted[(int) Math.ceil(0.95 * sorted.length) - 1];
  }
}
