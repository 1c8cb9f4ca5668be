package space2time.filter.network;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import space2time.filter.ConstraintValue;
import space2time.filter.Encoding;
import space2time.filter.Game;
import space2time.filter.NetworkFile;
import space2time.filter.Problem;
import space2time.filter.Site;
import space2time.filter.ValueBatch;
import space2time.filter.ValueFunction;
import space2time.filter.ValueSample;

class ValueBatchTest {
  private static final Problem PROBLEM =
      Site.load(Path.of(System.getProperty("space2time.home"), "config", "canyon-6d.toml"))
          .problem();

  @ParameterizedTest
  @EnumSource(Encoding.Form.class)
  void aNetworkGivesWhatSingleQueriesGive(Encoding.Form form) {
    double[] scale = new double[8];
    Arrays.fill(scale, 2);
    Encoding encoding = new Encoding(form, true, true, new double[8], scale, -3, 0.2, 0, 1.5);
    SineNetwork network = Networks.random(8, 16, 2);
    assertSame(new NetworkFile(PROBLEM, Game.PAPER, encoding, network, 0, Map.of()).open());
  }

  @Test
  void soDoesAnyOtherValueFunction() {
    assertSame(new ConstraintValue(PROBLEM));
  }

  private static void assertSame(ValueFunction values) {
    ValueBatch batch = new ValueBatch(values);
    ValueSample sample = new ValueSample(PROBLEM.dynamics());
    Random random = new Random(1);
    for (int count : new int[] {0, 1024, 1500, 1500, 1}) {
      double[] expected = new double[count];
      for (int i = 0; i < count; i++) {
        double[] state = random.doubles(6).toArray();
        double[] rate = {random.nextDouble()};
        double tauS = random.nextDouble();
        values.evaluate(state, rate, tauS, sample);
        expected[i] = sample.value;
        batch.add(state, rate, tauS);
      }
      assertThat(batch.drain()).isEqualTo(expected);
    }
  }
}
