package space2time.filter.scenario;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.stream.LongStream;
import space2time.filter.SafetyValues;
import space2time.filter.site.Progress;

/**
 * Runs seeded trials of a value function on all cores. Results come in the order of their seeds.
 */
public record Trials(long firstSeed, int count, Progress progress) {
  /** Calls {@code trial} once for each seed, with a fork of {@code values} for its thread. */
  @SuppressWarnings("unchecked") // Each kind of values forks into its own kind.
  public <V extends SafetyValues, T> List<T> run(
      String task, V values, BiFunction<V, Long, T> trial) {
    int batch = Math.max(1, Math.min(25, count / 16));
    AtomicInteger done = new AtomicInteger();
    List<T> results =
        LongStream.range(0, (count + batch - 1) / batch)
            .parallel()
            .boxed()
            .flatMap(
                number -> {
                  try (V own = (V) values.fork()) {
                    List<T> part =
                        LongStream.range(number * batch, Math.min(count, (number + 1) * batch))
                            .mapToObj(i -> trial.apply(own, firstSeed + i))
                            .toList();
                    progress.report(
                        task, Math.min(0.999, (double) done.addAndGet(part.size()) / count));
                    return part.stream();
                  }
                })
            .toList();
    progress.report(task, 1);
    return results;
  }
}
