package space2time.journal;

import space2time.filter.Game;
import space2time.filter.Problem;
import space2time.filter.SafetyValues;
import space2time.filter.ValueFunction;
import space2time.filter.ValueSample;
import space2time.filter.network.Backend;
import space2time.filter.room.RoomValues;

/**
 * A GPU rounds differently from the CPU, and one changed bit could flip the filter's verdict. So
 * its answers count as inputs: they are journaled, and replay feeds them to the logic again while
 * it measures how far each is from the CPU's.
 */
abstract class GpuAnswers implements ValueFunction {
  final ValueFunction inner;

  private GpuAnswers(ValueFunction inner) {
    this.inner = inner;
  }

  /** The same values, with whatever a GPU answers written to the ring. */
  static SafetyValues tap(SafetyValues values, JournalRing ring) {
    if (values.backend() == Backend.SIMD) {
      return values;
    }
    return values instanceof RoomValues room
        ? new RoomAnswers.Tap(room, ring)
        : new Tap((ValueFunction) values, ring);
  }

  /** Journals each answer that a GPU gave. */
  static final class Tap extends GpuAnswers {
    private final JournalRing ring;

    Tap(ValueFunction gpu, JournalRing ring) {
      super(gpu);
      this.ring = ring;
    }

    @Override
    public void evaluate(double[] state, double[] parameters, double tauS, ValueSample out) {
      inner.evaluate(state, parameters, tauS, out);
      if (inner.backend() != Backend.SIMD) {
        ring.answer(out);
      }
    }
  }

  /** Gives the journaled answers in order, and the CPU's when there are none. */
  static final class Playback extends GpuAnswers {
    private final JournaledAnswers journaled;

    Playback(ValueFunction cpu, JournaledAnswers journaled) {
      super(cpu);
      this.journaled = journaled;
    }

    @Override
    public void evaluate(double[] state, double[] parameters, double tauS, ValueSample out) {
      inner.evaluate(state, parameters, tauS, out);
      double[] answer = journaled.next(2 + out.gradient.length, out.value);
      if (answer != null) {
        out.value = journaled.compare(answer[0], out.value);
        out.perTau = journaled.compare(answer[1], out.perTau);
        for (int i = 0; i < out.gradient.length; i++) {
          out.gradient[i] = journaled.compare(answer[2 + i], out.gradient[i]);
        }
      }
    }
  }

  @Override
  public Problem problem() {
    return inner.problem();
  }

  @Override
  public Game game() {
    return inner.game();
  }

  @Override
  public int parameterCount() {
    return inner.parameterCount();
  }

  @Override
  public double roundUp(double parameter) {
    return inner.roundUp(parameter);
  }

  @Override
  public double verifiedMargin() {
    return inner.verifiedMargin();
  }

  @Override
  public Backend backend() {
    return inner.backend();
  }

  @Override
  public ValueFunction fork() {
    return inner.fork();
  }
}
