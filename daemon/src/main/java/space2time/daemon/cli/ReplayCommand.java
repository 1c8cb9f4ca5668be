package space2time.daemon.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import space2time.daemon.flight.TickField;
import space2time.daemon.flight.TickRecord;
import space2time.daemon.journal.Build;
import space2time.daemon.journal.JournalReader;
import space2time.daemon.journal.Replay;
import space2time.daemon.journal.TickText;
import space2time.daemon.journal.Variation;

/** {@code space2time replay}. */
@Command(
    name = "replay",
    description = {
      "Recomputes each tick of a journal and names the first difference.",
      "Exits with 1 on a difference or on damage. With --set it shows instead what the change would"
          + " have commanded in the same situations."
    },
    footer = {
      "",
      "Examples:",
      "  space2time replay flights",
      "  space2time replay flights --set adaptive.margin=0.2"
    })
final class ReplayCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "DIR",
      description = "A journal, or a directory of them for its newest flight.")
  Path directory;

  @Mixin VariationOptions options;
  @Mixin Output output;

  private final ObjectNode json = Output.object();
  private final StringBuilder text = new StringBuilder();
  private long changedCommands;
  private double pitchChangeRad;
  private double thrustChange;
  private long recordedInterventions;
  private long recomputedInterventions;

  @Override
  public Integer call() {
    JournalReader journal = JournalReader.open(directory);
    Variation variation = options.variation();
    Replay.Result result = new Replay(journal, variation, new ProgressBar()).run(this::tally);
    JournalReader.Ending ending = result.ending();
    json.put("ticks", result.ticks()).put("mismatches", result.mismatches());
    json.put("truncated", ending.truncated()).put("damage", ending.damage());
    json.put("lost_records", ending.lostRecords()).put("journal", journal.directory().toString());
    json.put("build", journal.header().build()).put("backend", journal.header().backend());
    json.put("gpu_deviation", result.gpuDeviation()).putNull("first_mismatch");
    line("%s", journal.directory());
    line("%d ticks recomputed, %d differ.", result.ticks(), result.mismatches());
    if (result.first() != null) {
      describe(result.first());
    }
    if (!variation.isEmpty()) {
      describeChange();
    } else if (result.mismatches() > 0 && !journal.header().build().equals(Build.id())) {
      line("Build %s flew, and this is %s.", journal.header().build(), Build.id());
    }
    if (result.gpuDeviation() > 0) {
      line(
          "The GPU's answers are within %.1e of the CPU's; %.0e passes.",
          result.gpuDeviation(), Replay.GPU_TOLERANCE);
    }
    ending.warning().ifPresent(warning -> line("%s", warning));
    output.print(json, text.toString());
    return ending.damage() != null || (variation.isEmpty() && result.mismatches() > 0) ? 1 : 0;
  }

  private void tally(TickRecord recorded, TickRecord recomputed) {
    double pitch = change(recorded, recomputed, TickField.COMMAND_PITCH);
    double thrust = change(recorded, recomputed, TickField.COMMAND_THRUST);
    changedCommands += pitch > 0 || thrust > 0 ? 1 : 0;
    pitchChangeRad = Math.max(pitchChangeRad, pitch);
    thrustChange = Math.max(thrustChange, thrust);
    recordedInterventions =
        Math.max(recordedInterventions, (long) recorded.get(TickField.INTERVENTIONS));
    recomputedInterventions =
        Math.max(recomputedInterventions, (long) recomputed.get(TickField.INTERVENTIONS));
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
    entry.set("recorded", TickText.json(first.field(), first.recorded()));
    entry.set("recomputed", TickText.json(first.field(), first.recomputed()));
    line(
        "The first is tick %d at %.2f s: %s was %s, and is now %s.",
        first.tick(), first.timeS(), field, entry.get("recorded"), entry.get("recomputed"));
  }

  private void describeChange() {
    json.put("changed_commands", changedCommands);
    json.put("max_pitch_change_rad", pitchChangeRad).put("max_thrust_change_mps2", thrustChange);
    json.put("recorded_interventions", recordedInterventions);
    json.put("recomputed_interventions", recomputedInterventions);
    line(
        "%d commands would have changed, by up to %.3f rad of pitch and %.2f m/s2 of thrust.",
        changedCommands, pitchChangeRad, thrustChange);
    line(
        "The filter would have stepped in on %d ticks instead of %d.",
        recomputedInterventions, recordedInterventions);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency of its own.
  private void line(String format, Object... values) {
    text.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
