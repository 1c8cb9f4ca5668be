package space2time.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import space2time.daemon.pipeline.Pipeline;
import space2time.daemon.pipeline.PipelineHooks;
import space2time.drivers.emulator.SupervisorState;
import space2time.filter.Method;
import space2time.flight.Condition;
import space2time.flight.Phase;
import space2time.flight.Recorder;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/** What only real threads can show. Nothing here depends on how fast they run. */
@Timeout(120)
class ThreadsTest {
  private final EmulatedLab lab = new EmulatedLab(Rig.SITE, 1);
  private final TickRecord record = new TickRecord();

  private Pipeline start(PipelineHooks hooks) {
    return Pipeline.start(Rig.SITE, Method.ADAPTIVE, Rig.NETWORK.open(), lab, Recorder.NONE, hooks);
  }

  private static void await(BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      Thread.sleep(5);
    }
  }

  private void awaitReady(Pipeline pipeline) throws InterruptedException {
    await(() -> pipeline.latest(record) > 0 && record.failedChecks().isEmpty());
  }

  @Test
  void everyThreadOutlivesItsErrors() throws InterruptedException {
    AtomicBoolean failing = new AtomicBoolean(true);
    AtomicInteger reported = new AtomicInteger();
    Runnable fail =
        () -> {
          if (failing.get()) {
            throw new FaultInjector.InjectedError();
          }
        };
    // The radio and mocap threads both run the emulator's steps.
    lab.emulator().onStep(fail);
    PipelineHooks hooks =
        new PipelineHooks() {
          @Override
          public void threadStarted(Role role) {
            fail.run();
          }

          @Override
          public void ticked(TickRecord tick) {
            reported.addAndGet(tick.has(TickField.CONDITIONS, Condition.STAGE_ERROR) ? 1 : 0);
            fail.run();
          }

          @Override
          public boolean expects(Throwable error) {
            return error instanceof FaultInjector.InjectedError;
          }
        };
    try (Pipeline pipeline = start(hooks)) {
      await(() -> reported.get() >= 10);
      failing.set(false);
      awaitReady(pipeline);
      assertThat(record.phase()).isEqualTo(Phase.IDLE);
    }
  }

  @Test
  void aStuckControlThreadBlocksNoProducerAndNoEmergencyStop() throws InterruptedException {
    AtomicBoolean stuck = new AtomicBoolean();
    Semaphore freed = new Semaphore(0);
    AtomicBoolean stopped = new AtomicBoolean();
    PipelineHooks hooks =
        new PipelineHooks() {
          @Override
          public void ticked(TickRecord tick) {
            stopped.compareAndSet(false, tick.phase() == Phase.STOPPED);
            if (stuck.getAndSet(false)) {
              freed.acquireUninterruptibly();
            }
          }
        };
    try (Pipeline pipeline = start(hooks)) {
      awaitReady(pipeline);
      stuck.set(true);
      await(freed::hasQueuedThreads);
      for (int i = 0; i < 5_000; i++) {
        pipeline.goTo(0, 1);
      }
      assertThat(pipeline.takeOff()).isFalse();
      assertThat(pipeline.hardware().droppedEvents()).isPositive();
      pipeline.stop();
      await(this::isLocked);
      freed.release();
      await(stopped::get);
    }
  }

  private boolean isLocked() {
    synchronized (lab.emulator()) {
      return lab.emulator().drone().state() == SupervisorState.LOCKED;
    }
  }
}
