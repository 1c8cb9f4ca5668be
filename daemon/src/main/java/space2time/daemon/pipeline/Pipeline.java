package space2time.daemon.pipeline;

import com.lmax.disruptor.BatchEventProcessor;
import com.lmax.disruptor.BatchEventProcessorBuilder;
import com.lmax.disruptor.ExceptionHandler;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.agrona.concurrent.SystemNanoClock;
import space2time.daemon.pipeline.PipelineHooks.Role;
import space2time.drivers.io.Waiter;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.site.Config;
import space2time.flight.FlightEvent;
import space2time.flight.Recorder;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/** The pipeline in real time, with a thread for each {@link Role}, and for each further dongle. */
public final class Pipeline extends Stages implements AutoCloseable {
  /** A driver's own time-outs are looked at this often when nothing wakes its thread. */
  private static final long LONGEST_REST_NS = 20_000_000;

  private static final long PAUSE_NS = 1_000_000;

  /** After a close, the radio goes on for this long, so that a last command or stop gets out. */
  private static final long RADIO_LINGER_NS = 50_000_000;

  private static final long JOIN_MS = 2_000;

  private final PipelineHooks hooks;
  private final BatchEventProcessor<FlightEvent> processor;
  private final Thread controlThread;
  private final Waiter[] radioWaiters;
  private final Waiter mocapWaiter = new Waiter();
  private final List<Thread> threads;
  private volatile boolean running = true;

  private Pipeline(
      Config config,
      Method method,
      SafetyValues values,
      Hardware hardware,
      Recorder recorder,
      PipelineHooks hooks) {
    super(config, method, values, hardware, recorder, hooks, SystemNanoClock.INSTANCE);
    this.hooks = hooks;
    processor =
        new BatchEventProcessorBuilder().build(ring.slots, ring.slots.newBarrier(), control);
    processor.setExceptionHandler(new Survivor(errors));
    ring.slots.addGatingSequences(processor.getSequence());
    controlThread = thread(Role.CONTROL, processor);
    threads =
        new ArrayList<>(
            List.of(
                controlThread,
                thread(Role.CLOCK, this::clockLoop),
                thread(Role.MOCAP, this::mocapLoop)));
    radioWaiters = new Waiter[groups.length];
    Arrays.setAll(radioWaiters, group -> new Waiter());
    IntStream.range(0, groups.length)
        .forEach(group -> threads.add(thread(Role.RADIO, () -> radioLoop(group))));
    control.onCommand(this::wakeRadio);
  }

  /**
   * Starts on the hardware that the config names, and returns after the first tick. Hardware that
   * is absent is waited for: see {@link #hardware}.
   */
  public static Pipeline start(
      Config config, Method method, SafetyValues values, Recorder recorder, PipelineHooks hooks) {
    return start(config, method, values, new LabHardware(config), recorder, hooks);
  }

  /** The same on other hardware. */
  public static Pipeline start(
      Config config,
      Method method,
      SafetyValues values,
      Hardware hardware,
      Recorder recorder,
      PipelineHooks hooks) {
    Pipeline pipeline = new Pipeline(config, method, values, hardware, recorder, hooks);
    pipeline.threads.forEach(Thread::start);
    TickRecord first = new TickRecord();
    while (pipeline.latest(first) == 0 && pipeline.errors.count() == 0) {
      LockSupport.parkNanos(PAUSE_NS);
    }
    return pipeline;
  }

  @Override
  void wakeRadio() {
    for (Waiter waiter : radioWaiters) {
      waiter.wake();
    }
  }

  @Override
  void wakeControl() {
    LockSupport.unpark(controlThread);
  }

  /**
   * Ends the threads and releases the hardware. It does not land: the firmware's watchdog cuts the
   * motors of a drone that is still flying, 2 s later.
   */
  @Override
  public void close() {
    running = false;
    processor.halt();
    mocapWaiter.wake();
    try {
      for (Thread thread : threads) {
        LockSupport.unpark(thread);
        thread.join(JOIN_MS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private Thread thread(Role role, Runnable loop) {
    Thread thread =
        new Thread(
            () -> {
              try {
                hooks.threadStarted(role);
              } catch (RuntimeException | LinkageError e) {
                errors.report(TickField.label(role), e);
              }
              loop.run();
            },
            "flight-" + TickField.label(role));
    thread.setDaemon(true);
    return thread;
  }

  private void clockLoop() {
    while (running) {
      runClock();
      LockSupport.parkNanos(schedule.deadlineNs() - System.nanoTime());
    }
  }

  private void radioLoop(int group) {
    radioWaiters[group].adopt();
    while (running) {
      radioCycle(group);
    }
    long endNs = System.nanoTime() + RADIO_LINGER_NS;
    while (System.nanoTime() - endNs < 0) {
      radioCycle(group);
    }
    links.close(group);
    radioWaiters[group].close();
  }

  private void radioCycle(int group) {
    long thrown = errors.count();
    if (runRadio(group) == 0) {
      // A cycle that threw has not moved the link's deadlines on.
      radioWaiters[group].await(
          errors.count() == thrown ? groups[group].restNs(System.nanoTime()) : PAUSE_NS);
    }
  }

  private void mocapLoop() {
    mocapWaiter.adopt();
    while (running) {
      if (runMocap() == 0) {
        mocapWaiter.await(mocapWaiter.orPoll(LONGEST_REST_NS));
      }
    }
    mocap.close();
    mocapWaiter.close();
  }

  /** Stands in for the Disruptor's own handler, which would end the control thread. */
  private record Survivor(StageErrors errors) implements ExceptionHandler<FlightEvent> {
    @Override
    public void handleEventException(Throwable error, long sequence, FlightEvent event) {
      errors.report("control", error);
    }

    @Override
    public void handleOnStartException(Throwable error) {
      errors.report("control", error);
    }

    @Override
    public void handleOnShutdownException(Throwable error) {
      errors.report("control", error);
    }
  }
}
