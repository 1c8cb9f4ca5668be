package space2time.synthesis.train;

import space2time.filter.Dynamics;
import space2time.filter.ValueSample;

/** One query in a batch: what is asked, what the network answers, and how the loss responds. */
final class Example {
  final double[] state;
  final double[] parameters;
  double tauS;

  /** The teacher's answer, where there is a teacher. */
  final ValueSample truth;

  final ValueSample answer;

  /** The derivative of the loss by each part of {@link #answer}. */
  final ValueSample lossBy;

  /** Scratch: the wind's bound on each component, and dx/dt under best play. */
  final double[] windBounds;

  final double[] velocity;

  Example(Dynamics model, int parameterCount) {
    state = new double[model.size()];
    parameters = new double[parameterCount];
    truth = new ValueSample(model);
    answer = new ValueSample(model);
    lossBy = new ValueSample(model);
    windBounds = new double[model.windSize()];
    velocity = new double[model.size()];
  }
}
