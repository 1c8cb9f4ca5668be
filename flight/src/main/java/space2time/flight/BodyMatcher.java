package space2time.flight;

import java.util.Arrays;

/**
 * Catches mocap bodies that are on the wrong drones.
 *
 * <p>Bodies that trade names in flight show as a pose that is far from its own drone's last and
 * just where another's was. It is given to that other drone, so both can land with their eyes open.
 *
 * <p>Bodies that are paired with the wrong addresses from the start look right on the ground. They
 * show on take-off, when a drone's gyro agrees with another's body and not with its own.
 */
final class BodyMatcher {
  /** A body stays within this of its last pose, plus what it flies at {@link #FASTEST_MPS}. */
  private static final double NOISE_M = 0.03;

  private static final double FASTEST_MPS = 3.5;

  /** After a longer gap, a drone could be where another is. */
  private static final double LONGEST_GAP_S = 0.05;

  /** A body still counts as swapped this long after its last pose on another drone. */
  private static final double SWAPPED_S = 0.25;

  private static final double MEMORY_S = 0.15;
  private static final double LEAST_TILT_RAD = 0.006;

  /** The share of the felt tilt's square that the right body leaves unexplained, at most. */
  private static final double GOOD_FIT = 0.15;

  /** The same for a wrong body, at least. Delays alone stay well below it. */
  private static final double BAD_FIT = 0.6;

  /** A drone with its motors off that rises this fast is another drone. */
  private static final double RISING_MPS = 0.15;

  private final FlightLogic[] drones;
  private final double[][] lastM;
  private final double[] lastS;
  private final double[] swappedS;

  /** Mean squares, for each drone, of its felt tilt and of what each body leaves of that. */
  private final double[] felt;

  private final double[][] misfits;

  BodyMatcher(FlightLogic[] drones) {
    this.drones = drones;
    lastM = new double[drones.length][3];
    lastS = new double[drones.length];
    swappedS = new double[drones.length];
    felt = new double[drones.length];
    misfits = new double[drones.length][drones.length];
  }

  void reset() {
    Arrays.fill(lastS, VehicleState.NEVER);
    Arrays.fill(swappedS, VehicleState.NEVER);
    Arrays.fill(felt, 0);
    for (double[] row : misfits) {
      Arrays.fill(row, 0);
    }
  }

  /** The drone that a pose is of, which is the one that it names unless it continues another's. */
  int ownerOf(FlightEvent pose, double arrivalS) {
    double exposureS = arrivalS - Math.max(0, pose.value(0));
    int named = pose.drone();
    int owner = named;
    double nearest = reach(named, pose, exposureS);
    if (nearest > 1) {
      nearest = 1;
      for (int other = 0; other < drones.length; other++) {
        double reach = reach(other, pose, exposureS);
        if (reach < nearest) {
          nearest = reach;
          owner = other;
        }
      }
    }
    swappedS[named] = owner == named ? swappedS[named] : arrivalS;
    return owner;
  }

  /** Notes a pose that its drone's estimator has believed. */
  void remember(int drone, FlightEvent pose, double arrivalS) {
    lastS[drone] = arrivalS - Math.max(0, pose.value(0));
    for (int axis = 0; axis < 3; axis++) {
      lastM[drone][axis] = pose.value(1 + axis);
    }
  }

  /** Writes each drone's verdicts into its state, once all are estimated. */
  void judge() {
    for (int drone = 0; drone < drones.length; drone++) {
      VehicleState state = drones[drone].state();
      state.bodySwapped = state.nowS - swappedS[drone] < SWAPPED_S;
      state.wrongBody |= drones[drone].isTakingOff() && fitsAnother(drone, state);
      if (!drones[drone].isTakingOff()) {
        felt[drone] = 0;
        Arrays.fill(misfits[drone], 0);
      }
    }
  }

  /** How far a pose is from a drone's last, as a share of how far that drone can have come. */
  private double reach(int drone, FlightEvent pose, double exposureS) {
    double gapS = Math.abs(exposureS - lastS[drone]);
    if (!(gapS <= LONGEST_GAP_S)) {
      return Double.POSITIVE_INFINITY;
    }
    double farthestM = 0;
    for (int axis = 0; axis < 3; axis++) {
      farthestM = Math.max(farthestM, Math.abs(pose.value(1 + axis) - lastM[drone][axis]));
    }
    return farthestM / (NOISE_M + FASTEST_MPS * gapS);
  }

  private boolean fitsAnother(int drone, VehicleState state) {
    double weight = state.stepS / MEMORY_S;
    double[] tilt = state.feltTiltRad;
    felt[drone] += weight * (tilt[0] * tilt[0] + tilt[1] * tilt[1] - felt[drone]);
    boolean fits = false;
    boolean rises = false;
    for (int body = 0; body < drones.length; body++) {
      VehicleState other = drones[body].state();
      double roll = tilt[0] - other.seenTiltRad[0];
      double pitch = tilt[1] - other.seenTiltRad[1];
      misfits[drone][body] += weight * (roll * roll + pitch * pitch - misfits[drone][body]);
      fits |= misfits[drone][body] < GOOD_FIT * felt[drone];
      rises |=
          !drones[body].isPowered()
              && other.isSeen()
              && other.velocity(VehicleState.Z) > RISING_MPS;
    }
    boolean tilts = felt[drone] > LEAST_TILT_RAD * LEAST_TILT_RAD;
    boolean ownStands = state.speedMps() < RISING_MPS / 3;
    return state.isSeen()
        && ((tilts && fits && misfits[drone][drone] > BAD_FIT * felt[drone])
            || (rises && ownStands && drones[drone].feelsLifted()));
  }
}
