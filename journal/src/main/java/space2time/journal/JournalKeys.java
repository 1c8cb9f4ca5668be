package space2time.journal;

import java.util.List;
import space2time.filter.config.Key;

/** The {@code [journal]} table. */
public final class JournalKeys {
  static final Key<Double> MIN_FREE_MB =
      Key.number(
          "journal.min_free_mb",
          100,
          8,
          1e12,
          "Take-off is refused while the journals' disk has less than this free.");
  static final Key<Integer> KEEP_FLIGHTS =
      Key.integer(
          "journal.keep_flights",
          0,
          0,
          1_000_000,
          "After each flight, journals older than this many flights are deleted. 0 keeps all.");

  public static final List<Key<?>> ALL = List.of(MIN_FREE_MB, KEEP_FLIGHTS);

  private JournalKeys() {}
}
