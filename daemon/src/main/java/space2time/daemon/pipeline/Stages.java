package space2time.daemon.pipeline;

import java.util.ArrayList;
import java.util.List;
import org.agrona.concurrent.NanoClock;
import space2time.drivers.link.Links;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.site.Config;
import space2time.flight.EventType;
import space2time.flight.Recorder;
import space2time.flight.Swarm;

/**
 * The pipeline's stages and the operators' way into them. {@link Pipeline} runs them on threads,
 * and {@link SteppedPipeline} in turn.
 *
 * <pre>
 * mocap stage ---+                         +-- radio stage
 * radio stage ---+-- ring -- control stage -+-- recorder
 * clock ---------+              |          +-- newest tick, hooks
 * operators -------- requests --+
 * </pre>
 *
 * <p>Operators have a ring of their own, which the control stage never waits for. So a socket's
 * thread that loses the processor between claiming a slot and publishing it delays no tick.
 */
abstract class Stages extends DroneControl {
  final StageErrors errors;
  final EventRing ring;
  final EventRing requests = EventRing.polled();
  final TickSchedule schedule;
  final Links links;
  final Links.Group[] groups;
  final RadioStage[] radios;
  final MocapStage mocap;
  final ControlStage control;

  final List<FlightControl> controls;
  final NanoClock clock;

  Stages(
      Config config,
      Method method,
      SafetyValues values,
      Hardware hardware,
      Recorder recorder,
      PipelineHooks hooks,
      NanoClock clock) {
    super(config, 0);
    this.clock = clock;
    errors = new StageErrors(hooks);
    Swarm swarm = new Swarm(config, method, values);
    schedule = new TickSchedule(Math.round(1e9 / config.controlHz()), clock.nanoTime());
    ring = new EventRing(config.get(HardwareKeys.WAIT_STRATEGY));
    radios = new RadioStage[swarm.size()];
    for (int i = 0; i < radios.length; i++) {
      radios[i] = new RadioStage(i, ring, clock, hooks);
    }
    links = hardware.openLinks(List.of(radios));
    groups = links.groups().toArray(Links.Group[]::new);
    List<FlightControl> all = new ArrayList<>();
    for (int i = 0; i < radios.length; i++) {
      radios[i].link = links.link(i);
      radios[i].link.relay().onSend(this::wakeRadio);
      all.add(i == 0 ? this : new OtherDrone(config, i));
    }
    controls = List.copyOf(all);
    mocap = new MocapStage(config, hardware, radios, ring, clock);
    control =
        new ControlStage(swarm, values, requests, radios, mocap, recorder, hooks, clock, errors);
  }

  @Override
  Stages stages() {
    return this;
  }

  /** Has the radio stage run soon, because the link was given something to send. */
  void wakeRadio() {}

  /** Has the control stage run soon, because events were published. */
  void wakeControl() {}

  /** Asks for a tick if no pose has brought one on by its deadline. */
  void runClock() {
    requestTick(schedule.onClock(clock.nanoTime()));
  }

  /** Ticks never pile up: one that is still waiting stands for this one too. */
  private void requestTick(long dueNs) {
    if (dueNs == TickSchedule.NO_TICK) {
      return;
    }
    if (!control.tickPending.getAndSet(true) && !ring.offer(0, EventType.TICK, dueNs)) {
      control.tickPending.set(false);
    }
    wakeControl();
  }

  /** One duty cycle of a group of links; returns 0 if it found nothing to do. */
  int runRadio(int group) {
    try {
      long published = ring.slots.getCursor();
      long nowNs = clock.nanoTime();
      int work = groups[group].doWork(nowNs);
      for (int i = 0; i < radios.length; i++) {
        if (links.groupOf(i) == group) {
          radios[i].watch(nowNs);
        }
      }
      if (ring.slots.getCursor() != published) {
        wakeControl();
      }
      return work;
    } catch (RuntimeException | Error e) {
      errors.report("radio", e);
      return 0;
    }
  }

  /** One duty cycle of the mocap stage; returns 0 if it found nothing to do. */
  int runMocap() {
    try {
      int work = mocap.doWork();
      if (mocap.takeFresh()) {
        long dueNs = schedule.onPoses(clock.nanoTime());
        if (dueNs == TickSchedule.NO_TICK) {
          wakeControl();
        } else {
          requestTick(dueNs);
        }
      }
      return work;
    } catch (RuntimeException | Error e) {
      errors.report("mocap", e);
      return 0;
    }
  }

  private final class OtherDrone extends DroneControl {
    OtherDrone(Config config, int drone) {
      super(config, drone);
    }

    @Override
    Stages stages() {
      return Stages.this;
    }
  }
}
