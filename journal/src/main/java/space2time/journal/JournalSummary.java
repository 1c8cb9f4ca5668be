package space2time.journal;

import java.util.EnumSet;
import java.util.Set;
import space2time.flight.Failsafe;
import space2time.flight.Phase;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/** A journal in a few figures. */
public record JournalSummary(
    long ticks, double durationS, Outcome outcome, Set<Failsafe> failsafes) {
  /** How a journal ends. */
  public enum Outcome {
    LANDED,
    /** The motors were cut. */
    STOPPED,
    /** The motors never started. */
    UNFLOWN,
    /** Still being written, cut short, or with a gap. */
    INCOMPLETE,
    DAMAGED
  }

  /** Reads the whole journal. */
  public static JournalSummary of(JournalReader journal) {
    Set<Phase> phases = EnumSet.noneOf(Phase.class);
    TickRecord last = new TickRecord();
    long[] failsafeBits = {0};
    JournalReader.Ending ending =
        journal.read(
            new JournalReader.Visitor() {
              @Override
              public void tick(TickRecord record) {
                phases.add(record.phase());
                failsafeBits[0] |= (long) record.get(TickField.FAILSAFES);
                if (Double.isFinite(record.get(TickField.TIME))) {
                  last.copyFrom(record);
                }
              }
            });
    last.set(TickField.FAILSAFES, (double) failsafeBits[0]);
    Set<Failsafe> failsafes = EnumSet.noneOf(Failsafe.class);
    failsafes.addAll(last.failsafes());
    return new JournalSummary(
        ending.ticks(), last.get(TickField.TIME), outcome(ending, phases), failsafes);
  }

  private static Outcome outcome(JournalReader.Ending ending, Set<Phase> phases) {
    if (ending.damage() != null) {
      return Outcome.DAMAGED;
    } else if (ending.truncated()) {
      return Outcome.INCOMPLETE;
    } else if (phases.stream().noneMatch(Phase::powered)) {
      return Outcome.UNFLOWN;
    }
    return phases.contains(Phase.STOPPED) ? Outcome.STOPPED : Outcome.LANDED;
  }
}
