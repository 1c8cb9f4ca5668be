package space2time.journal;

import space2time.filter.network.Backend;
import space2time.filter.room.Queries;
import space2time.filter.room.RoomProblem;
import space2time.filter.room.RoomValues;

/** {@link GpuAnswers} for a room's values. A record holds one batch's answers. */
abstract class RoomAnswers implements RoomValues {
  final RoomValues inner;

  private RoomAnswers(RoomValues inner) {
    this.inner = inner;
  }

  /** Journals each batch that a GPU answered. */
  static final class Tap extends RoomAnswers {
    private final JournalRing ring;

    Tap(RoomValues gpu, JournalRing ring) {
      super(gpu);
      this.ring = ring;
    }

    @Override
    public void answer(Queries queries) {
      inner.answer(queries);
      if (inner.backend() != Backend.SIMD) {
        ring.answer(queries);
      }
    }
  }

  /** Gives the journaled answers in order, and the CPU's when there are none. */
  static final class Playback extends RoomAnswers {
    private final JournaledAnswers journaled;

    Playback(RoomValues cpu, JournaledAnswers journaled) {
      super(cpu);
      this.journaled = journaled;
    }

    @Override
    public void answer(Queries queries) {
      inner.answer(queries);
      double[] answers = journaled.next(queries.size(), queries.answer(0));
      for (int i = 0; answers != null && i < answers.length; i++) {
        queries.setAnswer(i, (float) journaled.compare(answers[i], queries.answer(i)));
      }
    }
  }

  @Override
  public RoomProblem problem() {
    return inner.problem();
  }

  @Override
  public byte[] toBytes() {
    return inner.toBytes();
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
  public RoomValues fork() {
    return inner.fork();
  }
}
