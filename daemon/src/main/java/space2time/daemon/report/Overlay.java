package space2time.daemon.report;

import static space2time.flight.TickField.COMMAND_PITCH;
import static space2time.flight.TickField.COMMAND_THRUST;
import static space2time.flight.TickField.TIME_TO_RETURN;
import static space2time.flight.TickField.VALUE;
import static space2time.flight.TickField.VERDICT;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import space2time.filter.config.Key;
import space2time.filter.site.Progress;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.journal.JournalReader;
import space2time.journal.Replay;
import space2time.journal.Variation;

/** What a replay with other settings made of one drone's flight, in the same rows. */
final class Overlay {
  final TickColumns columns =
      new TickColumns(
          "other_",
          List.of(
              VERDICT,
              VALUE,
              TIME_TO_RETURN,
              COMMAND_PITCH,
              TickField.COMMAND_ROLL,
              COMMAND_THRUST));

  private final Variation variation;
  private final Rows rows;
  private long ticks;
  private long flownInterventions;
  private long interventions;

  private Overlay(Variation variation, Rows rows) {
    this.variation = variation;
    this.rows = rows;
  }

  /** One for each drone. */
  static List<Overlay> replay(
      JournalReader journal, Variation variation, Rows rows, Progress progress) {
    List<Overlay> overlays =
        Stream.generate(() -> new Overlay(variation, rows)).limit(rows.drones()).toList();
    new Replay(journal, variation, progress)
        .run((recorded, recomputed) -> overlays.get(recorded.drone()).add(recorded, recomputed));
    overlays.forEach(Overlay::fillUp);
    return overlays;
  }

  /** A replay ends at the first gap, and the flight's rows go on. */
  private void fillUp() {
    TickRecord unknown = new TickRecord();
    Arrays.fill(unknown.values(), Double.NaN);
    for (long tick = ticks; tick < rows.ticks(); tick++) {
      if (rows.keeps(tick)) {
        columns.add(unknown);
      }
    }
  }

  /** What was changed, and what came of it. */
  String caption() {
    List<String> changes = new ArrayList<>(variation.overrides());
    if (variation.siteFile() != null) {
      changes.add("the site " + variation.siteFile().getFileName());
    }
    if (variation.method() != null) {
      changes.add("the method " + variation.method().label());
    }
    if (variation.values() != null) {
      changes.add(Key.label(variation.values()) + " values");
    }
    return String.format(
        Locale.ROOT,
        "Dotted: a replay with %s. From the same states it makes %d interventions, and the flight made %d.",
        String.join(", ", changes),
        interventions,
        flownInterventions);
  }

  private void add(TickRecord recorded, TickRecord recomputed) {
    if (rows.keeps(ticks++)) {
      columns.add(recomputed);
    }
    flownInterventions = Math.max(flownInterventions, (long) recorded.get(TickField.INTERVENTIONS));
    interventions = Math.max(interventions, (long) recomputed.get(TickField.INTERVENTIONS));
  }
}
