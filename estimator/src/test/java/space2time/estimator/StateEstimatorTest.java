package space2time.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StateEstimatorTest {
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void followsTheVelocityWithOrWithoutAnImu(boolean imu) {
    TestFlight flight = new TestFlight(1);
    flight.imu = imu;
    assertThat(flight.takeOff().velocityError(10)).isLessThan(imu ? 0.012 : 0.03);
    assertThat(flight.estimator.usesImu()).isEqualTo(imu);
    assertThat(flight.estimator.pitchRad()).isCloseTo(flight.state[2], within(0.01));
  }

  @Test
  void latePosesInBurstsCostLittle() {
    TestFlight flight = new TestFlight(2);
    flight.poseLatencyMs = 60;
    flight.burstMs = 70;
    assertThat(flight.takeOff().velocityError(10)).isLessThan(0.015);
    assertThat(flight.estimator.position(0)).isCloseTo(flight.state[0], within(0.004));
  }

  @Test
  void aMocapTenTimesNoisierNeedsNoOtherSettings() {
    TestFlight flight = new TestFlight(3);
    flight.poseNoiseM = 0.003;
    assertThat(flight.takeOff().velocityError(10)).isLessThan(0.025);
  }

  @Test
  void coastsThroughADropoutAndFindsTheDroneAgain() {
    TestFlight flight = new TestFlight(4).takeOff();
    flight.mocap = false;
    assertThat(flight.velocityError(3)).isLessThan(0.08);
    assertThat(flight.estimator.position(2)).isCloseTo(flight.state[4], within(0.15));
    assertThat(flight.estimator.lastPoseTimeS()).isCloseTo(3.4, within(1e-9));
    flight.mocap = true;
    flight.fly(0.1);
    assertThat(flight.lastVerdict).isEqualTo(PoseVerdict.ACCEPTED);
    assertThat(flight.velocityError(1)).isLessThan(0.015);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aJumpStaysALossUntilTheTrueBodyReturns(boolean flip) {
    TestFlight flight = new TestFlight(5).takeOff();
    flight.poseOffsetM = flip ? 0 : 0.4;
    flight.mocapPitchErrorRad = flip ? Math.PI : 0;
    flight.fly(2);
    assertThat(flight.lastVerdict).isEqualTo(PoseVerdict.JUMP);
    assertThat(flight.estimator.lastPoseTimeS()).isCloseTo(3.4, within(1e-9));
    flight.poseOffsetM = 0;
    flight.mocapPitchErrorRad = 0;
    flight.fly(0.04);
    assertThat(flight.lastVerdict).isEqualTo(PoseVerdict.ACCEPTED);
  }

  @Test
  void reacquiringBelievesTheNextPose() {
    TestFlight flight = new TestFlight(6).takeOff();
    flight.poseOffsetM = 2;
    flight.fly(0.1);
    flight.estimator.reacquire();
    flight.fly(0.2);
    assertThat(flight.estimator.position(0)).isCloseTo(flight.state[0] + 2, within(0.01));
  }

  @Test
  void anImuThatGoesWrongIsSetAsideUntilItRecovers() {
    TestFlight flight = new TestFlight(7).takeOff();
    flight.imuError = 3;
    flight.fly(1);
    assertThat(flight.estimator.usesImu()).isFalse();
    assertThat(flight.velocityError(2)).isLessThan(0.03);
    assertThat(flight.wind(0)).isCloseTo(0, within(0.1));
    flight.imuError = 0;
    flight.fly(2);
    assertThat(flight.estimator.usesImu()).isTrue();
  }

  @Test
  void namesEachKindOfBadPose() {
    StateEstimator estimator = TestFlight.newEstimator();
    assertThat(estimator.addPose(1, Double.NaN, 0, 0, 0, 0, 0, 1)).isEqualTo(PoseVerdict.INVALID);
    assertThat(estimator.addPose(1, 0, 0, 0, 0, 0, 0, 0)).isEqualTo(PoseVerdict.INVALID);
    assertThat(estimator.hasPose()).isFalse();
    assertThat(estimator.addPose(1, 0, 0, 1, 0, 0, 0, 1)).isEqualTo(PoseVerdict.ACCEPTED);
    assertThat(estimator.addPose(1.01, 0, 0, 1, 0, 0, 0, -1)).isEqualTo(PoseVerdict.ACCEPTED);
    assertThat(estimator.addPose(1.005, 0, 0, 1, 0, 0, 0, 1)).isEqualTo(PoseVerdict.OUT_OF_ORDER);
    estimator.setRegime(Regime.FLYING);
    assertThat(estimator.addPose(1.02, 0, 0, 1, 0, 0, 0, 1)).isEqualTo(PoseVerdict.FROZEN);
    assertThat(estimator.lastPoseTimeS()).isEqualTo(1.01);
  }

  @Test
  void predictsTheStateAtWhichTheNextCommandArrives() {
    TestFlight flight = new TestFlight(8);
    flight.windX = 0.4;
    flight.takeOff();
    double[] predicted = new double[6];
    double[] predictedSquares = new double[6];
    double[] staleSquares = new double[6];
    for (int n = 0; n < 200; n++) {
      flight.estimator.predict(predicted);
      double[] stale = flight.state.clone();
      flight.fly(TestFlight.DELAY_MS / 1000.0);
      for (int i = 0; i < 6; i++) {
        predictedSquares[i] += Math.pow(predicted[i] - flight.state[i], 2);
        staleSquares[i] += Math.pow(stale[i] - flight.state[i], 2);
      }
      flight.fly(0.01);
    }
    for (int i = 0; i < 6; i++) {
      assertThat(predictedSquares[i]).as("state %d", i).isLessThan(staleSquares[i] / 2);
    }
  }

  @Test
  void aResetOneGivesTheBitsOfANewOne() {
    TestFlight used = new TestFlight(9);
    used.windZ = -0.5;
    used.thrustScale = 0.9;
    used.takeOff().poseOffsetM = 1;
    used.imuError = 5;
    used.fly(0.5);
    used.estimator.reset();
    assertThat(outputs(used.estimator)).isEqualTo(outputs(TestFlight.newEstimator()));
    assertThat(outputs(new TestFlight(10, used.estimator).takeOff().estimator))
        .isEqualTo(outputs(new TestFlight(10).takeOff().estimator));
  }

  @Test
  void staysFiniteOnMangledInput() {
    double[] odd = {0, Double.NaN, Double.POSITIVE_INFINITY, -1e300, 1e-300, 9e4, -40, 1};
    for (int seed = 1; seed <= 200; seed++) {
      Random random = new Random(seed);
      StateEstimator estimator = TestFlight.newEstimator();
      estimator.setRegime(Regime.values()[seed % 3]);
      double timeS = 0;
      for (int n = 0; n < 300; n++) {
        timeS += random.nextInt(100) == 0 ? 1000 : 0.03 * random.nextDouble() - 0.005;
        double[] v = random.doubles(8, 0, 0.01).toArray();
        v[random.nextInt(8)] = random.nextInt(5) == 0 ? odd[random.nextInt(odd.length)] : 0;
        estimator.addPose(timeS, v[0], v[1], v[2], v[3], v[4], v[5], 1);
        estimator.addImu(timeS, v[7], v[6], 9.81 + v[5], v[4], v[3], v[2]);
        estimator.addCommand(timeS, v[1], 12 + v[6]);
        estimator.update(timeS, v[7]);
        assertThat(Arrays.stream(outputs(estimator)).allMatch(Double::isFinite))
            .as("seed %d, step %d", seed, n)
            .isTrue();
      }
    }
  }

  @Test
  void allocatesNothing() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    StateEstimator estimator = TestFlight.newEstimator();
    double[] state = new double[6];
    long least = Long.MAX_VALUE;
    for (int round = 0; round < 3; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      estimator.reset();
      estimator.setRegime(Regime.FLYING);
      for (int n = 0; n < 1000; n++) {
        estimator.addPose(n * 0.01, n * 0.001, 0, 1, 0, 0, 0, 1);
        estimator.addImu(n * 0.01, 0, 0, 9.81, 0, 0, 0);
        estimator.update(n * 0.01 + 0.005, 0.03);
        estimator.predict(state);
        estimator.addCommand(n * 0.01 + 0.005, estimator.yawRad(), 11.8);
      }
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(least).isZero();
    assertThat(state[1]).isCloseTo(0.1, within(0.01));
  }

  private static double[] outputs(StateEstimator estimator) {
    double[] wind = new double[2];
    double[] all = new double[11];
    estimator.predict(all);
    estimator.wind(wind);
    all[6] = wind[0];
    all[7] = wind[1];
    all[8] = estimator.thrustScale();
    all[9] = estimator.velocity(1);
    all[10] = estimator.yawRad();
    return all;
  }
}
