package space2time.synthesis.deepreach;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import space2time.filter.Crazyflie6d;
import space2time.filter.Dynamics;
import space2time.filter.Encoding;
import space2time.filter.Game;
import space2time.filter.NetworkFile;
import space2time.filter.Problem;
import space2time.filter.config.BadInputException;
import space2time.filter.network.SineNetwork;

/** Makes a value file of a checkpoint's network. Errors name the flags of {@code import}. */
public final class Importer {
  private final SineNetwork source;
  private final Conventions conventions;
  private final Problem problem;
  private final int states;

  /** How many inputs the checkpoint has after the states. */
  private final int sourceParameters;

  /** The filter has one parameter, or one for each wind component. Other counts share one. */
  private final boolean tied;

  private Importer(SineNetwork source, Conventions conventions, Problem problem) {
    this.source = source;
    this.conventions = conventions;
    this.problem = problem;
    states = problem.dynamics().size();
    sourceParameters = source.inputs() - 1 - states;
    tied = sourceParameters > 1 && sourceParameters != problem.dynamics().windSize();
  }

  /**
   * The same function of time and state, with positive meaning safe.
   *
   * @param name what the file's notes call the checkpoint
   */
  public static NetworkFile convert(
      SineNetwork network, Conventions conventions, Problem problem, Game game, String name) {
    Importer importer = new Importer(network, conventions, problem);
    importer.check();
    int[] inputs = importer.sourceInputs();
    return new NetworkFile(
        problem,
        game,
        importer.encoding(inputs, game),
        importer.rewire(inputs),
        0,
        Map.of("training", "imported from the DeepReach checkpoint " + name));
  }

  private void check() {
    require(
        sourceParameters >= 0,
        "the network has %d inputs, too few for time and this site's %d states. Name its site with --config"
            .formatted(source.inputs(), states));
    for (double[] numbers : List.of(conventions.stateMean(), conventions.stateVar())) {
      require(
          numbers.length == source.inputs() - 1
              && Arrays.stream(numbers).allMatch(Double::isFinite),
          "--state-mean and --state-var each need %d finite numbers: %d states, then %d parameters"
              .formatted(source.inputs() - 1, states, sourceParameters));
    }
    require(
        Arrays.stream(conventions.stateVar()).allMatch(scale -> scale > 0),
        "each number of --state-var must be above 0");
    double scale = conventions.valueVar() / conventions.valueNormto();
    require(
        scale > 0 && Double.isFinite(scale + conventions.valueMean()),
        "--value-var and --value-normto must be above 0, and they and --value-mean finite");
    require(
        conventions.tMaxS() >= problem.horizonS(),
        "the network was trained up to --t-max %s s, but the filter asks up to %s s. Lower bounds.horizon_s"
            .formatted(conventions.tMaxS(), problem.horizonS()));
  }

  /** For each input of the value file, the checkpoint's input that it stands for. */
  private int[] sourceInputs() {
    List<String> names = stateNames(problem.dynamics());
    List<String> order = conventions.stateOrder().isEmpty() ? names : conventions.stateOrder();
    require(
        order.size() == states && order.containsAll(names),
        "--state-order must name each of %s once".formatted(String.join(",", names)));
    int[] inputs = new int[1 + states + (tied ? 1 : sourceParameters)];
    Arrays.setAll(inputs, i -> i >= 1 && i <= states ? 1 + order.indexOf(names.get(i - 1)) : i);
    return inputs;
  }

  private Encoding encoding(int[] inputs, Game game) {
    double[] range = parameterRange();
    double sign = conventions.negativeIsSafe() ? -1 : 1;
    return new Encoding(
        conventions.form(),
        game == Game.PAPER,
        false,
        Arrays.stream(inputs).mapToDouble(this::center).toArray(),
        Arrays.stream(inputs).mapToDouble(this::scale).toArray(),
        sign * conventions.valueVar() / conventions.valueNormto(),
        sign * conventions.valueMean(),
        range[0],
        range[1]);
  }

  private double[] parameterRange() {
    double[] given = conventions.parameterRange();
    require(
        sourceParameters > 0 || given.length == 1,
        "the network has no input for a rate or bound. Give the one it was trained for with --parameter");
    double least = 0;
    double greatest = Double.POSITIVE_INFINITY;
    for (int input = 1 + states; input < source.inputs(); input++) {
      least = Math.max(least, center(input) - scale(input));
      greatest = Math.min(greatest, center(input) + scale(input));
    }
    if (given.length > 0) {
      least = given[0];
      greatest = given[given.length - 1];
    }
    require(
        given.length <= 2 && 0 <= least && least <= greatest && Double.isFinite(greatest),
        "the rates or bounds would range from %s to %s. Give --parameter MIN,MAX, rising from 0 or more"
            .formatted(least, greatest));
    return new double[] {least, greatest};
  }

  /** Reorders the first layer's columns, and folds those of tied parameters into the first. */
  private SineNetwork rewire(int[] inputs) {
    int first = 1 + states;
    float[][] weights = source.weights().clone();
    float[][] biases = source.biases().clone();
    weights[0] = new float[source.width() * inputs.length];
    biases[0] = biases[0].clone();
    for (int unit = 0; unit < source.width(); unit++) {
      int row = unit * source.inputs();
      for (int i = 0; i < inputs.length; i++) {
        weights[0][unit * inputs.length + i] = source.weights()[0][row + inputs[i]];
      }
      for (int other = first + 1; tied && other < source.inputs(); other++) {
        double perParameter = source.weights()[0][row + other] / scale(other);
        weights[0][unit * inputs.length + first] += (float) (perParameter * scale(first));
        biases[0][unit] += (float) (perParameter * (center(first) - center(other)));
      }
    }
    return new SineNetwork(inputs.length, source.width(), weights, biases);
  }

  private double center(int input) {
    return input == 0 ? 0 : conventions.stateMean()[input - 1];
  }

  private double scale(int input) {
    return input == 0 ? 1 : conventions.stateVar()[input - 1];
  }

  private static List<String> stateNames(Dynamics model) {
    String[] names = new String[model.size()];
    names[model.px()] = "px";
    names[model.pz()] = "pz";
    names[model.vx()] = "vx";
    names[model.vz()] = "vz";
    if (model instanceof Crazyflie6d) {
      names[Crazyflie6d.THETA] = "theta";
      names[Crazyflie6d.OMEGA] = "omega";
    }
    return List.of(names);
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new BadInputException(message);
    }
  }
}
