package space2time.bench;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import space2time.bench.RecordedFlight.Tick;
import space2time.estimator.Regime;
import space2time.estimator.StateEstimator;
import space2time.filter.site.Config;
import space2time.flight.Estimators;
import space2time.flight.FlightEvent;
import space2time.flight.TickField;

/** The estimator's share of a tick in the demo's flight: its samples, an update, a prediction. */
@State(Scope.Thread)
public class EstimatorBenchmark {
  private static final double COMMAND_DELAY_S = 0.005;

  private final double[] state = new double[6];
  private final StateEstimator estimator;
  private final Tick[] ticks;
  private int next;

  public EstimatorBenchmark() {
    Config config = Workloads.canyon6d();
    RecordedFlight flight = new RecordedFlight(config);
    estimator = Estimators.create(config);
    ticks =
        flight.ticks.subList(flight.firstFiltered(), flight.afterFiltered()).toArray(Tick[]::new);
  }

  @Benchmark
  public double[] estimator() {
    if (next == 0) {
      estimator.reset();
      estimator.setRegime(Regime.FLYING);
    }
    Tick tick = ticks[next];
    next = (next + 1) % ticks.length;
    double nowS = 0;
    for (FlightEvent event : tick.events()) {
      nowS = event.timeNs() / 1e9;
      feed(event, nowS - event.value(0));
    }
    estimator.update(nowS, COMMAND_DELAY_S);
    estimator.predict(state);
    estimator.addCommand(
        nowS,
        tick.outcome().get(TickField.COMMAND_PITCH),
        tick.outcome().get(TickField.COMMAND_THRUST));
    return state;
  }

  private void feed(FlightEvent e, double sampleS) {
    double x = e.value(1);
    double y = e.value(2);
    double z = e.value(3);
    switch (e.type()) {
      case POSE ->
          estimator.addPose(sampleS, x, y, z, e.value(4), e.value(5), e.value(6), e.value(7));
      case IMU -> estimator.addImu(sampleS, x, y, z, e.value(4), e.value(5), e.value(6));
      default -> {}
    }
  }
}
