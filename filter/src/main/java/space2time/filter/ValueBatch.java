package space2time.filter;

import java.util.Arrays;

/**
 * Many queries of V alone. A network answers them together, in few launches on a GPU and with no
 * backward pass on the CPU, and gives the values that single queries would. One thread.
 */
public final class ValueBatch {
  private static final int CHUNK = 1024;

  private final ValueFunction values;
  private final ValueSample sample;
  private final float[] input;
  private final float[] inputs;
  private final float[] outputs = new float[CHUNK];
  private final double[] gains = new double[CHUNK];
  private final double[] bases = new double[CHUNK];
  private double[] answers = {};
  private int answered;
  private int waiting;

  /** Queries {@code values} on its own back end. */
  public ValueBatch(ValueFunction values) {
    this.values = values;
    sample = new ValueSample(values.problem().dynamics());
    input = new float[values instanceof NetworkValue n ? n.file().network().inputs() : 0];
    inputs = new float[CHUNK * input.length];
  }

  /** Adds a query as for {@link ValueFunction#evaluate}. The arrays may be reused at once. */
  public void add(double[] state, double[] parameters, double tauS) {
    if (values instanceof NetworkValue network) {
      Encoding encoding = network.file().encoding();
      encoding.encode(state, parameters, tauS, input);
      System.arraycopy(input, 0, inputs, waiting * input.length, input.length);
      gains[waiting] = encoding.gain(tauS);
      bases[waiting] = encoding.base(values.problem(), state);
      if (++waiting == CHUNK) {
        answerWaiting();
      }
    } else {
      values.evaluate(state, parameters, tauS, sample);
      answer(sample.value);
    }
  }

  /**
   * Returns V for each query since the last call, in the order in which they were added. The next
   * {@link #add} may overwrite the array: batches of one size allocate nothing after the first.
   */
  public double[] drain() {
    answerWaiting();
    if (answers.length != answered) {
      answers = Arrays.copyOf(answers, answered);
    }
    answered = 0;
    return answers;
  }

  private void answer(double value) {
    if (answered == answers.length) {
      answers = Arrays.copyOf(answers, Math.max(CHUNK, 2 * answered));
    }
    answers[answered++] = value;
  }

  private void answerWaiting() {
    if (values instanceof NetworkValue network) {
      network.evaluator().evaluateBatch(waiting, inputs, outputs, null);
      for (int i = 0; i < waiting; i++) {
        answer(gains[i] * outputs[i] + bases[i]);
      }
      waiting = 0;
    }
  }
}
