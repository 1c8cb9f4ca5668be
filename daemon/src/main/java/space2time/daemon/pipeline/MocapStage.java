package space2time.daemon.pipeline;

import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;
import space2time.drivers.mocap.MocapClient;
import space2time.drivers.mocap.MocapListener;
import space2time.drivers.mocap.MocapState;
import space2time.drivers.mocap.TrackedBody;
import space2time.filter.site.Config;
import space2time.flight.Condition;
import space2time.flight.EventType;

/**
 * Runs the mocap client and turns the poses of drones and other bodies into events. The mocap
 * thread owns it; the control thread reads {@link #conditions}. Where the drones report their own
 * poses there is no client, and it only says how those are doing.
 */
final class MocapStage {
  private final @Nullable MocapClient client;
  private final RadioStage[] radios;

  private final TrackedBody[] drones;
  private final EventRing ring;
  private final NanoClock clock;
  private boolean fresh;

  MocapStage(
      Config config, Hardware hardware, RadioStage[] radios, EventRing ring, NanoClock clock) {
    this.radios = radios;
    this.ring = ring;
    this.clock = clock;
    drones = new TrackedBody[config.drones().size()];
    if (HardwareKeys.isOnboard(config)) {
      client = null;
      return;
    }
    client = hardware.openMocap(publisher(EventType.POSE, 0));
    drones[0] = client.body();
    for (int i = 1; i < drones.length; i++) {
      drones[i] = client.follow(config.drones().get(i).body(), publisher(EventType.POSE, i));
    }
    for (int i = 0; i < config.bodies().size(); i++) {
      client.follow(config.bodies().get(i), publisher(EventType.BODY, i));
    }
  }

  int doWork() {
    return client == null ? 0 : client.doWork(clock.nanoTime());
  }

  long badPackets() {
    return client == null ? 0 : client.badPackets();
  }

  void close() {
    if (client != null) {
      client.close();
    }
  }

  /** Whether a pose was published since the last call. */
  boolean takeFresh() {
    boolean was = fresh;
    fresh = false;
    return was;
  }

  /** The {@link Condition}s that the client decides. */
  int conditions(int drone) {
    if (client == null) {
      return Condition.ONBOARD_POSE.when(true)
          | Condition.MOCAP_SERVER.when(true)
          | Condition.MOCAP_FRAMES.when(true)
          | Condition.MOCAP_BODY.when(radios[drone].hasPose());
    }
    MocapState state = drones[drone].state();
    return Condition.MOCAP_SERVER.when(state.atLeast(MocapState.NO_FRAMES))
        | Condition.MOCAP_FRAMES.when(state.atLeast(MocapState.NO_BODY))
        | Condition.MOCAP_BODY.when(state.atLeast(MocapState.UNTRACKED));
  }

  String diagnosis(int drone) {
    if (client != null) {
      return drones[drone].diagnosis();
    }
    return radios[drone].hasPose()
        ? "the drone reports its own pose"
        : "the drone does not know where it is: check its Lighthouse or Loco deck, and that it sees base stations or anchors";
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
