package space2time.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;

class DisturbanceBufferTest {
  @Test
  void matchesThePapersFormulasWrittenOutLiterally() {
    for (int seed = 1; seed <= 50; seed++) {
      Random random = new Random(seed);
      int horizon = 1 + random.nextInt(10);
      DisturbanceBuffer buffer = new DisturbanceBuffer(2, horizon, 0.75, 1.5, 0.15);
      double[] d = new double[60];
      for (int k = 0; k < d.length; k++) {
        d[k] = (k == 0 ? 0.3 : d[k - 1]) + 0.15 * random.nextGaussian();
        buffer.add(k * 0.2, new double[] {0, d[k]});
        double rate = 0.15;
        double peak = 0;
        for (int h = Math.max(0, k - horizon + 1); h <= k; h++) {
          peak = Math.max(peak, Math.abs(d[h]));
          rate = h == 0 ? rate : Math.max(rate, (Math.abs(d[h]) - Math.abs(d[h - 1])) / 0.2);
        }
        assertThat(buffer.magnitudes()).containsExactly(0, Math.min(0.75, Math.abs(d[k])));
        assertThat(buffer.peaks()).containsExactly(0, Math.min(0.75, peak));
        assertThat(buffer.rates())
            .containsExactly(new double[] {0.15, Math.min(1.5, rate)}, within(1e-9));
      }
    }
  }

  @Test
  void countsBrokenAssumptionsUntilReset() {
    DisturbanceBuffer buffer = new DisturbanceBuffer(1, 2, 0.75, 1.5, 0.5);
    buffer.add(0, new double[] {0.6});
    buffer.add(0.2, new double[] {-0.7});
    assertThat(buffer.boundViolations() + buffer.rateViolations()).isZero();
    buffer.add(0.4, new double[] {0.9});
    buffer.add(0.6, new double[] {1.05});
    assertThat(buffer.boundViolations()).isEqualTo(2);
    assertThat(buffer.rateViolations()).isEqualTo(1);
    assertThat(buffer.lastSampleTimeS()).isEqualTo(0.6);
    buffer.reset();
    assertThat(buffer.boundViolations() + buffer.rateViolations()).isZero();
    assertThat(buffer.peaks()).containsExactly(0);
    assertThat(buffer.rates()).containsExactly(0.5);
    assertThat(buffer.lastSampleTimeS()).isNaN();
  }

  @Test
  void anUnknownSampleIsTheWorstCase() {
    DisturbanceBuffer buffer = new DisturbanceBuffer(1, 1, 0.75, 1.5, 0.15);
    buffer.add(0, new double[] {0});
    buffer.add(0.2, new double[] {Double.NaN});
    assertThat(buffer.magnitudes()).containsExactly(0.75);
    assertThat(buffer.rates()).containsExactly(1.5);
    assertThat(buffer.boundViolations()).isEqualTo(1);
  }

  @Test
  void refusesImpossibleSettings() {
    assertThatIllegalArgumentException().isThrownBy(() -> new DisturbanceBuffer(2, 0, 1, 1, 0));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new DisturbanceBuffer(2, 1, 1, Double.NaN, 0))
        .withMessageContaining("maxRate");
  }
}
