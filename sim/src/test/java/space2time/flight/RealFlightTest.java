package space2time.flight;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import space2time.estimator.MotorThrust;
import space2time.estimator.Regime;
import space2time.estimator.StateEstimator;
import space2time.filter.site.Config;
import space2time.sim.TestSites;

/**
 * The battery and wind failsafes, with the estimator and default settings, on real flights in still
 * air. The first three seconds in the air stand for take-off, and the last 0.3 m for the landing.
 */
class RealFlightTest {
  private static final double GRAVITY = 9.80665;

  private final Map<String, double[]> columns = new HashMap<>();

  @ParameterizedTest
  @ValueSource(strings = {"crazyflie_circle_slow.csv", "crazyflie_figure8_fast.csv"})
  void aGoodFlightGoesOnAndAFlatBatteryOrAGaleEndsIt(String name) throws IOException {
    Path file = Path.of(System.getProperty("space2time.home"), "../shared/data/flights", name);
    assumeTrue(Files.exists(file), "needs the real recordings in ../shared");
    read(file);
    assertThat(fly(0, 0)).isEmpty();
    assertThat(fly(0.6, 0)).containsExactly(Failsafe.LOW_BATTERY);
    assertThat(fly(0, 1.5)).containsExactly(Failsafe.WIND_BEYOND_BOUNDS);
  }

  void read(Path file) throws IOException {
    List<String[]> rows =
        Files.readAllLines(file).stream().map(line -> line.split(",", -1)).toList();
    for (int i = 0; i < rows.get(0).length; i++) {
      int column = i;
      columns.put(
          rows.get(0)[i],
          rows.stream().skip(1).mapToDouble(row -> Double.parseDouble(row[column])).toArray());
    }
  }

  /** Which of the two fire, if the battery loses this much and this wind rises after take-off. */
  Set<Failsafe> fly(double dropV, double windMps2) {
    Config config = TestSites.shipped("canyon-6d");
    Envelope envelope = Envelope.of(config);
    Failsafes failsafes = new Failsafes(config);
    FailureDetector detector = new FailureDetector(config, envelope, 0, failsafes);
    StateEstimator estimator = Estimators.create(config);
    VehicleState state = new VehicleState();
    Setpoint sent = new Setpoint();
    double[] z = column("pz");
    // Flights under the Mellinger controller log no thrust command, so their motors stand in.
    boolean commanded =
        Arrays.stream(column("pid_controller_cmd_thrust")).anyMatch(count -> count > 0);
    double[] thrust =
        IntStream.range(0, z.length)
            .mapToDouble(
                i ->
                    Math.min(
                        MotorThrust.MAX,
                        commanded ? at("pid_controller_cmd_thrust", i) : meanMotor(i)))
            .toArray();
    int liftOff = IntStream.range(0, z.length).filter(i -> z[i] > z[0] + 0.05).min().orElseThrow();
    int landing = IntStream.range(0, z.length).filter(i -> z[i] > 0.3).max().orElseThrow();
    double hover = Arrays.stream(thrust, liftOff + 100, liftOff + 300).average().orElseThrow();
    HoverThrust drain = new HoverThrust(hover, GRAVITY);
    drain.reset();
    failsafes.reset();
    state.batteryV = at("pwr_pm_vbat", 0);
    detector.reset(state);
    for (int i = 1; i < Math.min(landing, endOfTelemetry()); i++) {
      boolean flying = i > liftOff + 300;
      state.nowS = at("t", i) - at("t", 0);
      state.stepS = at("t", i) - at("t", i - 1);
      estimator.setRegime(
          i < liftOff ? Regime.GROUND : flying ? Regime.FLYING : Regime.CALIBRATING);
      sense(estimator, state.nowS, i);
      sent.motorThrust = thrust[i];
      double share = thrust[i] / drain.unscaled() * estimator.thrustScale();
      // Until lift-off the daemon takes whatever thrust it sends for hover thrust.
      sent.thrustShare = i < liftOff ? Math.signum(thrust[i]) : share;
      if (commanded) {
        estimator.addCommand(state.nowS, 0, thrust[i] / drain.unscaled() * envelope.hoverThrust());
      }
      // The plane's rule reads x alone, so it is given the stronger of the two horizontal winds.
      state.windMps2[0] =
          Math.max(Math.abs(estimator.windMps2(0)), Math.abs(estimator.windMps2(1)))
              + (flying ? windMps2 : 0);
      state.windMps2[2] = estimator.windMps2(2);
      state.batteryV = at("pwr_pm_vbat", i) - (flying ? dropV : 0);
      if (flying) {
        drain.followDrain(state, 0.75);
      }
      detector.watchDrone(state, sent, flying ? Phase.FLYING : Phase.TAKEOFF, i >= liftOff, false);
    }
    return Stream.of(Failsafe.LOW_BATTERY, Failsafe.WIND_BEYOND_BOUNDS)
        .filter(failsafes::isActive)
        .collect(Collectors.toSet());
  }

  /**
   * Where a flight lost its radio, the data set continues the drone's columns as straight lines.
   */
  private int endOfTelemetry() {
    double[] force = column("imu_acc_x");
    int end = force.length - 1;
    while (Math.abs(force[end] - 2 * force[end - 1] + force[end - 2]) < 1e-5
        || Math.abs(at("t", end) - 2 * at("t", end - 1) + at("t", end - 2)) > 1e-4) {
      end--;
    }
    return end;
  }

  private double meanMotor(int row) {
    return IntStream.rangeClosed(1, 4).mapToDouble(m -> at("motor_motor_m" + m, row)).sum() / 4;
  }

  private void sense(StateEstimator estimator, double nowS, int i) {
    estimator.addImu(
        nowS,
        GRAVITY * at("imu_acc_x", i),
        GRAVITY * at("imu_acc_y", i),
        GRAVITY * at("imu_acc_z", i),
        at("imu_gyro_x", i),
        at("imu_gyro_y", i),
        at("imu_gyro_z", i));
    estimator.addPose(
        nowS,
        at("px", i),
        at("py", i),
        at("pz", i),
        at("qx", i),
        at("qy", i),
        at("qz", i),
        at("qw", i));
    estimator.update(nowS, 0);
  }

  private double[] column(String name) {
    return Objects.requireNonNull(columns.get(name));
  }

  private double at(String name, int row) {
    return column(name)[row];
  }
}
