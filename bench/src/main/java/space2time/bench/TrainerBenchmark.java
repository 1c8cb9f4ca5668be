package space2time.bench;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import space2time.filter.Method;
import space2time.filter.NetworkFile;
import space2time.filter.site.Progress;
import space2time.synthesis.train.Trainer;

/** A step of self-supervised training for the shipped network's shape, on all cores. */
@State(Scope.Thread)
@BenchmarkMode(Mode.SingleShotTime)
public class TrainerBenchmark {
  private static final int STEPS = 100;

  private final Trainer trainer =
      Trainer.selfSupervised(Workloads.canyon6d("train.steps=" + STEPS).site(), Method.PAPER);

  @Benchmark
  @OperationsPerInvocation(STEPS)
  public NetworkFile trainStep() {
    return trainer.run(null, Progress.SILENT);
  }
}
