package space2time.synthesis.train;

import static space2time.synthesis.train.Backpropagation.BLOCK;
import static space2time.synthesis.train.Weights.INPUT_ROWS;

import java.util.Arrays;
import java.util.SplittableRandom;
import space2time.filter.Encoding;
import space2time.filter.ValueSample;

/** A planar network's part of a batch: poses examples, marks the answers and sums the gradient. */
final class Shard implements BatchPart {

  private final TrainingLoss objective;
  private final Encoding encoding;
  private final Backpropagation network;
  private final Weights gradient;
  private final Example[] examples = new Example[BLOCK];
  private final float[] row;

  Shard(TrainingLoss objective, Weights weights, float[][] transposed) {
    this.objective = objective;
    encoding = objective.encoding();
    network = new Backpropagation(weights, transposed);
    gradient = weights.blank();
    row = new float[weights.inputs];
    int parameters = weights.inputs - 1 - objective.problem.dynamics().size();
    Arrays.setAll(examples, i -> new Example(objective.problem.dynamics(), parameters));
  }

  @Override
  public Weights gradient() {
    return gradient;
  }

  @Override
  public double run(SplittableRandom random, double progress) {
    gradient.arrays().forEach(array -> Arrays.fill(array, 0));
    double loss = 0;
    for (int block = 0; block < EXAMPLES / BLOCK; block++) {
      for (Example example : examples) {
        objective.pose(random, progress, example);
      }
      for (int i = 0; i < BLOCK; i++) {
        encoding.encode(examples[i].state, examples[i].parameters, examples[i].tauS, row);
        System.arraycopy(row, 0, network.input, i * INPUT_ROWS, row.length);
      }
      network.evaluate();
      for (int i = 0; i < BLOCK; i++) {
        loss += mark(i);
      }
      network.addGradient(gradient);
    }
    return loss;
  }

  private double mark(int index) {
    Example example = examples[index];
    int at = index * INPUT_ROWS;
    System.arraycopy(network.inputGradient, at, row, 0, row.length);
    encoding.decode(
        objective.problem,
        example.state,
        example.parameters,
        example.tauS,
        network.output[index],
        row,
        example.answer);
    ValueSample lossBy = example.lossBy;
    lossBy.value = 0;
    lossBy.perTau = 0;
    Arrays.fill(lossBy.gradient, 0);
    double loss = objective.mark(example);

    // Back through Encoding.decode, which is linear in the output and its gradient.
    double gain = encoding.gain(example.tauS);
    double gainPerTau = encoding.gain(1) - encoding.gain(0);
    double[] scale = encoding.scale();
    network.lossByOutput[index] = (float) (gain * lossBy.value + gainPerTau * lossBy.perTau);
    network.lossByInputGradient[at] =
        (float) (gain * lossBy.perTau * encoding.clockRate(example.parameters) / scale[0]);
    for (int i = 0; i < lossBy.gradient.length; i++) {
      network.lossByInputGradient[at + 1 + i] = (float) (gain * lossBy.gradient[i] / scale[i + 1]);
    }
    return loss;
  }
}
