package space2time.drivers.link;

import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Hands the newest set of numbers from one writing thread to one reading thread. Neither waits: the
 * writer overwrites, and a reader that meets a write in progress comes back later.
 */
final class Mailbox {
  /** Odd while a write is in progress. */
  private final AtomicLong version = new AtomicLong();

  private final double[] shared;
  private long sharedTag;

  private final double[] scratch;
  private long takenVersion;
  private long takenTag;

  Mailbox(int size) {
    shared = new double[size];
    scratch = new double[size];
  }

  /** Starts a write. The writer fills the array that is returned, then calls {@link #publish}. */
  double[] claim() {
    version.setOpaque(version.getPlain() + 1);
    VarHandle.storeStoreFence();
    return shared;
  }

  void publish(long tag) {
    sharedTag = tag;
    version.setRelease(version.getPlain() + 1);
  }

  /** Copies out numbers that were not taken before; otherwise leaves {@code values} alone. */
  boolean take(double[] values) {
    long before = version.getAcquire();
    if (before == takenVersion || (before & 1) != 0) {
      return false;
    }
    System.arraycopy(shared, 0, scratch, 0, shared.length);
    long tag = sharedTag;
    VarHandle.loadLoadFence();
    if (version.getOpaque() != before) {
      return false;
    }
    System.arraycopy(scratch, 0, values, 0, shared.length);
    takenVersion = before;
    takenTag = tag;
    return true;
  }

  /** The tag published with the numbers last taken. */
  long tag() {
    return takenTag;
  }
}
