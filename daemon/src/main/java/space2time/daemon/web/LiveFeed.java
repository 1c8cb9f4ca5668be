package space2time.daemon.web;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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

  private static final int FIELDS = TickRecord.FIELDS.size();

  /** A slice is followed by a pause this many times as long, so slow values cost little CPU. */
  private static final int REST_PER_WORK = 4;

  private final List<FlightControl> drones;

  /** A row is the tick's number, then each drone's fields. */
  private final int rowLength;

  private final LiveScene scene;
  private final Thread sampler = new Thread(this::sample, "web-feed");
  private final double[] rows;
  private long rowCount;
  private volatile byte[] safeSet = new byte[0];
  private volatile boolean safeSetWanted;
  private volatile boolean closed;

  LiveFeed(FlightControl control, LiveScene scene) {
    drones = control.drones();
    rowLength = 1 + drones.size() * FIELDS;
    rows = new double[ROWS * rowLength];
    this.scene = scene;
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
    byte[] bytes = new byte[(int) (rowCount - first) * rowLength * Double.BYTES];
    DoubleBuffer out = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
    for (long row = first; row < rowCount; row++) {
      out.put(rows, offset(row), rowLength);
    }
    return bytes;
  }

  /**
   * Each drone's latest {@linkplain SafeSetSlicer#slice slice}, or nothing; and asks for the next.
   */
  byte[] safeSet() {
    safeSetWanted = true;
    return safeSet;
  }

  /** Of the drone of this name, or else of the first. */
  HardwareStatus hardware(@Nullable String name) {
    return drones.stream()
        .filter(drone -> drone.name().equals(name))
        .findFirst()
        .orElse(drones.get(0))
        .hardware();
  }

  @Override
  public void close() {
    closed = true;
  }

  private void sample() {
    TickRecord[] records =
        Stream.generate(TickRecord::new).limit(drones.size()).toArray(TickRecord[]::new);
    byte[] none = safeSet;
    long lastTick = 0;
    long sliceDueNs = System.nanoTime();
    while (!closed) {
      long tick = Long.MAX_VALUE;
      for (int drone = 0; drone < records.length; drone++) {
        tick = Math.min(tick, drones.get(drone).latest(records[drone]));
      }
      if (tick > lastTick) {
        lastTick = tick;
        append(tick, records);
      }
      long nowNs = System.nanoTime();
      if (safeSetWanted && tick > 0 && nowNs - sliceDueNs >= 0) {
        safeSetWanted = false;
        safeSet = slice(records);
        sliceDueNs = nowNs + Math.max(SLICE_NS, (1 + REST_PER_WORK) * (System.nanoTime() - nowNs));
      } else if (nowNs - sliceDueNs > 10 * SLICE_NS) {
        // The next browser must not be shown the safe set of long ago.
        safeSet = none;
      }
      LockSupport.parkNanos(SAMPLE_NS - (System.nanoTime() - nowNs));
    }
  }

  private byte[] slice(TickRecord[] records) {
    ByteArrayOutputStream slices = new ByteArrayOutputStream();
    for (TickRecord record : records) {
      slices.writeBytes(scene.current().slicer().slice(record));
    }
    return slices.toByteArray();
  }

  private synchronized void append(long tick, TickRecord[] records) {
    int at = offset(rowCount++);
    rows[at] = (double) tick;
    for (int drone = 0; drone < records.length; drone++) {
      System.arraycopy(records[drone].values(), 0, rows, at + 1 + drone * FIELDS, FIELDS);
    }
  }

  private int offset(long row) {
    return (int) (row % ROWS) * rowLength;
  }
}
