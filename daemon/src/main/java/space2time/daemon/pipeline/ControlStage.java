package space2time.daemon.pipeline;

import com.lmax.disruptor.EventHandler;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;
import space2time.filter.SafetyValues;
import space2time.filter.network.Backend;
import space2time.filter.room.RouteMap;
import space2time.flight.Condition;
import space2time.flight.EventType;
import space2time.flight.FlightEvent;
import space2time.flight.FlightLogic;
import space2time.flight.Recorder;
import space2time.flight.Swarm;
import space2time.flight.TickRecord;

/**
 * The ring's one consumer. It feeds the logic, and passes each tick's command to the radio before
 * it tells the recorder and the hooks. Whatever those throw costs a landing, not the thread.
 */
final class ControlStage implements EventHandler<FlightEvent> {
  /** What the stage keeps of one drone. */
  private static final class Lane {
    final FlightLogic logic;
    final RadioStage radio;
    final LatestTick latest = new LatestTick();
    long newestPoseNs;
    long seenReboots;
    long begun;
    volatile long flights;

    Lane(FlightLogic logic, RadioStage radio) {
      this.logic = logic;
      this.radio = radio;
    }
  }

  /** Set from when a tick is asked for until it is taken, so that ticks never pile up. */
  final AtomicBoolean tickPending = new AtomicBoolean();

  /** A bit for each drone's emergency stop, which goes round the ring, as that may be full. */
  private final AtomicInteger stopsPending = new AtomicInteger();

  private final Swarm swarm;
  private final Lane[] drones;
  private final SafetyValues values;
  private final Backend firstBackend;
  private final EventRing requests;
  private final Consumer<FlightEvent> feeder = this::feed;

  private final MocapStage mocap;
  private final Recorder recorder;
  private final PipelineHooks hooks;
  private final NanoClock clock;
  private final StageErrors errors;
  private final FlightEvent made = new FlightEvent();
  private Runnable onCommand = () -> {};
  private boolean recording;
  private boolean forwarded;

  private long seenErrors;

  ControlStage(
      Swarm swarm,
      SafetyValues values,
      EventRing requests,
      RadioStage[] radios,
      MocapStage mocap,
      Recorder recorder,
      PipelineHooks hooks,
      NanoClock clock,
      StageErrors errors) {
    this.swarm = swarm;
    drones = new Lane[radios.length];
    Arrays.setAll(drones, i -> new Lane(swarm.logic(i), radios[i]));
    this.values = values;
    this.firstBackend = values.backend();
    this.requests = requests;
    this.mocap = mocap;
    this.recorder = recorder;
    this.hooks = hooks;
    this.clock = clock;
    this.errors = errors;
  }

  /** Sets, before the first event, what runs when a command or a pose waits for the radio. */
  void onCommand(Runnable action) {
    onCommand = action;
  }

  @Nullable RouteMap routeMap() {
    return swarm.routeMap();
  }

  long flights(int drone) {
    return drones[drone].flights;
  }

  long latest(int drone, TickRecord into) {
    return drones[drone].latest.read(into);
  }

  void stop(int drone) {
    stopsPending.accumulateAndGet(1 << drone, (pending, bit) -> pending | bit);
  }

  @Override
  public void onEvent(FlightEvent event, long sequence, boolean endOfBatch) {
    for (int stops = stopsPending.get() == 0 ? 0 : stopsPending.getAndSet(0);
        stops != 0;
        stops &= stops - 1) {
      feed(
          made.begin(EventType.STOP, clock.nanoTime())
              .forDrone(Integer.numberOfTrailingZeros(stops)));
    }
    requests.poll(feeder);
    if (event.type() == EventType.TICK) {
      tickPending.set(false);
      tick(event.timeNs());
    } else {
      sense(event);
    }
    // A pose waits for the tick behind it, so that the setpoint goes out first.
    if (endOfBatch && forwarded) {
      forwarded = false;
      onCommand.run();
    }
  }

  private void sense(FlightEvent event) {
    feed(event);
    if (event.type() == EventType.POSE && drones[swarm.taker()].logic.believedPose()) {
      Lane drone = drones[swarm.taker()];
      drone.newestPoseNs = event.timeNs();
      forwarded = true;
      drone.radio.link.forwardPose(
          event.value(1),
          event.value(2),
          event.value(3),
          event.value(4),
          event.value(5),
          event.value(6),
          event.value(7));
    }
  }

  private void tick(long dueNs) {
    long nowNs = clock.nanoTime();
    int shared = sharedConditions();
    for (int i = 0; i < drones.length; i++) {
      RadioStage radio = drones[i].radio;
      feed(
          made.begin(EventType.TICK, nowNs)
              .forDrone(i)
              .add((nowNs - dueNs) / 1e9)
              .add(shared | conditions(i))
              .add(radio.link.statistics().quality())
              .add(radio.commandDelayS()));
    }
    for (Lane drone : drones) {
      drone.radio.link.arm(drone.logic.wantsArmed());
      drone.radio.send(drone.logic.record(), nowNs, drone.newestPoseNs);
    }
    forwarded = false;
    onCommand.run();
    record();
    for (Lane drone : drones) {
      reportError(drone);
      drone.latest.write(drone.logic.record());
      drone.flights = drone.begun;
    }
    for (Lane drone : drones) {
      try {
        hooks.ticked(drone.logic.record());
      } catch (RuntimeException | Error e) {
        errors.report("observer", e);
      }
    }
  }

  private void feed(FlightEvent event) {
    boolean begins = swarm.begins(event);
    if (event.type() == EventType.TAKEOFF && drones[event.drone()].logic.begins(event)) {
      drones[event.drone()].begun++;
    }
    recording |= begins;
    try {
      if (begins) {
        recorder.begin();
      }
      if (recording) {
        recorder.event(event);
      }
    } catch (RuntimeException | Error e) {
      errors.report("journal", e);
    }
    swarm.accept(event);
    if (event.type() != EventType.TICK && event.type() != EventType.BODY) {
      reportError(drones[swarm.taker()]);
    }
  }

  private void reportError(Lane drone) {
    Throwable error = drone.logic.error();
    if (error != null) {
      errors.report("control", error);
    }
  }

  private void record() {
    if (!recording) {
      return;
    }
    recording = swarm.inFlight();
    try {
      for (Lane drone : drones) {
        recorder.tick(drone.logic.record());
      }
      if (!recording) {
        recorder.end();
      }
    } catch (RuntimeException | Error e) {
      errors.report("journal", e);
    }
  }

  private int sharedConditions() {
    int conditions = 0;
    try {
      conditions |=
          Condition.JOURNAL_READY.when(recorder.ready())
              | Condition.JOURNAL_GAP.when(recording && recorder.lostRecords());
    } catch (RuntimeException | Error e) {
      errors.report("journal", e);
    }
    long thrown = errors.count();
    conditions |=
        Condition.GPU_FALLBACK.when(values.backend() != firstBackend)
            | Condition.STAGE_ERROR.when(thrown != seenErrors);
    seenErrors = thrown;
    return conditions;
  }

  private int conditions(int index) {
    Lane drone = drones[index];
    int conditions = drone.radio.conditions() | mocap.conditions(index);
    long reboots = drone.radio.link.statistics().reboots();
    conditions |= Condition.DRONE_RESTARTED.when(reboots != drone.seenReboots);
    drone.seenReboots = reboots;
    return conditions;
  }
}
