package space2time.journal;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import space2time.filter.room.SwarmKeys;
import space2time.filter.site.Progress;
import space2time.flight.LogicVersion;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/** What a {@link Replay} found, as JSON and as text. */
public final class ReplayReport {
  private final ObjectNode json = JsonNodeFactory.instance.objectNode();
  private final boolean failed;
  private final StringBuilder text = new StringBuilder();
  private long changedCommands;
  private double pitchChangeRad;
  private double thrustChange;
  private final List<String> drones;
  private final long[] recordedInterventions = new long[SwarmKeys.MAX_DRONES];
  private final long[] recomputedInterventions = new long[SwarmKeys.MAX_DRONES];

  /** Replays the journal. {@code progress} hears of a grid that has to be solved. */
  public ReplayReport(JournalReader journal, Variation variation, Progress progress) {
    JournalHeader header = journal.header();
    drones = header.drones();
    Replay replay = new Replay(journal, variation, progress);
    Replay.Result result = replay.run(this::tally);
    JournalReader.Ending ending = result.ending();
    json.put("ticks", result.ticks()).put("mismatches", result.mismatches());
    json.put("truncated", ending.truncated()).put("damage", ending.damage());
    json.put("lost_records", ending.lostRecords()).put("journal", journal.directory().toString());
    json.put("build", header.build()).put("backend", header.backend());
    json.put("logic_version", header.logicVersion());
    json.put("flown_by_other_logic", header.flownByOtherLogic());
    json.put("gpu_deviation", result.gpuDeviation()).putNull("first_mismatch");
    line("%s", journal.directory());
    if (!drones.isEmpty()) {
      drones.forEach(json.putArray("drones")::add);
      line("Drones: %s.", String.join(", ", drones));
    }
    line("%d ticks recomputed, %d differ.", result.ticks(), result.mismatches());
    if (result.first() != null) {
      describe(result.first());
    }
    if (header.flownByOtherLogic()) {
      line(
          "It was flown by other logic (version %d; this is %d), so differences are no failure."
              + " Build %s replays it exactly.",
          header.logicVersion(), LogicVersion.CURRENT, header.build());
    }
    if (!variation.isEmpty()) {
      describeChange();
    } else if (replay.mustMatch()
        && result.mismatches() > 0
        && !header.build().equals(Build.id())) {
      line("Build %s flew, and this is %s.", header.build(), Build.id());
    }
    if (result.gpuDeviation() > 0) {
      line(
          "The GPU's answers are within %.1e of the CPU's; %.0e passes.",
          result.gpuDeviation(), Replay.GPU_TOLERANCE);
    }
    ending.warning().ifPresent(warning -> line("%s", warning));
    failed = ending.damage() != null || (replay.mustMatch() && result.mismatches() > 0);
  }

  public ObjectNode json() {
    return json;
  }

  public String text() {
    return text.toString();
  }

  /** Whether the journal is damaged, or differs where it must match. */
  public boolean failed() {
    return failed;
  }

  private void tally(TickRecord recorded, TickRecord recomputed) {
    double pitch = change(recorded, recomputed, TickField.COMMAND_PITCH);
    double thrust = change(recorded, recomputed, TickField.COMMAND_THRUST);
    changedCommands += pitch > 0 || thrust > 0 ? 1 : 0;
    pitchChangeRad = Math.max(pitchChangeRad, pitch);
    thrustChange = Math.max(thrustChange, thrust);
    int i = recorded.drone();
    recordedInterventions[i] =
        Math.max(recordedInterventions[i], (long) recorded.get(TickField.INTERVENTIONS));
    recomputedInterventions[i] =
        Math.max(recomputedInterventions[i], (long) recomputed.get(TickField.INTERVENTIONS));
  }

  /** A command that does not apply is one of zero. */
  private static double change(TickRecord recorded, TickRecord recomputed, TickField field) {
    double before = recorded.get(field);
    double after = recomputed.get(field);
    return Math.abs((Double.isNaN(after) ? 0 : after) - (Double.isNaN(before) ? 0 : before));
  }

  private void describe(Replay.Difference first) {
    String field = TickField.label(first.field());
    ObjectNode entry = json.putObject("first_mismatch");
    entry.put("tick", first.tick()).put("time_s", first.timeS()).put("field", field);
    if (!drones.isEmpty()) {
      entry.put("drone", drones.get(first.drone()));
      field += " of " + drones.get(first.drone());
    }
    entry.set("recorded", TickText.json(first.field(), first.recorded()));
    entry.set("recomputed", TickText.json(first.field(), first.recomputed()));
    line(
        "The first is tick %d at %.2f s: %s was %s, and is now %s.",
        first.tick(), first.timeS(), field, entry.get("recorded"), entry.get("recomputed"));
  }

  private void describeChange() {
    json.put("changed_commands", changedCommands);
    json.put("max_pitch_change_rad", pitchChangeRad).put("max_thrust_change_mps2", thrustChange);
    json.put("recorded_interventions", Arrays.stream(recordedInterventions).sum());
    json.put("recomputed_interventions", Arrays.stream(recomputedInterventions).sum());
    line(
        "%d commands would have changed, by up to %.3f rad of pitch and %.2f m/s2 of thrust.",
        changedCommands, pitchChangeRad, thrustChange);
    line(
        "The filter would have stepped in on %d ticks instead of %d.",
        Arrays.stream(recomputedInterventions).sum(), Arrays.stream(recordedInterventions).sum());
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency of its own.
  private void line(String format, Object... values) {
    text.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
