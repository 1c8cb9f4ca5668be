package space2time.filter;

import space2time.filter.network.Backend;
import space2time.filter.network.NetworkEvaluator;

/** A value function that queries a sine network. One thread; a query allocates nothing. */
public final class NetworkValue implements ValueFunction {
  private final NetworkFile file;
  private final NetworkEvaluator evaluator;
  private final float[] input;
  private final float[] inputGradient;

  NetworkValue(NetworkFile file, NetworkEvaluator evaluator) {
    this.file = file;
    this.evaluator = evaluator;
    input = new float[file.network().inputs()];
    inputGradient = new float[input.length];
  }

  /** What was opened, as a journal stores it. */
  public NetworkFile file() {
    return file;
  }

  /** The evaluator, for batches and for the reason that a GPU was given up. */
  public NetworkEvaluator evaluator() {
    return evaluator;
  }

  @Override
  public Problem problem() {
    return file.problem();
  }

  @Override
  public Game game() {
    return file.game();
  }

  @Override
  public int parameterCount() {
    return Math.max(1, input.length - 1 - problem().dynamics().size());
  }

  @Override
  public double roundUp(double parameter) {
    return Math.max(
        file.encoding().parameterMin(), Math.min(file.encoding().parameterMax(), parameter));
  }

  @Override
  public double verifiedMargin() {
    return file.margin();
  }

  @Override
  public Backend backend() {
    return evaluator.backend();
  }

  @Override
  public void evaluate(double[] state, double[] parameters, double tauS, ValueSample out) {
    file.encoding().encode(state, parameters, tauS, input);
    float output = evaluator.evaluate(input, inputGradient);
    file.encoding().decode(problem(), state, parameters, tauS, output, inputGradient, out);
  }

  @Override
  public ValueFunction fork() {
    return file.open();
  }

  @Override
  public void close() {
    evaluator.close();
  }
}
