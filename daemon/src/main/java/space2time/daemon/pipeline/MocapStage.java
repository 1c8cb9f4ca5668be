package space2time.daemon.pipeline;

import org.agrona.concurrent.NanoClock;
import space2time.drivers.mocap.MocapClient;
import space2time.drivers.mocap.MocapListener;
import space2time.drivers.mocap.MocapState;
import space2time.drivers.mocap.TrackedBody;
import space2time.filter.site.Config;
import space2time.flight.Condition;
import space2time.flight.EventType;

/**
 * Runs the mocap client and turns the poses of drones and other bodies into events. The mocap
 * thread owns it; the control thread reads {@link #conditions}.
 */
final class MocapStage {
  final MocapClient client;

  private final TrackedBody[] drones;
  private final EventRing ring;
  private final NanoClock clock;
  private boolean fresh;

  MocapStage(Config config, Hardware hardware, EventRing ring, NanoClock clock) {
    this.ring = ring;
    this.clock = clock;
    client = hardware.openMocap(publisher(EventType.POSE, 0));
    drones = new TrackedBody[config.drones().size()];
    drones[0] = client.body();
    for (int i = 1; i < drones.length; i++) {
      drones[i] = client.follow(config.drones().get(i).body(), publisher(EventType.POSE, i));
    }
    for (int i = 0; i < config.bodies().size(); i++) {
      client.follow(config.bodies().get(i), publisher(EventType.BODY, i));
    }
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
  int conditions(int drone) {
    MocapState state = drones[drone].state();
    return Condition.MOCAP_SERVER.when(state.atLeast(MocapState.NO_FRAMES))
        | Condition.MOCAP_FRAMES.when(state.atLeast(MocapState.NO_BODY))
        | Condition.MOCAP_BODY.when(state.atLeast(MocapState.UNTRACKED));
  }

  String diagnosis(int drone) {
    return drones[drone].diagnosis();
  }

  private MocapListener publisher(EventType type, int index) {
    return (sampleNs, x, y, z, qx, qy, qz, qw) -> {
      long sequence = ring.claim(1);
      if (sequence != EventRing.FULL) {
        long nowNs = clock.nanoTime();
        ring.begin(sequence, index, type, nowNs)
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
    };
  }
}
