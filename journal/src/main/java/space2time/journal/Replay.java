package space2time.journal;

import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import space2time.filter.SafetyValues;
import space2time.filter.config.BadInputException;
import space2time.filter.site.Config;
import space2time.filter.site.Progress;
import space2time.flight.EventType;
import space2time.flight.FlightEvent;
import space2time.flight.FlightLogic;
import space2time.flight.Swarm;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/**
 * Feeds a journal's events to new flight logic on the CPU, and compares each tick with its record,
 * bit for bit. It stops at the first gap or damage, since every later tick depends on what is lost.
 */
public final class Replay {
  /** The largest |GPU - CPU| / (1 + |CPU|) that passes, in V and in each of its derivatives. */
  public static final double GPU_TOLERANCE = 1e-3;

  /** Where replay and record part. Ticks count from 1. */
  public record Difference(
      long tick, int drone, double timeS, TickField field, double recorded, double recomputed) {}

  /**
   * What a replay found.
   *
   * @param ticks those recomputed
   * @param mismatches those of them that differ from their record in any field
   * @param gpuDeviation the largest, measured as {@link #GPU_TOLERANCE} is; 0 without a GPU
   */
  public record Result(
      long ticks,
      long mismatches,
      @Nullable Difference first,
      double gpuDeviation,
      JournalReader.Ending ending) {}

  private final JournalReader journal;
  private final Variation variation;
  private final Config config;
  private final Progress progress;

  /** {@code progress} hears of a grid that has to be solved. */
  public Replay(JournalReader journal, Variation variation, Progress progress) {
    this.journal = journal;
    this.variation = variation;
    this.config = variation.config(journal.header());
    int flown = Math.max(1, journal.header().drones().size());
    if (config.drones().size() != flown) {
      throw new BadInputException(
          "the journal holds %d drones, and this site has %d; replay it with as many"
              .formatted(flown, config.drones().size()));
    }
    this.progress = progress;
  }

  /**
   * Replays, giving {@code listener} each drone's ticks as recorded and as recomputed. Both are
   * reused.
   */
  public Result run(BiConsumer<TickRecord, TickRecord> listener) {
    Pass pass = new Pass(listener);
    JournalReader.Ending ending = journal.read(pass);
    return new Result(pass.ticks, pass.mismatches, pass.first, pass.gpuDeviation, ending);
  }

  /** Whether a difference is a fault: the settings and the logic are those that flew. */
  boolean mustMatch() {
    return variation.isEmpty() && !journal.header().flownByOtherLogic();
  }

  private record Engine(Swarm swarm, JournaledAnswers values) {}

  private final class Pass implements JournalReader.Visitor {
    private final BiConsumer<TickRecord, TickRecord> listener;
    private final List<TickField> fields = List.copyOf(journal.fields());
    private final boolean exact = mustMatch();
    private final FlightEvent tickEvent = new FlightEvent();
    private @Nullable Engine engine;
    private boolean broken;
    private long ticks;
    private long mismatches;
    private long mismatchedTick;
    private @Nullable Difference first;
    private double gpuDeviation;

    Pass(BiConsumer<TickRecord, TickRecord> listener) {
      this.listener = listener;
    }

    /** Made at the first event, so that damage to the network is reported like any other. */
    private Engine engine() {
      if (engine == null) {
        JournaledAnswers answers = new JournaledAnswers();
        SafetyValues values = answers.over(variation.openValues(journal, config, progress));
        engine = new Engine(new Swarm(config, variation.method(journal.header()), values), answers);
      }
      return engine;
    }

    @Override
    public void event(FlightEvent event) {
      if (event.type() == EventType.TICK && event.drone() == config.drones().size() - 1) {
        // It waits for its record, because a GPU's answers lie between the two.
        tickEvent.copyFrom(event);
      } else if (!broken) {
        engine().swarm().accept(event);
      }
    }

    @Override
    public void gpuAnswer(double[] answer) {
      if (exact && !broken) {
        engine().values().add(answer);
      }
    }

    @Override
    public void tick(TickRecord recorded) {
      if (broken) {
        return;
      }
      if (recorded.drone() == 0) {
        engine().swarm().accept(tickEvent);
        ticks++;
      }
      FlightLogic logic = engine().swarm().logic(recorded.drone());
      compare(recorded, logic.record());
      listener.accept(recorded, logic.record());
      if (!exact) {
        logic.sentInstead(recorded);
      }
    }

    @Override
    public void gap(long lostRecords) {
      broken = true;
    }

    private void compare(TickRecord recorded, TickRecord recomputed) {
      double deviation = engine().values().takeDeviation();
      gpuDeviation = Math.max(gpuDeviation, deviation);
      for (TickField field : fields) {
        if (Double.compare(recorded.get(field), recomputed.get(field)) != 0) {
          mismatch(recorded, field, recomputed.get(field));
          return;
        }
      }
      if (deviation > GPU_TOLERANCE) {
        mismatch(recorded, TickField.VALUE, engine().values().cpuValue());
      }
    }

    private void mismatch(TickRecord recorded, TickField field, double recomputed) {
      mismatches += mismatchedTick == ticks ? 0 : 1;
      mismatchedTick = ticks;
      if (first == null) {
        double timeS = recorded.get(TickField.TIME);
        first =
            new Difference(ticks, recorded.drone(), timeS, field, recorded.get(field), recomputed);
      }
    }
  }
}
