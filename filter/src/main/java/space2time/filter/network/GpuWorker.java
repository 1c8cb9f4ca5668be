package space2time.filter.network;

import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes every driver call on a thread of its own, so that the one calling thread can walk away from
 * a driver that hangs. The caller owns the arrays except between a request and its answer; after a
 * failure or a time-out it must not use them again.
 */
final class GpuWorker {
  private static final Logger LOG = LoggerFactory.getLogger(GpuWorker.class);

  final float[] points;
  final float[] results;

  private final Thread thread;
  private int count;
  private volatile String deviceName = "";
  private volatile Thread caller = Thread.currentThread();

  /** Set by the caller and cleared by the worker. Opening the device is the first request. */
  private volatile boolean pending = true;

  private volatile boolean stopped;
  private volatile @Nullable String failure;

  /** Starts to open the device; {@link #await} gives the outcome. */
  GpuWorker(int inputs, Supplier<GpuDevice> opener) {
    points = new float[GpuLayout.MAX_POINTS * inputs];
    results = new float[GpuLayout.MAX_POINTS * (1 + inputs)];
    thread = new Thread(() -> serve(opener), "gpu");
    thread.setDaemon(true);
    thread.start();
  }

  String deviceName() {
    return deviceName;
  }

  /** Asks for the results of the first {@code count} points. */
  void request(int count) {
    this.count = count;
    caller = Thread.currentThread();
    pending = true;
    LockSupport.unpark(thread);
  }

  /** Waits for the answer without allocating. Returns null, or why there is no answer. */
  @Nullable String await(long limitNs) {
    long startNs = System.nanoTime();
    while (true) {
      // The clock is read first, so that a caller who was descheduled still takes a ready answer.
      long leftNs = limitNs - (System.nanoTime() - startNs);
      if (!pending || failure != null) {
        return failure;
      }
      if (leftNs <= 0) {
        return "the GPU did not answer in time";
      }
      LockSupport.parkNanos(this, leftNs);
    }
  }

  /** Has the worker release the device as soon as the driver lets it. Does not wait. */
  void stop() {
    stopped = true;
    LockSupport.unpark(thread);
  }

  /** Stops, and waits a little for the release, lest the process end inside the driver. */
  void close() {
    stop();
    try {
      thread.join(500);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void serve(Supplier<GpuDevice> opener) {
    GpuDevice device = null;
    try {
      device = opener.get();
      deviceName = device.name();
      while (answerAndWait()) {
        device.run(count, points, results);
      }
    } catch (RuntimeException e) {
      fail(String.valueOf(e.getMessage()));
    } catch (LinkageError e) {
      fail("the driver's library could not be loaded");
      LOG.debug("Loading a GPU library failed", e);
    }
    try {
      if (device != null) {
        device.close();
      }
    } catch (RuntimeException e) {
      LOG.debug("Releasing the GPU failed", e);
    }
  }

  private boolean answerAndWait() {
    pending = false;
    LockSupport.unpark(caller);
    while (!pending && !stopped) {
      LockSupport.park(this);
    }
    return !stopped;
  }

  private void fail(String cause) {
    failure = cause;
    LockSupport.unpark(caller);
  }
}
