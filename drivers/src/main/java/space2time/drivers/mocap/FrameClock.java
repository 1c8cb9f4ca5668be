package space2time.drivers.mocap;

import space2time.drivers.io.Deadline;
import space2time.drivers.io.RemoteClock;

/**
 * Puts frames in order and on the local clock. The quickest frame or echo sets the offset between
 * the clocks, and half the quickest round trip stands for that one's time on the wire. Without
 * echoes, a delay that every frame shares cannot be seen.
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

  /** Learns from a frame, and returns false if it is a duplicate or was overtaken. */
  boolean advance(MocapFrame frame, long nowNs) {
    boolean comparable = started && stamped == frame.stamped;
    long framesAhead = frame.number - number;
    long aheadNs = stamped ? frame.transmitNs - transmitNs : 0;
    if (comparable && framesAhead <= 0 && aheadNs <= 0) {
      boolean farBehind = stamped ? aheadNs < -RESTART_NS : framesAhead < -RESTART_FRAMES;
      if (!farBehind || !paused.hasPassed(nowNs)) {
        return false;
      }
    }
    if (!comparable || aheadNs <= 0) {
      // The server's clock was set back or stands still, or the last stamp was garbage.
      clock.reset();
    }
    started = true;
    stamped = frame.stamped;
    number = frame.number;
    transmitNs = frame.transmitNs;
    paused.set(nowNs, PAUSE_NS);
    if (stamped) {
      clock.observe(transmitNs, nowNs);
    }
    return true;
  }

  /** When the frame that last advanced the clock was exposed. */
  long sampleNs(MocapFrame frame, long nowNs) {
    return (frame.stamped ? clock.toLocalNs(frame.exposureNs) : nowNs) - wireNs;
  }

  /** Learns from an echo. One alone may be garbage, so two in a row must agree on the offset. */
  void onEcho(long sentNs, long serverNs, long nowNs) {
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
      clock.observe(serverNs, nowNs);
    }
  }
}
