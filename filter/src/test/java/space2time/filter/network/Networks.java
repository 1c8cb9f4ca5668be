package space2time.filter.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;

/** Seeded networks, and a literal double-precision evaluation to hold evaluators against. */
final class Networks {
  private Networks() {}

  static SineNetwork random(int inputs, int width, int hiddenLayers) {
    float[][] weights = new float[hiddenLayers + 1][];
    float[][] biases = new float[hiddenLayers + 1][];
    for (int layer = 0; layer <= hiddenLayers; layer++) {
      int in = layer == 0 ? inputs : width;
      int out = layer == hiddenLayers ? 1 : width;
      weights[layer] = uniform(in * out, Math.sqrt(6.0 / in), 2L * layer + width);
      biases[layer] = uniform(out, 3, 2L * layer + width + 1);
    }
    return new SineNetwork(inputs, width, weights, biases);
  }

  static float[] uniform(int count, double bound, long seed) {
    Random random = new Random(seed);
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) (bound * (2 * random.nextDouble() - 1));
    }
    return values;
  }

  static double value(SineNetwork network, double[] input) {
    double[] in = input;
    for (int layer = 0; layer <= network.hiddenLayers(); layer++) {
      double[] out = new double[network.biases()[layer].length];
      for (int j = 0; j < out.length; j++) {
        double sum = network.biases()[layer][j];
        for (int i = 0; i < in.length; i++) {
          sum += network.weights()[layer][j * in.length + i] * in[i];
        }
        out[j] = layer < network.hiddenLayers() ? Math.sin(sum) : sum;
      }
      in = out;
    }
    return in[0];
  }

  /**
   * Checks a batch against {@link #value} and its central differences, and against lone queries.
   */
  static void assertCorrect(NetworkEvaluator evaluator, SineNetwork network, int count) {
    int inputs = network.inputs();
    float[] points = uniform(count * inputs, 1, count);
    float[] values = new float[count];
    float[] gradients = new float[points.length];
    evaluator.evaluateBatch(count, points, values, gradients);
    for (int point = 0; point < count; point++) {
      double[] x = new double[inputs];
      for (int i = 0; i < inputs; i++) {
        x[i] = points[point * inputs + i];
      }
      assertThat((double) values[point]).isCloseTo(value(network, x), within(2e-5));
      for (int i = 0; i < inputs; i++) {
        assertThat((double) gradients[point * inputs + i])
            .isCloseTo(slope(network, x, i), within(5e-5));
      }
    }
    int last = (count - 1) * inputs;
    float[] gradient = new float[inputs];
    assertThat(evaluator.evaluate(Arrays.copyOfRange(points, last, points.length), gradient))
        .isEqualTo(values[count - 1]);
    assertThat(gradient).isEqualTo(Arrays.copyOfRange(gradients, last, points.length));
  }

  private static double slope(SineNetwork network, double[] x, int i) {
    double step = 1e-6;
    double[] moved = x.clone();
    moved[i] = x[i] + step;
    double above = value(network, moved);
    moved[i] = x[i] - step;
    return (above - value(network, moved)) / (2 * step);
  }
}
