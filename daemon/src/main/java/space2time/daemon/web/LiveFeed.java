package space2time.daemon.web;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import space2time.daemon.pipeline.FlightControl;
import space2time.daemon.pipeline.HardwareStatus;
import space2time.daemon.view.SafeSetSlicer;
import space2time.flight.TickRecord;

/**
 * What browsers read: the last minute of ticks, and the present safe set. One thread samples the
 * pipeline, however many browsers there are. While none is watching, it neither slices the value
 * function nor allocates.
 */
final class LiveFeed implements AutoCloseable {
  private static final long SAMPLE_NS = TimeUnit.MILLISECONDS.toNanos(20);
  private static final long SLICE_NS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final int ROWS = 3000;

  /** A row is the tick's number, then its fields. */
  private static final int ROW_LENGTH = 1 + TickRecord.FIELDS.size();

  /** A slice is followed by a pause this many times as long, so slow values cost little CPU. */
  private static final int REST_PER_WORK = 4;

  private final FlightControl control;
  private final SafeSetSlicer slicer;
  private final Thread sampler = new Thread(this::sample, "web-feed");
  private final double[] rows = new double[ROWS * ROW_LENGTH];
  private long rowCount;
  private volatile byte[] safeSet = new byte[0];
  private volatile boolean safeSetWanted;
  private volatile boolean closed;

  LiveFeed(FlightControl control, SafeSetSlicer slicer) {
    this.control = control;
    this.slicer = slicer;
  }

  void start() {
    sampler.setDaemon(true);
    sampler.start();
  }

  /** The rows that are newer than a tick, oldest first, as little-endian doubles. */
  synchronized byte[] ticksAfter(long tick) {
    long first = rowCount;
    while (first > Math.max(0, rowCount - ROWS) && rows[offset(first - 1)] > (double) tick) {
      first--;
    }
    byte[] bytes = new byte[(int) (rowCount - first) * ROW_LENGTH * Double.BYTES];
    DoubleBuffer out = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
    for (long row = first; row < rowCount; row++) {
      out.put(rows, offset(row), ROW_LENGTH);
    }
    return bytes;
  }

  /** The latest {@linkplain SafeSetSlicer#slice slice}, or nothing; and asks for the next. */
  byte[] safeSet() {
    safeSetWanted = true;
    return safeSet;
  }

  HardwareStatus hardware() {
    return control.hardware();
  }

  @Override
  public void close() {
    closed = true;
  }

  private void sample() {
    TickRecord record = new TickRecord();
    byte[] none = safeSet;
    long lastTick = 0;
    long sliceDueNs = System.nanoTime();
    while (!closed) {
      long tick = control.latest(record);
      if (tick > lastTick) {
        lastTick = tick;
        append(tick, record);
      }
      long nowNs = System.nanoTime();
      if (safeSetWanted && tick > 0 && nowNs - sliceDueNs >= 0) {
        safeSetWanted = false;
        safeSet = slicer.slice(record);
        sliceDueNs = nowNs + Math.max(SLICE_NS, (1 + REST_PER_WORK) * (System.nanoTime() - nowNs));
      } else if (nowNs - sliceDueNs > 10 * SLICE_NS) {
        // The next browser must not be shown the safe set of long ago.
        safeSet = none;
      }
      LockSupport.parkNanos(SAMPLE_NS - (System.nanoTime() - nowNs));
    }
  }

  private synchronized void append(long tick, TickRecord record) {
    int at = offset(rowCount++);
    rows[at] = (double) tick;
    System.arraycopy(record.values(), 0, rows, at + 1, ROW_LENGTH - 1);
  }

  private static int offset(long row) {
    return (int) (row % ROWS) * ROW_LENGTH;
  }
}
