package space2time.journal;

import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import space2time.filter.SafetyValues;
import space2time.filter.ValueFunction;
import space2time.filter.room.RoomValues;

/** A tick's GPU answers as a journal has them, and how far they lie from the CPU's. */
final class JournaledAnswers {
  private final Queue<double[]> waiting = new ArrayDeque<>();
  private double deviation;
  private double cpuValue;

  /** The same values, but giving these answers where there are any. */
  SafetyValues over(SafetyValues cpu) {
    return cpu instanceof RoomValues room
        ? new RoomAnswers.Playback(room, this)
        : new GpuAnswers.Playback((ValueFunction) cpu, this);
  }

  /** Queues one record's numbers. */
  void add(double[] answer) {
    waiting.add(answer);
  }

  /** The next record, if there is one of this length. {@code cpu} is the CPU's first number. */
  double @Nullable [] next(int length, double cpu) {
    cpuValue = cpu;
    double[] answer = waiting.poll();
    return answer != null && answer.length == length ? answer : null;
  }

  /** Notes the difference, and returns the GPU's number. */
  double compare(double gpu, double cpu) {
    if (Double.compare(gpu, cpu) != 0) {
      double error = Math.abs(gpu - cpu) / (1 + Math.abs(cpu));
      deviation = Double.isNaN(error) ? Double.POSITIVE_INFINITY : Math.max(deviation, error);
    }
    return gpu;
  }

  /** The first number of the last query, as the CPU had it. */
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
