package space2time.drivers.mocap;

import space2time.drivers.io.Deadline;
import space2time.drivers.io.RemoteClock;

/**
 * Puts frames in order and on the local clock. The quickest frame or echo sets the offset between
 * the clocks, and half the quickest round trip stands for that one's time on the wire. Without
 * echoes, a delay that every frame shares cannot be seen.
 *
 * <p>The caller reads its clock before it polls, and may be held up in between. That reading would
 * make a message seem quicker than it was, and all later ones late. So what one poll brings is
 * timed by the next poll's reading, in {@link #settle}.
 */
final class FrameClock {
  /** A frame that is further behind than this, after a pause, comes from a restarted server. */
  private static final long RESTART_NS = 1_000_000_000;

  private static final long RESTART_FRAMES = 100;
  private static final long PAUSE_NS = 100_000_000;

  /** An echo that is slower, or further from the frames' clock, is not believed. */
  private static final long LONGEST_ECHO_NS = 2_000_000_000;

  private static final long ECHO_AGREEMENT_NS = 10_000_000;
  private static final int ROUND_TRIPS = 8;

  private final RemoteClock clock = new RemoteClock();
  private final Deadline paused = new Deadline();
  private final long[] roundTripsNs = new long[ROUND_TRIPS];
  private long echoes;
  private long echoOffsetNs;
  private long wireNs;
  private boolean started;
  private boolean stamped;
  private long number;
  private long transmitNs;
  private boolean frameUnsettled;
  private boolean echoUnsettled;
  private long echoSentNs;
  private long echoServerNs;

  /** Learns from a frame, and returns false if it is a duplicate or was overtaken. */
  boolean advance(MocapFrame frame, long nowNs) {
    boolean comparable = started && stamped == frame.stamped;
    long framesAhead = frame.number - number;
    long aheadNs = frame.transmitNs - transmitNs;
    if (comparable && framesAhead <= 0 && aheadNs <= 0) {
      boolean farBehind = stamped ? aheadNs < -RESTART_NS : framesAhead < -RESTART_FRAMES;
      if (!paused.hasPassed(nowNs)) {
        return false;
      } else if (!farBehind) {
        // The newest frame may have been garbage, and the offset with it.
        clock.reset();
        return false;
      }
    }
    if (!comparable || aheadNs <= 0) {
      // The server's clock was set back, stands still or is absent, or the last stamp was garbage.
      clock.reset();
    }
    started = true;
    stamped = frame.stamped;
    number = frame.number;
    transmitNs = frame.transmitNs;
    paused.set(nowNs, PAUSE_NS);
    frameUnsettled = true;
    return true;
  }

  void onEcho(long sentNs, long serverNs) {
    echoUnsettled = true;
    echoSentNs = sentNs;
    echoServerNs = serverNs;
  }

  /** Learns that everything from the last poll had arrived by now. */
  void settle(long nowNs) {
    if (frameUnsettled) {
      clock.observe(transmitNs, nowNs);
    }
    if (echoUnsettled) {
      settleEcho(echoSentNs, echoServerNs, nowNs);
    }
    frameUnsettled = false;
    echoUnsettled = false;
  }

  /** Whether a stamp has a local time yet, and one that is not in the future. */
  boolean canPlace(long serverNs, long nowNs) {
    return clock.isKnown() && toLocalNs(serverNs) - nowNs <= 0;
  }

  long toLocalNs(long serverNs) {
    return clock.toLocalNs(serverNs) - wireNs;
  }

  /** One echo alone may be garbage, so two in a row must agree on the offset. */
  private void settleEcho(long sentNs, long serverNs, long nowNs) {
    long roundTripNs = nowNs - sentNs;
    if (roundTripNs < 0 || roundTripNs > LONGEST_ECHO_NS) {
      return;
    }
    roundTripsNs[(int) (echoes++ % ROUND_TRIPS)] = roundTripNs;
    for (int i = 0; i < Math.min(echoes, ROUND_TRIPS); i++) {
      roundTripNs = Math.min(roundTripNs, roundTripsNs[i]);
    }
    wireNs = roundTripNs / 2;
    boolean agrees = Math.abs(nowNs - serverNs - echoOffsetNs) < ECHO_AGREEMENT_NS;
    echoOffsetNs = nowNs - serverNs;
    if (agrees && clock.isKnown() && clock.toLocalNs(serverNs) - nowNs < LONGEST_ECHO_NS) {
      if (sentNs - clock.toLocalNs(serverNs) > ECHO_AGREEMENT_NS) {
        // The server cannot have answered before it was asked.
        clock.reset();
      }
      clock.observe(serverNs, nowNs);
    }
  }
}
