package space2time.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WindObserverTest {
  @ParameterizedTest
  @CsvSource({"0, 0.5, true", "0, -0.5, false", "1, -0.5, true", "1, 0.5, false"})
  void followsAStepToNinetyPercentWithinSixTenthsOfASecond(int axis, double step, boolean imu) {
    for (int seed = 1; seed <= 20; seed++) {
      TestFlight flight = new TestFlight(seed);
      flight.imu = imu;
      flight.weave = seed % 2 == 0;
      flight.takeOff();
      flight.windX = axis == 0 ? step : 0;
      flight.windZ = axis == 1 ? step : 0;
      int ticks = 0;
      while (flight.wind(axis) / step < 0.9 && ticks < 100) {
        flight.fly(0.02);
        ticks++;
      }
      assertThat(ticks * 0.02).as("seed %d", seed).isBetween(0.2, imu ? 0.44 : 0.6);
      flight.fly(3);
      assertThat(flight.wind(axis)).as("seed %d", seed).isCloseTo(step, within(0.1));
      assertThat(flight.wind(1 - axis)).as("seed %d", seed).isCloseTo(0, within(0.12));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.8, 1.2})
  void learnsTheThrustScaleInTakeOffAndKeepsItInWind(double scale) {
    TestFlight flight = new TestFlight(1);
    flight.thrustScale = scale;
    assertThat(flight.takeOff().estimator.thrustScale()).isCloseTo(scale, within(0.005));
    flight.windZ = -0.6;
    flight.fly(20);
    assertThat(flight.estimator.thrustScale()).isCloseTo(scale, within(0.005));
    assertThat(flight.wind(1)).isCloseTo(-0.6, within(0.08));
  }

  @ParameterizedTest
  @CsvSource({"0.02, true", "0.04, false", "0.09, true", "0.09, false"})
  void stepsOfThrustAreNotWindWhateverTheMotorsLag(double lagS, boolean imu) {
    TestFlight flight = new TestFlight(1);
    flight.motorLagS = lagS;
    flight.imu = imu;
    flight.weave = false;
    flight.takeOff().windZ = -0.4;
    for (int tick = 0; tick < 600; tick++) {
      flight.climbM = tick / 75 % 2 == 0 ? 0.8 : 0;
      flight.fly(0.02);
      if (tick >= 150) {
        assertThat(flight.wind(1)).as("tick %d", tick).isCloseTo(-0.4, within(0.15));
      }
    }
  }

  @Test
  void aBodyDefinedAskewIsNotWindWithAnImuOrItsCalibration() {
    TestFlight withImu = new TestFlight(1);
    TestFlight bare = new TestFlight(1);
    Calibration calibration = new Calibration(-0.04, 0, 0, 0, 0.15, 0.04);
    TestFlight calibrated =
        new TestFlight(
            1, new StateEstimator(EstimatorSettings.DEFAULTS, VehicleModel.PAPER, calibration));
    for (TestFlight flight : new TestFlight[] {withImu, bare, calibrated}) {
      flight.imu = flight == withImu;
      flight.mocapPitchErrorRad = 0.04;
      flight.takeOff();
    }
    assertThat(withImu.wind(0)).isCloseTo(0, within(0.04));
    assertThat(bare.wind(0)).isCloseTo(-0.04 * 9.81, within(0.06));
    assertThat(calibrated.wind(0)).isCloseTo(0, within(0.06));
  }

  @Test
  void holdsTheWindThroughADropoutAndHasNoneOnTheGround() {
    TestFlight flight = new TestFlight(1).takeOff();
    flight.windX = 0.5;
    flight.fly(1);
    flight.mocap = false;
    for (int i = 0; i < 10; i++) {
      flight.fly(0.1);
      flight.mocap = i >= 4;
      assertThat(flight.wind(0)).isCloseTo(0.5, within(0.05));
      assertThat(flight.wind(1)).isCloseTo(0, within(0.12));
    }
    flight.estimator.setRegime(Regime.GROUND);
    flight.fly(0.1);
    assertThat(flight.wind(0)).isZero();
  }
}
