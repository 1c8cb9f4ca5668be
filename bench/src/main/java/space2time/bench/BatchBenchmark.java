package space2time.bench;

import java.lang.reflect.Proxy;
import java.util.Arrays;
import org.HdrHistogram.Histogram;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import space2time.filter.Method;
import space2time.filter.network.Backend;
import space2time.filter.network.Evaluators;
import space2time.filter.network.NetworkEvaluator;
import space2time.filter.room.Queries;
import space2time.filter.room.RoomNetwork;
import space2time.filter.room.RoomValues;
import space2time.filter.site.Config;
import space2time.flight.Swarm;

/** The room's network alone, on the batches that ticks ask for. */
@State(Scope.Thread)
@BenchmarkMode(Mode.SampleTime)
public class BatchBenchmark {
  private static final int MAX_POINTS = 4096;

  /** Points at once. {@code bench/run} gives the size of the room's median tick. */
  @Param({"1", "32", "512"})
  public int points;

  private final NetworkEvaluator evaluator;
  private final float[] inputs = new float[MAX_POINTS * RoomNetwork.INPUTS];
  private final float[] values = new float[MAX_POINTS];

  public BatchBenchmark() {
    Evaluators.awaitWarm();
    evaluator = Evaluators.open(Workloads.roomNetwork().network(), Backend.SIMD, 0);
    Arrays.fill(inputs, Workloads.INPUT);
  }

  /** How many queries the median tick of the room's flight makes, while the filter is in charge. */
  static int queriesOfATick() {
    Config config = Workloads.site("room");
    RoomValues values = config.readRoomNetwork().open();
    int[] asked = {0};
    RoomValues counting =
        (RoomValues)
            Proxy.newProxyInstance(
                RoomValues.class.getClassLoader(),
                new Class<?>[] {RoomValues.class},
                (proxy, method, arguments) -> {
                  asked[0] +=
                      method.getName().equals("answer") ? ((Queries) arguments[0]).size() : 0;
                  return method.invoke(values, arguments);
                });
    Swarm logic = new Swarm(config, Method.ADAPTIVE, counting);
    Histogram counts = new Histogram(3);
    for (RecordedFlight.Tick tick : new RecordedFlight(config).ticks) {
      asked[0] = 0;
      Arrays.stream(tick.events()).forEach(logic::accept);
      if (tick.filtered()) {
        counts.recordValue(asked[0]);
      }
    }
    return (int) counts.getValueAtPercentile(50);
  }

  @Benchmark
  public float[] batch() {
    evaluator.evaluateInTick(points, inputs, values);
    return values;
  }
}
