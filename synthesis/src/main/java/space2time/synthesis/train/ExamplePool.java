package space2time.synthesis.train;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import space2time.filter.Game;
import space2time.filter.GridLayout;
import space2time.filter.GridValue;
import space2time.filter.GridValue.Member;
import space2time.filter.Problem;
import space2time.filter.ValueFunction;
import space2time.filter.ValueSample;
import space2time.filter.site.Progress;
import space2time.synthesis.StateSampler;

/**
 * Queries with a grid's answers, drawn once because interpolation costs more than learning. Most
 * lie near the edge of the safe set, where the filter acts. Immutable once built.
 *
 * <pre>
 * a row: | tau | parameter | V | dV/dtau | state | grad V |
 * </pre>
 */
final class ExamplePool {
  private static final int ROWS_PER_CHUNK = 4096;
  private static final int HEAD = 4;
  private static final String TASK = "sampling the grid";

  /** The share of examples at the parameter that the site flies with most. */
  private static final double USUAL_SHARE = 0.6;

  /** The share with no time left, which is the worst-case method's only query. */
  private static final double NO_TIME_SHARE = 0.12;

  /** The share whose attitude is drawn from its whole box. */
  private static final double ANY_ATTITUDE_SHARE = 0.2;

  private final GridValue grid;
  private final List<Member> members;
  private final Problem problem;
  private final double usualParameter;
  private final int states;
  private final float[][] chunks;

  ExamplePool(GridValue grid, double usualParameter, int size, long seed, Progress progress) {
    this.grid = grid;
    this.usualParameter = usualParameter;
    members = grid.members();
    problem = grid.problem();
    states = problem.dynamics().size();
    chunks = new float[(size + ROWS_PER_CHUNK - 1) / ROWS_PER_CHUNK][];
    AtomicInteger done = new AtomicInteger();
    IntStream.range(0, chunks.length)
        .parallel()
        .forEach(
            chunk -> {
              chunks[chunk] = draw(new SplittableRandom(~(seed << 32 | chunk)));
              progress.report(TASK, done.getAndIncrement() / (double) chunks.length);
            });
    progress.report(TASK, 1);
  }

  /** Copies a random row into the example's query and truth. */
  void pick(SplittableRandom random, Example example) {
    float[] chunk = chunks[random.nextInt(chunks.length)];
    int at = random.nextInt(ROWS_PER_CHUNK) * (HEAD + 2 * states);
    example.tauS = chunk[at];
    example.parameters[0] = chunk[at + 1];
    example.truth.value = chunk[at + 2];
    example.truth.perTau = chunk[at + 3];
    for (int i = 0; i < states; i++) {
      example.state[i] = chunk[at + HEAD + i];
      example.truth.gradient[i] = chunk[at + HEAD + states + i];
    }
  }

  private float[] draw(SplittableRandom random) {
    float[] chunk = new float[ROWS_PER_CHUNK * (HEAD + 2 * states)];
    ValueFunction values = grid.fork();
    StateSampler sampler = new StateSampler(problem, random);
    ValueSample sample = new ValueSample(problem.dynamics());
    double[] state = new double[states];
    double least = members.get(0).parameter();
    double greatest = members.get(members.size() - 1).parameter();
    for (int at = 0; at < chunk.length; at += HEAD + 2 * states) {
      double parameter =
          random.nextDouble() < USUAL_SHARE
              ? usualParameter
              : least + (greatest - least) * random.nextDouble();
      double fraction = random.nextDouble() < NO_TIME_SHARE ? 0 : random.nextDouble();
      int above = 0;
      while (above < members.size() - 1 && members.get(above).parameter() < parameter) {
        above++;
      }
      Member upper = members.get(above);
      Member lower = members.get(Math.max(0, above - 1));
      do {
        if (random.nextDouble() < ANY_ATTITUDE_SHARE) {
          StateSampler.anywhere(problem, random, state);
        } else {
          sampler.reachable(state);
        }
      } while (random.nextDouble() > interest(nearestValue(upper, fraction, state)));
      boolean naive = grid.game() == Game.NAIVE;
      chunk[at] = (float) (naive ? problem.horizonS() : fraction * problem.windMax() / parameter);
      chunk[at + 1] = (float) parameter;
      for (int i = 0; i < states; i++) {
        chunk[at + HEAD + i] = (float) state[i];
      }
      // Members are blended at equal wind still to come, not at equal tau.
      double lowerShare =
          above == 0
              ? 0
              : (upper.parameter() - parameter) / (upper.parameter() - lower.parameter());
      for (int side = 0; side < (lowerShare > 0 ? 2 : 1); side++) {
        Member member = side == 0 ? upper : lower;
        values.evaluate(
            state, new double[] {member.parameter()}, fraction * member.durationS(), sample);
        sample.perTau *= naive ? 0 : parameter / member.parameter();
        add(sample, side == 0 ? 1 - lowerShare : lowerShare, chunk, at);
      }
    }
    return chunk;
  }

  private void add(ValueSample sample, double share, float[] chunk, int at) {
    chunk[at + 2] += (float) (share * sample.value);
    chunk[at + 3] += (float) (share * sample.perTau);
    for (int i = 0; i < states; i++) {
      chunk[at + HEAD + states + i] += (float) (share * sample.gradient[i]);
    }
  }

  private double nearestValue(Member member, double fraction, double[] state) {
    GridLayout layout = grid.layout();
    int cell = 0;
    for (int i = 0; i < states; i++) {
      cell +=
          layout.stride(i)
              * (int) Math.round((state[i] - problem.domainMin(i)) / layout.spacing(i));
    }
    int slice = (int) Math.round(fraction * (member.slices().length - 1));
    return GridLayout.QUANTUM * member.slices()[slice][cell];
  }

  /** The chance that a state of this value is kept. */
  private static double interest(double value) {
    if (value < -0.05) {
      return value < -0.25 ? 0.025 : 0.2;
    }
    return value < 0.4 ? 1 : 0.5;
  }
}
