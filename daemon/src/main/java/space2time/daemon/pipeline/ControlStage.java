package space2time.daemon.pipeline;

import com.lmax.disruptor.EventHandler;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.agrona.concurrent.NanoClock;
import space2time.filter.SafetyValues;
import space2time.filter.network.Backend;
import space2time.flight.Condition;
import space2time.flight.EventType;
import space2time.flight.FlightEvent;
import space2time.flight.FlightLogic;
import space2time.flight.Phase;
import space2time.flight.Recorder;
import space2time.flight.TickRecord;

/**
 * The ring's one consumer. It feeds the logic, and passes each tick's command to the radio before
 * it tells the recorder and the hooks. Whatever those throw costs a landing, not the thread.
 */
final class ControlStage implements EventHandler<FlightEvent> {
  final LatestTick latest = new LatestTick();

  /** Set from when a tick is asked for until it is taken, so that ticks never pile up. */
  final AtomicBoolean tickPending = new AtomicBoolean();

  /** The emergency stop goes round the ring, which may be full. */
  final AtomicBoolean stopPending = new AtomicBoolean();

  private final FlightLogic logic;
  private final SafetyValues values;
  private final Backend firstBackend;
  private final EventRing requests;
  private final Consumer<FlightEvent> feeder = this::feed;
  private final RadioStage radio;
  private final MocapStage mocap;
  private final Recorder recorder;
  private final PipelineHooks hooks;
  private final NanoClock clock;
  private final StageErrors errors;
  private final FlightEvent made = new FlightEvent();
  private Runnable onCommand = () -> {};
  private boolean recording;
  private boolean forwarded;
  private long newestPoseNs;
  private long seenErrors;
  private long seenReboots;
  private long begun;
  private volatile long flights;

  ControlStage(
      FlightLogic logic,
      SafetyValues values,
      EventRing requests,
      RadioStage radio,
      MocapStage mocap,
      Recorder recorder,
      PipelineHooks hooks,
      NanoClock clock,
      StageErrors errors) {
    this.logic = logic;
    this.values = values;
    this.firstBackend = values.backend();
    this.requests = requests;
    this.radio = radio;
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

  long flights() {
    return flights;
  }

  @Override
  public void onEvent(FlightEvent event, long sequence, boolean endOfBatch) {
    if (stopPending.get() && stopPending.getAndSet(false)) {
      feed(made.begin(EventType.STOP, clock.nanoTime()));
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
    if (logic.believedPose()) {
      newestPoseNs = event.timeNs();
      forwarded = true;
      radio.link.forwardPose(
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
    feed(
        made.begin(EventType.TICK, nowNs)
            .add((nowNs - dueNs) / 1e9)
            .add(conditions())
            .add(radio.link.statistics().quality())
            .add(radio.commandDelayS()));
    TickRecord record = logic.record();
    radio.link.arm(logic.wantsArmed());
    radio.send(record, nowNs, newestPoseNs);
    forwarded = false;
    onCommand.run();
    record(record);
    latest.write(record);
    flights = begun;
    try {
      hooks.ticked(record);
    } catch (RuntimeException | Error e) {
      errors.report("observer", e);
    }
  }

  private void feed(FlightEvent event) {
    boolean begins = logic.begins(event);
    begun += begins ? 1 : 0;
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
    logic.accept(event);
    Throwable error = logic.error();
    if (error != null) {
      errors.report("control", error);
    }
  }

  private void record(TickRecord record) {
    if (!recording) {
      return;
    }
    recording = record.phase() != Phase.IDLE;
    try {
      recorder.tick(record);
      if (!recording) {
        recorder.end();
      }
    } catch (RuntimeException | Error e) {
      errors.report("journal", e);
    }
  }

  private int conditions() {
    int conditions = radio.conditions() | mocap.conditions();
    try {
      conditions |=
          Condition.JOURNAL_READY.when(recorder.ready())
              | Condition.JOURNAL_GAP.when(recording && recorder.lostRecords());
    } catch (RuntimeException | Error e) {
      errors.report("journal", e);
    }
    long reboots = radio.link.statistics().reboots();
    long thrown = errors.count();
    conditions |=
        Condition.GPU_FALLBACK.when(values.backend() != firstBackend)
            | Condition.DRONE_RESTARTED.when(reboots != seenReboots)
            | Condition.STAGE_ERROR.when(thrown != seenErrors);
    seenReboots = reboots;
    seenErrors = thrown;
    return conditions;
  }
}
