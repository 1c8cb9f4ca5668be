package space2time.flight;

import java.util.Arrays;
import space2time.estimator.Attitude;
import space2time.estimator.PoseVerdict;
import space2time.estimator.Regime;
import space2time.estimator.StateEstimator;
import space2time.filter.site.Config;

/** Feeds one drone's events to its estimator, and at each tick writes its {@link VehicleState}. */
final class StateTracker {
  /** Tick intervals above this are stalls, over which nothing is integrated. */
  private static final double LONGEST_STEP_S = 0.1;

  private static final double AVERAGING_S = 0.2;
  private static final double SMOOTHING_S = 0.04;

  /** A jolt from below that is beyond what the motors can give. */
  private static final double BUMP_MPS2 = 6;

  private final VehicleState state = new VehicleState();
  private final StateEstimator estimator;
  private final HeadingMonitor heading = new HeadingMonitor();
  private final PoseTrail trail = new PoseTrail();
  private final Attitude attitude = new Attitude();
  private final double[] meanForce = new double[3];
  private final double[] worldForce = new double[3];
  private final double[] feltWithPosesMps2 = new double[2];
  private final double actuationDelayS;
  private final double dragPerS;
  private final double onboardMarginM;
  private Regime regime = Regime.GROUND;
  private long originNs;
  private double acceptedS;
  private double trackedS;
  private double imuS;
  private double healthS;

  StateTracker(Config config, Envelope envelope) {
    estimator = Estimators.create(config);
    dragPerS = envelope.model().dragX();
    onboardMarginM = config.get(FlightKeys.ONBOARD_MARGIN);
    actuationDelayS = config.get(FlightKeys.ACTUATION_DELAY);
  }

  /** The state as of the last {@link #estimate}. It is reused. */
  VehicleState state() {
    return state;
  }

  /** Forgets everything, and counts time from {@code zeroNs}. */
  void reset(long zeroNs, long nowNs) {
    originNs = zeroNs;
    estimator.reset();
    heading.reset();
    trail.reset();
    attitude.set(0, 0, 0, 1);
    Arrays.fill(meanForce, 0);
    Arrays.fill(feltWithPosesMps2, 0);
    regime = Regime.GROUND;
    acceptedS = VehicleState.NEVER;
    trackedS = VehicleState.NEVER;
    imuS = VehicleState.NEVER;
    healthS = VehicleState.NEVER;

    state.nowS = (nowNs - zeroNs) / 1e9;
    state.thrustScale = 1;
    state.meanPoseAgeS = 0;
    state.jumped = false;
    state.bodySwapped = false;
    state.wrongBody = false;
    state.recentJumps = 0;
    state.upwardForceMps2 = 0;
    state.bumpS = VehicleState.NEVER;
    state.batteryV = Double.NaN;
    state.firmwareBits = 0;
    state.onboardYawRad = Double.NaN;
  }

  double seconds(FlightEvent event) {
    return (event.timeNs() - originNs) / 1e9;
  }

  void setRegime(Regime next) {
    regime = next;
    estimator.setRegime(next);
  }

