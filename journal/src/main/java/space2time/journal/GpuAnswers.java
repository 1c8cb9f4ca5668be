package space2time.journal;

import java.util.ArrayDeque;
import java.util.Queue;
import space2time.filter.Game;
import space2time.filter.Problem;
import space2time.filter.ValueFunction;
import space2time.filter.ValueSample;
import space2time.filter.network.Backend;

/**
 * A GPU rounds differently from the CPU, and one changed bit could flip the filter's verdict. So
 * its answers count as inputs: they are journaled, and replay feeds them to the logic again while
 * it measures how far each is from the CPU's.
 */
abstract class GpuAnswers implements ValueFunction {
  final ValueFunction inner;

  private GpuAnswers(ValueFunction inner) {
    this.inner = inner;
  }

  /** Journals each answer that a GPU gave. */
  static final class Tap extends GpuAnswers {
    private final JournalRing ring;

    Tap(ValueFunction gpu, JournalRing ring) {
      super(gpu);
      this.ring = ring;
    }

    @Override
    public void evaluate(double[] state, double[] parameters, double tauS, ValueSample out) {
      inner.evaluate(state, parameters, tauS, out);
      if (inner.backend() != Backend.SIMD) {
        ring.answer(out);
      }
    }
  }

  /** Gives the journaled answers in order, and the CPU's when there are none. */
  static final class Playback extends GpuAnswers {
    private final Queue<double[]> waiting = new ArrayDeque<>();
    private double deviation;
    private double cpuValue;

    Playback(ValueFunction cpu) {
      super(cpu);
    }

    /** Queues V, dV/dtau and the gradient. */
    void add(double[] answer) {
      waiting.add(answer);
    }

    @Override
    public void evaluate(double[] state, double[] parameters, double tauS, ValueSample out) {
      inner.evaluate(state, parameters, tauS, out);
      cpuValue = out.value;
      double[] answer = waiting.poll();
      if (answer != null && answer.length == 2 + out.gradient.length) {
        out.value = compare(answer[0], out.value);
        out.perTau = compare(answer[1], out.perTau);
        for (int i = 0; i < out.gradient.length; i++) {
          out.gradient[i] = compare(answer[2 + i], out.gradient[i]);
        }
      }
    }

    private double compare(double gpu, double cpu) {
      if (Double.compare(gpu, cpu) != 0) {
        double error = Math.abs(gpu - cpu) / (1 + Math.abs(cpu));
        deviation = Double.isNaN(error) ? Double.POSITIVE_INFINITY : Math.max(deviation, error);
      }
      return gpu;
    }

    /** V as the CPU had it, in the last query. */
    double cpuValue() {
      return cpuValue;
    }

    /** Ends a tick, and returns its largest |GPU - CPU| / (1 + |CPU|). */
    double takeDeviation() {
      double largest = deviation;
      deviation = 0;
      waiting.clear();
      return largest;
    }
  }

  @Override
  public Problem problem() {
    return inner.problem();
  }

  @Override
  public Game game() {
    return inner.game();
  }

  @Override
  public int parameterCount() {
    return inner.parameterCount();
  }

  @Override
  public double roundUp(double parameter) {
    return inner.roundUp(parameter);
  }

  @Override
  public double verifiedMargin() {
    return inner.verifiedMargin();
  }

  @Override
  public Backend backend() {
    return inner.backend();
  }

  @Override
  public ValueFunction fork() {
    return inner.fork();
  }
}
