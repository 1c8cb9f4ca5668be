package space2time.synthesis.comparison;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.Collectors;
import space2time.filter.Method;
import space2time.filter.ValueFunction;
import space2time.filter.site.Config;
import space2time.filter.site.ValueSource;
import space2time.synthesis.study.CanyonStudy;
import space2time.synthesis.study.Tuner;
import space2time.synthesis.study.Tuner.Candidate;

/** The best settings that a search found for a method, best first. */
public record TuningReport(Method method, List<Candidate> best) {
  private static final int SHOWN = 8;

  /** Searches for one setting to serve all of {@code sources}, in a study's wind and seeds. */
  public static TuningReport search(Study study, Method method, List<ValueSource> sources) {
    Config config = study.config().withLeastRateFloor(method);
    List<ValueFunction> values =
        sources.stream()
            .map(source -> config.openPlanarValues(method, source, study.trials().progress()))
            .toList();
    try {
      CanyonStudy flights = new CanyonStudy(config.site(), method, study.wind(), study.hostile());
      return new TuningReport(
          method, Tuner.search(flights, values, study.trials()).stream().limit(SHOWN).toList());
    } finally {
      values.forEach(ValueFunction::close);
    }
  }

  public ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("method", method.label());
    for (Candidate candidate : best) {
      ObjectNode row = json.withArray("candidates").addObject();
      candidate.overrides().forEach(row.putArray("set")::add);
      row.setAll(Row.figures(candidate.tally()));
    }
    return json;
  }

  public String toMarkdown() {
    Table table = new Table(List.of("Settings", "Flights", "Crashes", "Goal distance, m"));
    for (Candidate candidate : best) {
      table.add(
          List.of(
              candidate.overrides().stream()
                  .map(set -> "--set " + set)
                  .collect(Collectors.joining(" ")),
              Integer.toString(candidate.tally().flights()),
              Integer.toString(candidate.tally().crashes()),
              StudyReport.distance(candidate.tally())));
    }
    return table.toString();
  }
}
