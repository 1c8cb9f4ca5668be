package space2time.filter;

import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/**
 * Random QPs, among which some pass the nominal control, some change it and some are infeasible.
 */
@State(Scope.Thread)
public class QpBenchmark {
  private record Case(double[] nominal, double[] slope, double least) {}

  private final BoxQp qp = new BoxQp(new double[] {1, 1});
  private final Case[] cases = new Case[1024];
  private final double[] control = new double[2];
  private int next;

  public QpBenchmark() {
    Random random = new Random(1);
    for (int i = 0; i < 2; i++) {
      qp.min[i] = -1;
      qp.max[i] = 1;
    }
    for (int i = 0; i < cases.length; i++) {
      double[] nominal = random.doubles(2, -1, 1).toArray();
      cases[i] = new Case(nominal, random.doubles(2, -1, 1).toArray(), random.nextGaussian());
    }
  }

  @Benchmark
  public boolean qp() {
    next = (next + 1) % cases.length;
    return qp.solve(cases[next].nominal, cases[next].slope, cases[next].least, control);
  }
}
