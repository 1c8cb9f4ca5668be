package space2time.drivers.mocap;

import java.util.Arrays;
import space2time.drivers.io.Deadline;

/**
 * Turns the drone's entries in frames into live poses in the arena, and withholds the rest. One
 * thread owns it; any may call {@link #loss}.
 */
final class BodyTracker {
  private static final long LOST_NS = 250_000_000;
  private static final double NORM_TOLERANCE = 0.02;

  private final MocapSettings settings;
  private final MocapListener listener;
  private final FrameClock clock;
  private final Deadline lost = new Deadline();
  private final double[] sent = new double[MocapFrame.POSE_SIZE];
  private boolean hasSent;
  private final double[] held = new double[MocapFrame.POSE_SIZE];
  private boolean holding;
  private long heldExposureNs;
  private boolean hasDelivered;
  private long deliveredNs;
  private volatile String loss = "";

  BodyTracker(MocapSettings settings, FrameClock clock, MocapListener listener) {
    this.settings = settings;
    this.clock = clock;
    this.listener = listener;
  }

  /**
   * Takes the drone's entry. Its pose is held until the clock can place it, so of a burst that
   * cannot be told apart in time only the newest is delivered.
   */
  void onBody(MocapFrame frame, int body, long nowNs) {
    flush(nowNs);
    if (!clock.advance(frame, nowNs)) {
      loss = "the server repeats old frames; put it in live mode";
      return;
    }
    // A pose that still has no time would now be given this frame's.
    holding = false;
    int from = body * MocapFrame.POSE_SIZE;
    int to = from + MocapFrame.POSE_SIZE;
    boolean changed = hasSent && !Arrays.equals(frame.poses, from, to, sent, 0, sent.length);
    System.arraycopy(frame.poses, from, sent, 0, sent.length);
    hasSent = true;
    double norm =
        Math.sqrt(sent[3] * sent[3] + sent[4] * sent[4] + sent[5] * sent[5] + sent[6] * sent[6]);
    if (frame.playback) {
      loss = "the server is playing a recording; put it in live mode";
    } else if (!frame.tracked[body]) {
      loss = "the cameras have lost it; put it in view, and check its markers";
    } else if (!Double.isFinite(sent[0] + sent[1] + sent[2])
        || !(Math.abs(norm - 1) < NORM_TOLERANCE)) {
      loss = "its position or rotation is not valid; put it in view, and check its markers";
    } else if (!frame.reportsTracking && !changed) {
      loss = "its pose is frozen, as that of a hidden body is; put it in view";
    } else {
      hold(frame.exposureNs, norm);
      lost.set(nowNs, LOST_NS);
    }
  }

  /** Delivers the pose that is held once it has a time, unless a later one has gone before it. */
  void flush(long nowNs) {
    if (!holding || !clock.canPlace(heldExposureNs, nowNs)) {
      return;
    }
    holding = false;
    long sampleNs = clock.toLocalNs(heldExposureNs) - Math.round(settings.latencyS() * 1e9);
    if (!hasDelivered || sampleNs - deliveredNs > 0) {
      hasDelivered = true;
      deliveredNs = sampleNs;
      listener.onPose(sampleNs, held[0], held[1], held[2], held[3], held[4], held[5], held[6]);
    }
  }

  boolean isTracking(long nowNs) {
    return !lost.hasPassed(nowNs);
  }

  /** Why a pose was last withheld, and the fix. */
  String loss() {
    return loss.isEmpty() ? "the server has stopped sending it; put it in view" : loss;
  }

  private void hold(long exposureNs, double norm) {
    for (int axis = 0; axis < 3; axis++) {
      held[axis] = settings.axes().component(axis, sent, 0) * settings.scale();
      held[3 + axis] = settings.axes().component(axis, sent, 3) / norm;
    }
    held[0] -= settings.originXM();
    held[1] -= settings.originYM();
    held[2] -= settings.originZM();
    held[6] = sent[6] / norm;
    heldExposureNs = exposureNs;
    holding = true;
    loss = "";
  }
}
