package space2time.daemon.pipeline;

import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import space2time.flight.TickRecord;

/** The newest tick, behind a sequence lock: the one writer never waits, and readers try again. */
final class LatestTick {
  /** Twice the number of ticks, plus one while a write is in progress. */
  private final AtomicLong version = new AtomicLong();

  private final TickRecord shared = new TickRecord();

  void write(TickRecord record) {
    long before = version.getPlain();
    version.setOpaque(before + 1);
    VarHandle.storeStoreFence();
    shared.copyFrom(record);
    version.setRelease(before + 2);
  }

  /** Copies the newest tick, if there is one, and returns the number of ticks so far. */
  long read(TickRecord into) {
    while (true) {
      long before = version.getAcquire();
      if (before == 0) {
        return 0;
      }
      into.copyFrom(shared);
      VarHandle.loadLoadFence();
      if (before % 2 == 0 && version.getOpaque() == before) {
        return before / 2;
      }
      LockSupport.parkNanos(1);
    }
  }
}
