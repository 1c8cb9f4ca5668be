package space2time.bench;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Scanner;
import java.util.concurrent.atomic.AtomicLong;
import space2time.daemon.pipeline.PipelineHooks;
import space2time.daemon.service.Daemon;
import space2time.filter.Method;
import space2time.filter.site.Config;
import space2time.filter.site.Progress;
import space2time.filter.site.ValueSource;
import space2time.flight.Phase;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.sim.JitWarmup;

/**
 * The process of {@code space2time run}, with meters. For each line of input it measures that many
 * seconds, and prints a line of JSON. It exits when its input ends.
 */
public final class MeteredDaemon implements PipelineHooks {
  private static final int SPAN_MS = 500;

  private final Latencies lateness;
  private final Latencies poseToRadio;
  private final AtomicLong ticks = new AtomicLong();
  private final AtomicLong unfilteredTicks = new AtomicLong();
  private final AtomicLong setpoints = new AtomicLong();

  private MeteredDaemon(double hz) {
    lateness = new Latencies(hz);
    poseToRadio = new Latencies(hz);
  }

  /** Takes the journals' directory, the socket, and overrides of the 6D canyon. */
  public static void main(String[] args) {
    Config config = Workloads.canyon6d(Arrays.copyOfRange(args, 2, args.length));
    MeteredDaemon meters = new MeteredDaemon(config.site().controlHz());
    Thread reporter = new Thread(meters::answerRequests, "meters");
    reporter.setDaemon(true);
    reporter.start();
    Daemon.run(
        config,
        Method.ADAPTIVE,
        () -> config.openValues(Method.ADAPTIVE, ValueSource.NETWORK, Progress.SILENT),
        values -> JitWarmup.fly(config, Method.ADAPTIVE, values),
        Path.of(args[0]),
        Path.of(args[1]),
        meters);
  }

  @Override
  public void ticked(TickRecord record) {
    lateness.recordLateness(Math.max(0, Math.round(1e9 * record.get(TickField.LATENESS))));
    ticks.incrementAndGet();
    unfilteredTicks.addAndGet(record.phase() == Phase.FLYING ? 0 : 1);
  }

  @Override
  public void setpointSent(long poseToRadioNs) {
    poseToRadio.recordAge(System.nanoTime(), poseToRadioNs);
    setpoints.incrementAndGet();
  }

  private void answerRequests() {
    try (Scanner requests = new Scanner(System.in, StandardCharsets.UTF_8)) {
      while (requests.hasNextLine()) {
        System.out.println(measure(Integer.parseInt(requests.nextLine())).json);
      }
    } catch (InterruptedException | RuntimeException e) {
      System.err.println("bench: " + e);
    } finally {
      Runtime.getRuntime().halt(0);
    }
  }

  private Figures measure(int seconds) throws InterruptedException {
    AllocationWatch flight = new AllocationWatch("flight-");
    AllocationWatch journal = new AllocationWatch("journal");
    // Finding those threads stopped them all for a moment.
    Thread.sleep(SPAN_MS);
    lateness.take();
    poseToRadio.take();
    List.of(ticks, unfilteredTicks, setpoints).forEach(counter -> counter.set(0));
    long collections = gcCount();
    long heapBytes = heapInUse();
    long startNs = System.nanoTime();
    long allTicks = 0;
    for (int span = 0; span < seconds * 1000 / SPAN_MS; span++) {
      Thread.sleep(SPAN_MS);
      long spanTicks = ticks.getAndSet(0);
      flight.endSpan(spanTicks);
      journal.endSpan(spanTicks);
      allTicks += spanTicks;
    }
    double elapsedS = (System.nanoTime() - startNs) / 1e9;
    Figures figures = new Figures();
    figures.put("setpoints_per_s", setpoints.get() / elapsedS);
    figures.put("ticks_per_s", allTicks / elapsedS);
    figures.put("collections", (double) (gcCount() - collections));
    figures.put(
        "heap_growth_mb", gcCount() == collections ? (heapInUse() - heapBytes) / 1e6 : Double.NaN);
    figures.putPercentiles("lateness", lateness.take());
    figures.putPercentiles("pose_to_radio", poseToRadio.take());
    figures.put("seconds", seconds);
    figures.put("unfiltered_ticks", (double) unfilteredTicks.get());
    figures.put("bytes_per_tick", flight.medianBytesPerTick());
    figures.put("total_bytes", flight.totalBytes());
    figures.put("journal_bytes_per_tick", journal.medianBytesPerTick());
    return figures;
  }

  private static long heapInUse() {
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private static long gcCount() {
    return ManagementFactory.getGarbageCollectorMXBeans().stream()
        .mapToLong(GarbageCollectorMXBean::getCollectionCount)
        .sum();
  }
}
