package space2time.daemon.report;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import space2time.daemon.view.SafeSetSlicer;
import space2time.filter.site.Progress;
import space2time.flight.TickRecord;

/** The safe set at a bounded number of a flight's rows: evenly spaced, and where episodes start. */
final class SafeSetFilm {
  private static final int MOST_EVEN = 600;
  private static final int MOST_STARTS = 300;
  private static final int BATCH = 25;
  private static final double SHORTEST_STRIDE_S = 0.1;

  /** Each row that is a multiple of this has a slice. */
  final int stride;

  final List<Integer> rows = new ArrayList<>();
  private final List<TickRecord> ticks = new ArrayList<>();
  private int starts;

  SafeSetFilm(int rowCount, double rowsPerS) {
    stride = (int) Math.ceil(Math.max(SHORTEST_STRIDE_S * rowsPerS, (double) rowCount / MOST_EVEN));
  }

  void offer(int row, TickRecord tick, boolean episodeStarts) {
    if (row % stride == 0 || (episodeStarts && starts++ < MOST_STARTS)) {
      TickRecord copy = new TickRecord();
      copy.copyFrom(tick);
      rows.add(row);
      ticks.add(copy);
    }
  }

  /** A {@linkplain SafeSetSlicer#slice slice} for each of {@link #rows}, made on all cores. */
  List<byte[]> develop(SafeSetSlicer slicer, Progress progress) {
    int batches = (ticks.size() + BATCH - 1) / BATCH;
    AtomicInteger done = new AtomicInteger();
    return IntStream.range(0, batches)
        .parallel()
        .mapToObj(
            batch -> {
              List<byte[]> slices =
                  ticks.stream()
                      .skip((long) batch * BATCH)
                      .limit(BATCH)
                      .map(slicer.fork()::slice)
                      .toList();
              progress.report("Drawing the safe set", (double) done.incrementAndGet() / batches);
              return slices;
            })
        .flatMap(List::stream)
        .toList();
  }
}