  /**
   * Takes a pose, and returns whether it was believed.
   *
   * @param mayBeCarried whether someone may have moved the drone, so that a jump is no loss
   */
  boolean onPose(FlightEvent event, boolean mayBeCarried) {
    double arrivalS = seconds(event);
    double exposureS = arrivalS - Math.max(0, event.value(0));
    PoseVerdict verdict = addPose(exposureS, event);
    trackedS = verdict == PoseVerdict.INVALID ? trackedS : arrivalS;
    if (verdict == PoseVerdict.JUMP) {
      state.jumped = true;
      state.recentJumps++;
      if (mayBeCarried) {
        estimator.reacquire();
        addPose(exposureS, event);
      }
    } else if (verdict == PoseVerdict.ACCEPTED) {
      state.jumped = false;
      acceptedS = arrivalS;
      attitude.set(-event.value(4), -event.value(5), -event.value(6), event.value(7));
      attitude.toWorld(0, 0, 1, worldForce);
      heading.onPose(exposureS, worldForce[0], worldForce[1]);
      attitude.set(event.value(4), event.value(5), event.value(6), event.value(7));
    }
    boolean used = estimator.lastPositionTimeS() == exposureS;
    if (used || verdict == PoseVerdict.JUMP) {
      trail.add(exposureS, event, used);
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
    double size = 0;
    for (int i = 1; i <= 6; i++) {
      size += Math.abs(event.value(i));
    }
    if (sampleS > imuS && size < 1e4) {
      double weight = Math.min(1, (sampleS - imuS) / AVERAGING_S);
      for (int axis = 0; axis < 3; axis++) {
        meanForce[axis] += weight * (event.value(1 + axis) - meanForce[axis]);
      }
      state.upwardForceMps2 +=
          Math.min(1, (sampleS - imuS) / SMOOTHING_S) * (event.value(3) - state.upwardForceMps2);
      state.bumpS = event.value(3) - meanForce[2] > BUMP_MPS2 ? sampleS : state.bumpS;
      heading.onGyro(sampleS, event.value(4), event.value(5), event.value(6));
      imuS = sampleS;
    }
  }

  void onHealth(FlightEvent event) {
    state.batteryV = event.value(0);
    state.firmwareBits = (int) event.value(1);
    state.onboardYawRad = event.value(2);
    healthS = seconds(event);
  }

  /** Takes the last tick's command, with the thrust that the motors were really asked for. */
  void onCommand(double tiltXRad, double tiltYRad, double thrust) {
    estimator.addCommand(state.nowS, tiltXRad, tiltYRad, thrust);
  }

  /** Replaces a tilt and its rate in the motion that the other parts work from. */
  void smoothTilt(int axis, double tiltRad, double rateRadS) {
    state.motion[VehicleState.TILT + axis] = tiltRad;
    state.motion[VehicleState.TILT_RATE + axis] = rateRadS;
  }

  /** Brings the estimate to a tick's time, and predicts it over the command's delay. */
  VehicleState estimate(FlightEvent tick) {
    double nowS = Math.max(state.nowS, seconds(tick));
    state.stepS = Math.min(LONGEST_STEP_S, nowS - state.nowS);
    state.nowS = nowS;
    state.latenessS = tick.value(0);
    state.conditions = (int) tick.value(1);
    state.positionErrorM = state.holds(Condition.ONBOARD_POSE) ? onboardMarginM : 0;
    state.linkQuality = tick.value(2);
    estimator.update(nowS, tick.value(3) + actuationDelayS);
    estimator.predictSpatial(state.motion);
    System.arraycopy(state.motion, VehicleState.TILT, state.attitude, 0, state.attitude.length);
    state.yawRad = estimator.yawRad();
    state.tiltCosine = estimator.tiltCosine();
    state.thrustScale = estimator.thrustScale();
    ageSamples(nowS);
    estimateWind();
    compareWithImu();
    return state;
  }

  private PoseVerdict addPose(double exposureS, FlightEvent pose) {
    return estimator.addPose(
        exposureS,
        pose.value(1),
        pose.value(2),
        pose.value(3),
        pose.value(4),
        pose.value(5),
        pose.value(6),
        pose.value(7));
  }

  private void ageSamples(double nowS) {
    state.poseAgeS = nowS - estimator.lastPoseTimeS();
    state.positionAgeS = nowS - estimator.lastPositionTimeS();
    state.trailed = !state.isSeen() && trail.isUnbroken(nowS);
    state.seenHeightM = trail.heightM();
    state.poseGapS = nowS - acceptedS;
    state.trackedGapS = nowS - trackedS;
    state.imuAgeS = nowS - imuS;
    state.telemetryAgeS = nowS - Math.min(imuS, healthS);
    state.recentJumps *= 1 - state.stepS;
    if (estimator.hasPose()) {
      state.meanPoseAgeS +=
          state.stepS / AVERAGING_S * (Math.min(1, state.poseAgeS) - state.meanPoseAgeS);
    }
  }

  /**
   * Without poses the estimator holds the wind, but a descent may sink into a new one. Thrust has
   * no part in the force across the rotors' axis, so a change in that force is one of wind or drag.
   */
  private void estimateWind() {
    state.windTimeS = estimator.windTimeS();
    state.windMps2[2] = estimator.windMps2(2);
    for (int axis = 0; axis < 2; axis++) {
      double left = axis == 0 ? -estimator.forward(1) : estimator.forward(0);
      double feltMps2 =
          estimator.forward(axis) * meanForce[0]
              + left * meanForce[1]
              + dragPerS * state.velocity(axis);
      state.windMps2[axis] = estimator.windMps2(axis);
      if (state.isSeen()) {
        feltWithPosesMps2[axis] = feltMps2;
      } else if (estimator.usesImu()) {
        state.windMps2[axis] += feltMps2 - feltWithPosesMps2[axis];
      }
    }
  }

  private void compareWithImu() {
    attitude.toWorld(meanForce[0], meanForce[1], meanForce[2], worldForce);
    state.upCosine =
        worldForce[2]
            / Math.sqrt(
                meanForce[0] * meanForce[0]
                    + meanForce[1] * meanForce[1]
                    + meanForce[2] * meanForce[2]);
    boolean disagrees =
        estimator.hasMocapAttitude() ? heading.disagrees() : estimator.imuContradictsMocap();
    state.wrongHeading = regime != Regime.GROUND && disagrees;
    heading.copyTilts(state);
  }
}
