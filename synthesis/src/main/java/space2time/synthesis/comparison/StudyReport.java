package space2time.synthesis.comparison;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import space2time.filter.Method;
import space2time.filter.ValueFiles;
import space2time.filter.config.Key;
import space2time.synthesis.study.Tally;
import space2time.synthesis.study.TrajectoryPicture;

/** A study's rows, as Markdown, JSON and pictures. */
public final class StudyReport {
  private final Study study;
  private final boolean single;
  private final Map<Part, List<Row>> rows = new EnumMap<>(Part.class);
  private final Set<String> notes = new LinkedHashSet<>();

  StudyReport(Study study, boolean single) {
    this.study = study;
    this.single = single;
  }

  void add(Part part, Row row) {
    rows.computeIfAbsent(part, unused -> new ArrayList<>()).add(row);
  }

  void note(String sentence) {
    notes.add(sentence);
  }

  /** A list of rows for each part. The study of one method also has its first row at the top. */
  public ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("site", study.config().site().name());
    json.put("seed", study.trials().firstSeed());
    json.put("flights", study.trials().count());
    if (single) {
      json.setAll(rows.values().iterator().next().get(0).toJson());
    }
    rows.forEach(
        (part, list) -> {
          if (!single || list.size() > 1) {
            json.putArray(Key.label(part) + "_table")
                .addAll(list.stream().map(Row::toJson).toList());
          }
        });
    notes.forEach(json.putArray("notes")::add);
    return json;
  }

  public String toMarkdown() {
    StringBuilder text = new StringBuilder();
    rows.forEach(
        (part, list) ->
            text.append(
                "## %s\n\n%d flights each, from seed %d. %s\n\n%s\n"
                    .formatted(
                        title(part),
                        list.get(0).tally().flights(),
                        study.trials().firstSeed(),
                        legend(part, list.get(0)),
                        table(part, list))));
    notes.forEach(note -> text.append(note).append('\n'));
    return text.toString();
  }

  /** Writes study.md, study.json, and pictures of what the methods table flew. */
  public void writeTo(Path directory) {
    write(directory.resolve("study.md"), toMarkdown());
    write(directory.resolve("study.json"), toJson().toPrettyString() + "\n");
    Map<String, Tally> tallies = new LinkedHashMap<>();
    Map<Method, Contender> toDraw = new EnumMap<>(Method.class);
    for (Row row : rows.getOrDefault(Part.METHODS, List.of())) {
      Contender contender = row.contender();
      if (contender.variant().isEmpty()) {
        tallies.put(contender.label(), row.tally());
        if (single || contender.method().followsRate()) {
          toDraw.putIfAbsent(contender.method(), contender);
        }
      }
    }
    if (!tallies.isEmpty()) {
      write(
          directory.resolve("trajectories.svg"),
          TrajectoryPicture.toSvg(study.config().site(), study.wind(), tallies));
    }
    toDraw.forEach(
        (method, contender) ->
            write(
                directory.resolve("safe-sets-" + method.label() + ".svg"),
                study.drawSafeSets(contender)));
  }

  private static void write(Path file, String text) {
    ValueFiles.replace(file, out -> out.write(text.getBytes(UTF_8)));
  }

  private static String title(Part part) {
    return switch (part) {
      case METHODS -> "Methods";
      case HISTORY -> "History length";
      case WINDS -> "Other winds and a hostile pilot";
      case DRONE -> "Emulated drone";
    };
  }

  private static String legend(Part part, Row first) {
    String conditions =
        first.wind() + " wind, " + (first.hostile() ? "hostile" : "nominal") + " pilot";
    return "Site "
        + first.site().name()
        + switch (part) {
          case METHODS -> ", " + conditions + ". Intervals are at 95%.";
          case HISTORY -> ", " + conditions + ". Crashes, and goal distance in m.";
          case WINDS -> ". Crashes with the nominal / the hostile pilot.";
          case DRONE -> ". Intervals are at 95%.";
        };
  }

  private static Table table(Part part, List<Row> rows) {
    return switch (part) {
      case METHODS -> listing(rows, "γ, margin, floor", StudyReport::settings);
      case DRONE -> listing(rows, "Wind", Row::wind);
      case HISTORY ->
          crossing(
              rows,
              row -> "H = " + row.site().history(),
              row ->
                  String.format(
                      Locale.ROOT,
                      "%d, %.3f",
                      row.tally().crashes(),
                      row.tally().meanGoalDistanceM()));
      case WINDS -> crossing(rows, Row::wind, row -> Integer.toString(row.tally().crashes()));
    };
  }

  private static Table listing(List<Row> rows, String heading, Function<Row, String> second) {
    Table table =
        new Table(
            List.of(
                "Method", heading, "Crashes", "Crash rate, %", "Goal distance, m", "Mean length"));
    for (Row row : rows) {
      Tally tally = row.tally();
      table.add(
          List.of(
              row.contender().label(),
              second.apply(row),
              Integer.toString(tally.crashes()),
              String.format(
                  Locale.ROOT,
                  "%.1f to %.1f",
                  100 * tally.crashRateLow(),
                  100 * tally.crashRateHigh()),
              distance(tally),
              Long.toString(Math.round(tally.meanLength()))));
    }
    return table;
  }

  static String distance(Tally tally) {
    return String.format(
        Locale.ROOT, "%.3f ± %.3f", tally.meanGoalDistanceM(), tally.goalDistanceHalfWidthM());
  }

  /** A line for each contender. Rows that share a cell are joined with a slash. */
  private static Table crossing(
      List<Row> rows, Function<Row, String> column, Function<Row, String> cell) {
    List<String> heading = new ArrayList<>(List.of("Method"));
    rows.stream().map(column).distinct().forEach(heading::add);
    Table table = new Table(heading);
    for (Contender contender : rows.stream().map(Row::contender).distinct().toList()) {
      List<String> cells = new ArrayList<>(List.of(contender.label()));
      for (String name : heading.subList(1, heading.size())) {
        cells.add(
            rows.stream()
                .filter(row -> row.contender().equals(contender) && column.apply(row).equals(name))
                .map(cell)
                .collect(Collectors.joining(" / ")));
      }
      table.add(cells);
    }
    return table;
  }

  private static String settings(Row row) {
    Method method = row.contender().method();
    return row.contender().values() == null
        ? ""
        : row.tuning().gammaPerS()
            + ", "
            + row.margin()
            + (method.followsRate() ? ", " + row.tuning().rateFloor() : "");
  }
}
