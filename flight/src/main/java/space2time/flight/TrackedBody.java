package space2time.flight;

import space2time.estimator.Attitude;

/** A mocap body that is no drone: a piece of furniture, a wand or a helmet. */
final class TrackedBody {
  private static final double VELOCITY_MEMORY_S = 0.08;
  private static final double FRESH_S = 0.3;

  final double[] positionM = new double[3];
  final double[] velocityMps = new double[3];
  private final Attitude attitude = new Attitude();
  private double seenS = VehicleState.NEVER;

  void reset() {
    seenS = VehicleState.NEVER;
  }

  void onPose(double arrivalS, FlightEvent pose) {
    double exposureS = arrivalS - Math.max(0, pose.value(0));
    double size = 0;
    for (int i = 1; i < 8; i++) {
      size += Math.abs(pose.value(i));
    }
    double turn =
        Math.abs(pose.value(4))
            + Math.abs(pose.value(5))
            + Math.abs(pose.value(6))
            + Math.abs(pose.value(7));
    if (!(exposureS > seenS && size < 1e4 && turn > 0.5)) {
      return;
    }
    double stepS = exposureS - seenS;
    for (int axis = 0; axis < 3; axis++) {
      double movedM = pose.value(1 + axis) - positionM[axis];
      velocityMps[axis] =
          stepS > FRESH_S
              ? 0
              : velocityMps[axis]
                  + (movedM - velocityMps[axis] * stepS) / (VELOCITY_MEMORY_S + stepS);
      positionM[axis] = pose.value(1 + axis);
    }
    attitude.set(pose.value(4), pose.value(5), pose.value(6), pose.value(7));
    seenS = exposureS;
  }

  double ageS(double nowS) {
    return nowS - seenS;
  }

  boolean isSeen(double nowS) {
    return ageS(nowS) < FRESH_S;
  }

  double yawRad() {
    return attitude.yawRad();
  }
}
