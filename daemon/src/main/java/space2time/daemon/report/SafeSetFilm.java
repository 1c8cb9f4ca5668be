package space2time.daemon.report;

import java.util.ArrayList;
import java.util.List;
import space2time.daemon.view.SafeSetSlicer;
import space2time.filter.SafetyValues;
import space2time.filter.Site;
import space2time.filter.ValueFunction;
import space2time.filter.scenario.Trials;
import space2time.filter.site.Progress;
import space2time.flight.TickRecord;
import space2time.journal.JournalHeader;

/** The safe set at a bounded number of a flight's rows: evenly spaced, and where episodes start. */
final class SafeSetFilm {
  private static final int MOST_EVEN = 600;
  private static final int MOST_STARTS = 300;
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
  List<byte[]> develop(JournalHeader header, SafetyValues values, Progress progress) {
    Site site = header.config().site();
    return new Trials(0, ticks.size(), progress)
        .run(
            "Drawing the safe set",
            (ValueFunction) values,
            (own, index) ->
                new SafeSetSlicer(site, header.method(), own).slice(ticks.get(index.intValue())));
  }
}
