package space2time.journal;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import space2time.filter.ConstraintValue;
import space2time.filter.Method;
import space2time.filter.site.Config;

/** A stalled disk is a ring that nobody drains. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class JournalRingTest {
  private final JournalRing ring = new JournalRing(64 << 10, false);
  private final MadeUpFlight flight = new MadeUpFlight();

  @Test
  void aStalledDiskCostsRecordsButNoWaitAndTheGapIsMarked(@TempDir Path root) {
    Config config = MadeUpFlight.config();
    ConstraintValue values = new ConstraintValue(config.site().problem());
    FlightFiles files =
        new FlightFiles(new JournalDirectory(root), config, Method.NONE, values, ring, false);
    ring.diskReady(true);
    ring.begin();
    for (int i = 0; i < 1000; i++) {
      flight.tick(ring, i);
    }
    assertThat(ring.lostRecords()).isTrue();
    assertThat(ring.ready()).isFalse();

    ring.drain(files);
    flight.tick(ring, 1000);
    ring.end();
    while (!ring.isEmpty()) {
      ring.drain(files);
    }
    JournalReader.Ending ending = JournalReader.open(root).read(new JournalReader.Visitor() {});
    assertThat(ending.closed()).isTrue();
    assertThat(ending.truncated()).isTrue();
    assertThat(ending.lostRecords()).isEqualTo(ring.dropped()).isBetween(2500L, 3000L);
    assertThat(ring.ready()).isTrue();
    ring.begin();
    assertThat(ring.lostRecords()).isFalse();
  }

  @Test
  void recordingAllocatesNothing() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    ring.diskReady(true);
    ring.begin();
    long least = Long.MAX_VALUE;
    for (int round = 0; round < 5; round++) {
      ring.drain((kind, body, offset, length) -> {});
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < 1000; i++) {
        flight.tick(ring, i);
      }
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(least).isZero();
  }
}
