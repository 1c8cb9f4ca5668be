package space2time.filter.network;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CpuEvaluatorTest {
  @ParameterizedTest
  @CsvSource({"1, 1, 1", "7, 64, 3", "8, 100, 2", "9, 512, 4", "40, 5, 2"})
  void matchesDoublePrecisionAndFiniteDifferences(int inputs, int width, int layers) {
    SineNetwork network = Networks.random(inputs, width, layers);
    Networks.assertCorrect(Evaluators.open(network, Backend.SIMD, 0), network, 4);
  }

  @Test
  void sineAndCosineHoldOverManyTurns() {
    float[] angles = Networks.uniform(100_000, 1000, 1);
    float[] sines = new float[angles.length];
    float[] cosines = new float[angles.length];
    new ScalarMath().sinCos(angles, sines, cosines);
    double worst = 0;
    for (int i = 0; i < angles.length; i++) {
      worst = Math.max(worst, Math.abs(sines[i] - Math.sin(angles[i])));
      worst = Math.max(worst, Math.abs(cosines[i] - Math.cos(angles[i])));
    }
    assertThat(worst).isLessThan(3e-7);
  }

  @Test
  void aNonNumberDoesNotLeakIntoTheNextQuery() {
    SineNetwork network = Networks.random(7, 20, 2);
    NetworkEvaluator evaluator = Evaluators.open(network, Backend.SIMD, 0);
    float[] input = new float[7];
    input[3] = Float.NaN;
    assertThat(evaluator.evaluate(input, new float[7])).isNaN();
    Networks.assertCorrect(evaluator, network, 1);
  }
}
