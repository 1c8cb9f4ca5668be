package space2time.journal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.agrona.IoUtil;
import org.agrona.concurrent.UnsafeBuffer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import space2time.flight.TickRecord;

/**
 * The journal thread's append of a tick to Chronicle Queue. Counted shots bound the file's size.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.SingleShotTime)
public class JournalBenchmark {
  private static final int APPENDS = 30_000;

  private final UnsafeBuffer tick =
      new UnsafeBuffer(new byte[TickRecord.FIELDS.size() * Double.BYTES]);
  private final Path directory;
  private final QueueFile queue;

  public JournalBenchmark() {
    try {
      directory = Files.createTempDirectory("space2time-bench");
      queue = new QueueFile(directory, System.currentTimeMillis(), tick);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Benchmark
  @OperationsPerInvocation(APPENDS)
  public void journalAppend() throws IOException {
    for (int i = 0; i < APPENDS; i++) {
      queue.append(Records.TICK, tick, 0, tick.capacity());
    }
  }

  @TearDown
  public void delete() throws IOException {
    queue.close();
    IoUtil.delete(directory.toFile(), false);
  }
}
