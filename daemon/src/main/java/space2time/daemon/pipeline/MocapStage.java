package space2time.daemon.pipeline;

import java.util.function.Function;
import org.agrona.concurrent.NanoClock;
import space2time.drivers.mocap.MocapClient;
import space2time.drivers.mocap.MocapListener;
import space2time.drivers.mocap.MocapState;
import space2time.flight.Condition;
import space2time.flight.EventType;

/**
 * Runs the mocap client and turns its poses into events. The mocap thread owns it; the control
 * thread reads {@link #conditions}.
 */
final class MocapStage implements MocapListener {
  final MocapClient client;

  private final EventRing ring;
  private final NanoClock clock;
  private boolean fresh;

  MocapStage(Function<MocapListener, MocapClient> opener, EventRing ring, NanoClock clock) {
    this.ring = ring;
    this.clock = clock;
    client = opener.apply(this);
  }

  int doWork() {
    return client.doWork(clock.nanoTime());
  }

  /** Whether a pose was published since the last call. */
  boolean takeFresh() {
    boolean was = fresh;
    fresh = false;
    return was;
  }

  /** The {@link Condition}s that the client decides. */
  int conditions() {
    MocapState state = client.state();
    return Condition.MOCAP_SERVER.when(state.atLeast(MocapState.NO_FRAMES))
        | Condition.MOCAP_FRAMES.when(state.atLeast(MocapState.NO_BODY))
        | Condition.MOCAP_BODY.when(state.atLeast(MocapState.UNTRACKED));
  }

  @Override
  public void onPose(
      long sampleNs, double x, double y, double z, double qx, double qy, double qz, double qw) {
    long sequence = ring.claim(1);
    if (sequence != EventRing.FULL) {
      long nowNs = clock.nanoTime();
      ring.begin(sequence, EventType.POSE, nowNs)
          .add((nowNs - sampleNs) / 1e9)
          .add(x)
          .add(y)
          .add(z)
          .add(qx)
          .add(qy)
          .add(qz)
          .add(qw);
      ring.publish(sequence, 1);
      fresh = true;
    }
  }
}
