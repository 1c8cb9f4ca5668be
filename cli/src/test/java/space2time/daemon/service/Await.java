package space2time.daemon.service;

import java.util.concurrent.Callable;

/** Waits for a condition, with a limit that only a real failure reaches. */
final class Await {
  private static final long LIMIT_NS = 120_000_000_000L;

  private Await() {}

  static void until(String what, Callable<Boolean> condition) {
    long deadlineNs = System.nanoTime() + LIMIT_NS;
    try {
      while (!condition.call()) {
        if (System.nanoTime() - deadlineNs > 0) {
          throw new AssertionError("waited in vain for " + what);
        }
        Thread.sleep(40);
      }
    } catch (Exception e) {
      throw new AssertionError("while waiting for " + what, e);
    }
  }
}
