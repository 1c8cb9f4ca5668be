package space2time.daemon.pipeline;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Decides when to tick: on the arrival of a pose where possible, so that no pose waits for a timer.
 *
 * <pre>
 *            early     late
 *         |&lt;-------|--------&gt;|
 *   ------+--------+---------+------ time
 *                 due     deadline
 * </pre>
 *
 * <p>Due times are a period apart. The first pose in a due time's window brings on its tick, and
 * the clock does at the deadline if none came. The window is as wide as the poses are apart, up to
 * half a period. Due times drift toward the poses, so that jitter does not move a tick from one
 * frame to the next; that changes the rate by at most 0.2%.
 *
 * <p>The mocap thread calls {@link #onPoses} and the clock thread {@link #onClock}. Neither waits.
 */
final class TickSchedule {
  /** Stands for a time when no tick is due. */
  static final long NO_TICK = Long.MIN_VALUE;

  private static final int PERIODS_PER_DRIFT = 500;
  private static final int PERIODS_PER_GRACE = 20;
  private static final int INTERVALS_AVERAGED = 16;

  private final long periodNs;
  private final AtomicLong dueNs;
  private volatile long poseNs;
  private volatile long poseIntervalNs;

  /** The first deadline is {@code startNs}. */
  TickSchedule(long periodNs, long startNs) {
    this.periodNs = periodNs;
    poseNs = startNs - 2 * periodNs;
    poseIntervalNs = periodNs;
    dueNs = new AtomicLong(startNs - lateNs());
  }

  /** When the clock must tick, unless a pose comes first. */
  long deadlineNs() {
    return dueNs.get() + lateNs();
  }

  /**
   * A frame has arrived. Returns the time from which its tick counts as late, or {@link #NO_TICK}.
   */
  @SuppressWarnings("NonAtomicVolatileUpdate") // There is one writer.
  long onPoses(long nowNs) {
    poseIntervalNs += (Math.min(nowNs - poseNs, periodNs) - poseIntervalNs) / INTERVALS_AVERAGED;
    poseNs = nowNs;
    long due = dueNs.get();
    long offsetNs = nowNs - due;
    boolean ticks = offsetNs >= -earlyNs() && advance(due, offsetNs, nowNs);
    return ticks ? due + Math.min(offsetNs, lateNs()) : NO_TICK;
  }

  /** Returns the deadline if it has passed, and else {@link #NO_TICK}. */
  long onClock(long nowNs) {
    long due = dueNs.get();
    long deadlineNs = due + lateNs();
    if (nowNs - deadlineNs < 0) {
      return NO_TICK;
    }
    // Poses that are a period apart can all miss the window, until it has drifted to them.
    long beforeNs = due - poseNs;
    long offsetNs = beforeNs > periodNs ? 0 : 2 * beforeNs < poseIntervalNs ? -beforeNs : beforeNs;
    return advance(due, offsetNs, nowNs) ? deadlineNs : NO_TICK;
  }

  /** Lateness never adds up, and the due times that a stall has passed are skipped. */
  private boolean advance(long due, long offsetNs, long nowNs) {
    long driftNs = periodNs / PERIODS_PER_DRIFT;
    long periods = 1 + Math.max(0, nowNs + earlyNs() - due) / periodNs;
    return dueNs.compareAndSet(
        due, due + periods * periodNs + Math.max(-driftNs, Math.min(driftNs, offsetNs)));
  }

  private long earlyNs() {
    return Math.min(poseIntervalNs / 2, periodNs / 4);
  }

  private long lateNs() {
    return earlyNs() + periodNs / PERIODS_PER_GRACE;
  }
}
