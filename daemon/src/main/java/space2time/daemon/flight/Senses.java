package space2time.daemon.flight;

import java.util.Arrays;
import space2time.daemon.analysis.EstimatorKeys;
import space2time.daemon.config.Config;
import space2time.estimator.Attitude;
import space2time.estimator.PoseVerdict;
import space2time.estimator.StateEstimator;
import space2time.filter.SiteKeys;

/**
 * What the events have said about the drone, and when. Times are seconds since the last {@link
 * #reset}, and minus infinity stands for never.
 */
final class Senses {
  static final int X = 0;
  static final int VX = 1;
  static final int PITCH = 2;
  static final int OMEGA = 3;
  static final int Z = 4;
  static final int VZ = 5;
  static final double NEVER = Double.NEGATIVE_INFINITY;

  /** Tick intervals above this are stalls, over which nothing is integrated. */
  private static final double LONGEST_STEP_S = 0.1;

  private static final double AVERAGING_S = 0.2;

  private static final double HELD_WIND_S = 0.15;

  /** A jolt from below that is beyond what the motors can give. */
  private static final double BUMP_MPS2 = 6;

  final StateEstimator estimator;

  /** The model's state, for the moment when this tick's command will act. */
  final double[] state = new double[6];

  /** The estimated wind along x and z. */
  final double[] wind = new double[2];

  /** The specific force in the body frame, averaged. */
  final double[] meanForce = new double[3];

  /** The attitude of the newest accepted pose. */
  final Attitude attitude = new Attitude();

  double nowS;
  double stepS;
  double latenessS;
  double linkQuality;
  int conditions;
  double yawRad;
  double batteryV;
  int supervisorBits;
  double upwardForceMps2;
  double meanPoseAgeS;
  double poseArrivalS;
  double jumpS;
  double bumpS;
  double imuS;
  double healthS;

  private final double actuationDelayS;
  private final double dragPerS;
  private long originNs;
  private double feltWithPosesMps2;

  Senses(Config config) {
    estimator = EstimatorKeys.newEstimator(config);
    dragPerS = config.get(SiteKeys.DRAG);
    actuationDelayS = config.get(FlightKeys.ACTUATION_DELAY);
  }

  /** Forgets everything, and counts time from here. */
  void reset(long timeNs) {
    originNs = timeNs;
    estimator.reset();
    Arrays.fill(state, 0);
    Arrays.fill(wind, 0);
    Arrays.fill(meanForce, 0);
    attitude.set(0, 0, 0, 1);
    nowS = 0;
    batteryV = Double.NaN;
    supervisorBits = 0;
    upwardForceMps2 = 0;
    meanPoseAgeS = 0;
    feltWithPosesMps2 = 0;
    poseArrivalS = NEVER;
    jumpS = NEVER;
    bumpS = NEVER;
    imuS = NEVER;
    healthS = NEVER;
  }

  double seconds(FlightEvent event) {
    return (event.timeNs() - originNs) / 1e9;
  }

  /**
   * Takes a pose, and returns whether it was believed.
   *
   * @param mayBeCarried whether someone may have moved the drone, so that a jump is no loss
   */
  boolean onPose(FlightEvent event, boolean mayBeCarried) {
    double arrivalS = seconds(event);
    PoseVerdict verdict =
        estimator.addPose(
            arrivalS - Math.max(0, event.value(0)),
            event.value(1),
            event.value(2),
            event.value(3),
            event.value(4),
            event.value(5),
            event.value(6),
            event.value(7));
    if (verdict != PoseVerdict.INVALID) {
      poseArrivalS = arrivalS;
    }
    if (verdict == PoseVerdict.JUMP) {
      jumpS = arrivalS;
      if (mayBeCarried) {
        estimator.reacquire();
      }
    } else if (verdict == PoseVerdict.ACCEPTED) {
      attitude.set(event.value(4), event.value(5), event.value(6), event.value(7));
    }
    return verdict == PoseVerdict.ACCEPTED;
  }

  void onImu(FlightEvent event) {
    double sampleS = seconds(event) - Math.max(0, event.value(0));
    estimator.addImu(
        sampleS,
        event.value(1),
        event.value(2),
        event.value(3),
        event.value(4),
        event.value(5),
        event.value(6));
    if (sampleS > imuS && Double.isFinite(event.value(1) + event.value(2) + event.value(3))) {
      double weight = Math.min(1, (sampleS - imuS) / AVERAGING_S);
      for (int axis = 0; axis < 3; axis++) {
        meanForce[axis] += weight * (event.value(1 + axis) - meanForce[axis]);
      }
      upwardForceMps2 = event.value(3);
      bumpS = upwardForceMps2 - meanForce[2] > BUMP_MPS2 ? sampleS : bumpS;
      imuS = sampleS;
    }
  }

  void onHealth(FlightEvent event) {
    batteryV = event.value(0);
    supervisorBits = (int) event.value(1);
    healthS = seconds(event);
  }

  /** Brings the estimate to the tick's time, and predicts it over the command's delay. */
  void onTick(FlightEvent event) {
    double tickS = Math.max(nowS, seconds(event));
    stepS = Math.min(LONGEST_STEP_S, tickS - nowS);
    nowS = tickS;
    latenessS = event.value(0);
    conditions = (int) event.value(1);
    linkQuality = event.value(2);
    estimator.update(nowS, event.value(3) + actuationDelayS);
    estimator.predict(state);
    estimator.wind(wind);
    feelWind();
    yawRad = estimator.yawRad();
    if (estimator.hasPose()) {
      meanPoseAgeS += stepS / AVERAGING_S * (Math.min(1, poseAgeS()) - meanPoseAgeS);
    }
  }

  /**
   * Without poses the estimator holds the wind, but a descent may sink into a new one. Thrust has
   * no part in the force along the body's x axis, so a change in that force is one of wind or drag.
   */
  private void feelWind() {
    double feltMps2 = meanForce[0] + dragPerS * state[VX];
    if (poseAgeS() < HELD_WIND_S) {
      feltWithPosesMps2 = feltMps2;
    } else if (estimator.usesImu()) {
      wind[0] += feltMps2 - feltWithPosesMps2;
    }
  }

  boolean holds(Condition condition) {
    return condition.in(conditions);
  }

  /** Whether the firmware reports any of these bits. */
  boolean reports(int bits) {
    return (supervisorBits & bits) != 0;
  }

  double poseAgeS() {
    return nowS - estimator.lastPoseTimeS();
  }

  /** The age of the staler of the two streams of telemetry. */
  double telemetryAgeS() {
    return nowS - Math.min(imuS, healthS);
  }

  double y() {
    return estimator.position(1);
  }

  double vy() {
    return estimator.velocity(1);
  }

  boolean isFinite() {
    double sum = y() + vy() + yawRad + wind[0] + wind[1];
    for (double number : state) {
      sum += number;
    }
    return Double.isFinite(sum);
  }
}
