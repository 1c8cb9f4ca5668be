package space2time.bench;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import space2time.filter.Game;
import space2time.filter.GridValue;
import space2time.filter.GridValue.Member;
import space2time.filter.Problem;
import space2time.filter.ValueSample;
import space2time.synthesis.solver.GridPlan;

/**
 * V and its derivatives at scattered states, in a grid of the 6D canyon's size. The grid is left at
 * zero, which takes a lookup no less time.
 */
@State(Scope.Thread)
public class GridBenchmark {
  private static final double[] RATE = {1.5};

  private final double[][] states = new double[1 << 14][];
  private final GridValue grid;
  private final ValueSample sample;
  private int next;

  public GridBenchmark() {
    GridPlan plan = GridPlan.whole(Workloads.canyon6d().site(), Game.ADAPTIVE);
    Problem problem = plan.layout().problem();
    Member member = new Member(RATE[0], 0.5, new short[plan.slices()][plan.layout().cells()]);
    grid = new GridValue(plan.layout(), Game.ADAPTIVE, List.of(member), 0);
    sample = new ValueSample(problem.dynamics());
    SplittableRandom random = new SplittableRandom(1);
    for (int n = 0; n < states.length; n++) {
      states[n] = new double[problem.dynamics().size()];
      Arrays.setAll(states[n], i -> random.nextDouble(problem.domainMin(i), problem.domainMax(i)));
    }
  }

  @Benchmark
  public ValueSample gridLookup() {
    next = (next + 1) % states.length;
    grid.evaluate(states[next], RATE, 0.25, sample);
    return sample;
  }
}
