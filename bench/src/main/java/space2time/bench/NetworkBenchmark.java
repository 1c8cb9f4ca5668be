package space2time.bench;

import java.nio.FloatBuffer;
import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import space2time.filter.network.Backend;
import space2time.filter.network.Evaluators;
import space2time.filter.network.NetworkEvaluator;
import space2time.filter.network.SineNetwork;

/** One value and input gradient on the CPU, and the least that any such query must do. */
@BenchmarkMode(Mode.SampleTime)
public class NetworkBenchmark {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  static final int LANES = SPECIES.length();

  /** A network, ready to be asked. */
  static class Query {
    final float[] gradient;
    private final NetworkEvaluator evaluator;
    private final float[] input;

    Query(SineNetwork network) {
      Evaluators.awaitWarm();
      evaluator = Evaluators.open(network, Backend.SIMD, 0);
      input = new float[network.inputs()];
      gradient = new float[network.inputs()];
      Arrays.fill(input, Workloads.INPUT);
    }

    final float run() {
      return evaluator.evaluate(input, gradient);
    }
  }

  /** The network that the demo flies. */
  @State(Scope.Thread)
  public static class Shipped extends Query {
    public Shipped() {
      super(Workloads.shipped().network());
    }
  }

  /** Four layers of 512. */
  @State(Scope.Thread)
  public static class Large extends Query {
    public Large() {
      super(Workloads.large());
    }
  }

  /** The weights of {@link Large}, end to end. */
  @State(Scope.Thread)
  public static class Weights {
    private final float[] all;
    private final float[] sums = new float[LANES];

    public Weights() {
      float[][] layers = Workloads.large().weights();
      FloatBuffer joined =
          FloatBuffer.allocate(Arrays.stream(layers).mapToInt(w -> w.length).sum());
      Arrays.stream(layers).forEach(joined::put);
      all = joined.array();
    }
  }

  @Benchmark
  public float queryShipped(Shipped network, Pace pace) {
    return network.run();
  }

  @Benchmark
  public float queryLarge(Large network, Pace pace) {
    return network.run();
  }

  /** Reads every weight twice, as a forward and a backward pass must. */
  @Benchmark
  public float streamLarge(Weights weights, Pace pace) {
    sumKernel(weights.all, weights.sums);
    float first = weights.sums[0];
    sumKernel(weights.all, weights.sums);
    return first + weights.sums[0];
  }

  /** Four sums, so that no addition waits for the last. */
  private static void sumKernel(float[] floats, float[] sums) {
    FloatVector a = FloatVector.zero(SPECIES);
    FloatVector b = FloatVector.zero(SPECIES);
    FloatVector c = FloatVector.zero(SPECIES);
    FloatVector d = FloatVector.zero(SPECIES);
    for (int i = 0; i < floats.length; i += 4 * LANES) {
      a = a.add(FloatVector.fromArray(SPECIES, floats, i));
      b = b.add(FloatVector.fromArray(SPECIES, floats, i + LANES));
      c = c.add(FloatVector.fromArray(SPECIES, floats, i + 2 * LANES));
      d = d.add(FloatVector.fromArray(SPECIES, floats, i + 3 * LANES));
    }
    a.add(b).add(c.add(d)).intoArray(sums, 0);
  }
}
