package space2time.synthesis.comparison;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import space2time.filter.Method;
import space2time.filter.ValueFiles;
import space2time.filter.config.Key;
import space2time.filter.room.RoomFilter;
import space2time.filter.room.RoomSite;
import space2time.filter.room.RoomValues;
import space2time.filter.scenario.Trials;
import space2time.filter.site.Config;
import space2time.filter.site.ValueSource;
import space2time.synthesis.room.BufferedSwarm;
import space2time.synthesis.room.RoomFlight;
import space2time.synthesis.room.RoomWind;

/**
 * Flies hostile pilots on model drones in a room, with a noisy state and a wind estimate that is
 * 0.3 s late. One table sets methods against winds; the other shows what the measured rate and H
 * buy.
 */
public final class RoomStudy {
  private static final double FLIGHT_S = 30;
  private static final double START_SPARE_M = 0.25;
  private static final List<Integer> HISTORIES = List.of(1, 5, 25, 50);

  private final Config config;
  private final ValueSource source;
  private final Trials trials;
  private final double spareM;
  private final ObjectNode json = JsonNodeFactory.instance.objectNode();
  private final StringBuilder markdown = new StringBuilder();

  /**
   * Flies the parts for one method, or for all if that is null. A room's methods and winds are one
   * table.
   */
  public RoomStudy(
      Config config, @Nullable Method method, ValueSource source, Set<Part> parts, Trials trials) {
    this.config = config;
    this.source = source;
    this.trials = trials;
    spareM = Math.max(START_SPARE_M, leastWidthM(config.room()) / 2);
    json.put("site", config.name())
        .put("flights", trials.count())
        .put("seed", trials.firstSeed())
        .put("values", Key.label(source));
    markdown.append(
        String.format(
            Locale.ROOT,
            "Site %s. Crashes in %d flights of %.0f s by a hostile pilot, and the mean distance flown.%n%n",
            config.name(),
            trials.count(),
            FLIGHT_S));
    if (parts.contains(Part.METHODS) || parts.contains(Part.WINDS)) {
      flyMethods(
          method == null
              ? List.of(Method.NONE, Method.NAIVE, Method.WORST_CASE, Method.ADAPTIVE)
              : List.of(method));
    }
    if (parts.contains(Part.HISTORY)) {
      flyHistories(Objects.requireNonNullElse(method, Method.ADAPTIVE));
    }
  }

  private void flyMethods(List<Method> methods) {
    Table table = table("Method", List.of(RoomWind.values()));
    ArrayNode rows = json.putArray("methods");
    for (Method method : methods) {
      table.add(flyRow(method.label(), config, method, List.of(RoomWind.values()), rows));
    }
    markdown.append(table).append('\n');
  }

  private void flyHistories(Method method) {
    List<RoomWind> winds = List.of(RoomWind.LULL, RoomWind.FAST_SQUALLS);
    Table table = table("Rate of " + method.label(), winds);
    ArrayNode rows = json.putArray("history");
    Config floorOnly =
        config.with(
            List.of(
                "bounds.wind_rate_max=" + Key.toToml(config.room().tuning(method).rateFloor())));
    table.add(flyRow("the floor alone", floorOnly, method, winds, rows));
    for (int history : HISTORIES) {
      table.add(
          flyRow(
              "measured, H = " + history,
              config.with(List.of("filter.history=" + history)),
              method,
              winds,
              rows));
    }
    markdown.append(table);
  }

  private static Table table(String first, List<RoomWind> winds) {
    return new Table(Stream.concat(Stream.of(first), winds.stream().map(Key::label)).toList());
  }

  private List<String> flyRow(
      String label, Config own, Method method, List<RoomWind> winds, ArrayNode rows) {
    List<String> cells = new ArrayList<>(List.of(label));
    RoomSite site = own.room();
    try (RoomValues values =
        own.with(List.of("filter.backend=simd")).openRoomValues(method, source)) {
      for (RoomWind wind : winds) {
        List<double[]> flights =
            trials.run(
                label + " in " + Key.label(wind),
                values,
                (fork, seed) -> {
                  RoomFlight flight =
                      new RoomFlight(
                          site,
                          new BufferedSwarm(site, method, fork, 1),
                          true,
                          new SplittableRandom(seed).split());
                  flight.addHostile(wind, spareM);
                  flight.fly(FLIGHT_S);
                  return new double[] {flight.leastClearanceM(), flight.flownM()};
                });
        long crashes = flights.stream().filter(flight -> flight[0] <= 0).count();
        double flownM = flights.stream().mapToDouble(flight -> flight[1]).average().orElseThrow();
        rows.addObject()
            .put("row", label)
            .put("method", method.label())
            .put("wind", Key.label(wind))
            .put("crashes", crashes)
            .put("mean_flown_m", flownM)
            .put(
                "min_clearance_m",
                flights.stream().mapToDouble(flight -> flight[0]).min().orElseThrow());
        cells.add(String.format(Locale.ROOT, "%d, %.1f m", crashes, flownM));
      }
    }
    return cells;
  }

  /** Every method starts from the same places: those where the worst case can be held. */
  private double leastWidthM(RoomSite site) {
    return new RoomFilter(
            site, Method.WORST_CASE, config.loader().roomSolver().apply(site.problem()))
        .leastWidthM(0);
  }

  public ObjectNode toJson() {
    return json;
  }

  public String toMarkdown() {
    return markdown.toString();
  }

  /** Writes both forms into a directory. */
  public void writeTo(Path directory) {
    ValueFiles.replace(
        directory.resolve("study.md"),
        out -> out.write(toMarkdown().getBytes(StandardCharsets.UTF_8)));
    ValueFiles.replace(
        directory.resolve("study.json"),
        out -> out.write(json.toPrettyString().getBytes(StandardCharsets.UTF_8)));
  }
}
