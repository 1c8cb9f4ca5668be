package space2time.synthesis.deepreach;

import java.util.List;
import space2time.filter.Encoding;

/**
 * What a checkpoint leaves to DeepReach's dynamics class and command line, under its names.
 *
 * @param stateOrder the names of the model's states as the network takes them; empty if in the
 *     model's own order
 * @param stateMean the centre of each input after time: the states, then any parameters
 * @param stateVar their scales
 * @param parameterRange the least and the greatest rate or bound that the network was trained for;
 *     one number if they are equal; empty for what the parameters' centres and scales span
 */
public record Conventions(
    Encoding.Form form,
    boolean negativeIsSafe,
    List<String> stateOrder,
    double[] stateMean,
    double[] stateVar,
    double valueMean,
    double valueVar,
    double valueNormto,
    double tMaxS,
    double[] parameterRange) {}
