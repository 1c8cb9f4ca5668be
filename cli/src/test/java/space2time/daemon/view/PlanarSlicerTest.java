package space2time.daemon.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import space2time.filter.Method;
import space2time.filter.ValueFunction;
import space2time.filter.ValueSample;
import space2time.filter.site.Config;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.journal.MadeUpFlight;

class PlanarSlicerTest {
  private final Config config = MadeUpFlight.config();
  private final ValueFunction values = config.readNetwork(Method.ADAPTIVE).open();
  private final PlanarSlicer slicer = new PlanarSlicer(config.site(), Method.ADAPTIVE, values);
  private final int nodes = slicer.columns() * slicer.rows();
  private final TickRecord tick = new TickRecord();

  @Test
  void theSafeSetShrinksAsWindAndSpeedGrow() {
    tick.set(TickField.TIME_TO_RETURN, Double.NaN);
    tick.set(TickField.VX, 0.8);
    byte[] calm = slicer.slice(tick);
    assertThat(Arrays.copyOf(calm, nodes)).isEqualTo(Arrays.copyOfRange(calm, nodes, 2 * nodes));
    tick.set(TickField.WIND_X, -0.7);
    byte[] windy = slicer.slice(tick);
    assertThat(safeNodes(windy)).isLessThan(safeNodes(calm));
    assertThat(Arrays.copyOfRange(windy, nodes, 2 * nodes)).isEqualTo(Arrays.copyOf(calm, nodes));
    tick.set(TickField.VX, 1.2);
    assertThat(safeNodes(slicer.slice(tick))).isPositive().isLessThan(safeNodes(windy));
  }

  @Test
  void aNodeHoldsTheValueAtTheTicksMotionAndTimeToReturn() {
    tick.set(TickField.VX, 0.9);
    tick.set(TickField.VZ, -0.4);
    tick.set(TickField.PITCH, 0.1);
    tick.set(TickField.WIND_RATE_X, 1.5);
    tick.set(TickField.WIND_RATE_Z, 1.5);
    tick.set(TickField.TIME_TO_RETURN, 0.2);
    byte[] slice = slicer.slice(tick);
    double[] rates = new double[values.parameterCount()];
    Arrays.fill(rates, 1.5);
    ValueSample sample = new ValueSample(values.problem().dynamics());
    int row = slicer.rows() / 4;
    for (int column = slicer.columns() * 36 / 100; column < slicer.columns() * 48 / 100; column++) {
      double x = -3.2 + 6.4 * column / (slicer.columns() - 1);
      double[] state = {x, 0.9, 0.1, 0, 1.875 * row / (slicer.rows() - 1), -0.4};
      values.evaluate(state, rates, 0.2, sample);
      assertThat(slice[row * slicer.columns() + column] * PlanarSlicer.STEP)
          .isCloseTo(
              Math.min(sample.value, values.problem().constraint(state)),
              within(PlanarSlicer.STEP));
    }
  }

  private long safeNodes(byte[] slice) {
    return IntStream.range(0, nodes)
        .filter(node -> slice[node] * PlanarSlicer.STEP >= slicer.margin())
        .count();
  }
}
