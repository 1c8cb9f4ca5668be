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

  private static final int NONE = -1;
  private static final double MEMORY_S = 0.15;
  private static final double LEAST_TILT_RAD = 0.006;

  /** The share of the felt tilt's square that the right body leaves unexplained, at most. */
  private static final double GOOD_FIT = 0.15;

  /** The same for a wrong body, at least. */
  private static final double BAD_FIT = 0.6;

  /** A drone with its motors off that rises this fast is another drone. */
  private static final double RISING_MPS = 0.15;

  /**
   * The gyro and mocap may be this many ticks apart, which is no reason to doubt a drone's body.
   */
  private static final int SKEW_TICKS = 5;

  private final FlightLogic[] drones;
  private final double[][] lastM;
  private final double[] lastS;
  private final double[] swappedS;

  /** Whether the last pose in each drone's name was not its own. Only then can another be. */
  private final boolean[] strayed;

  /** Mean squares, for each drone, of its felt tilt and of what each body leaves of that. */
  private final double[] felt;

  private final double[][] misfits;

  /** Each drone's felt and seen tilts of the last ticks, the newest first. */
  private final double[][] history;

  BodyMatcher(FlightLogic[] drones) {
    this.drones = drones;
    lastM = new double[drones.length][3];
    lastS = new double[drones.length];
    swappedS = new double[drones.length];
    strayed = new boolean[drones.length];
    felt = new double[drones.length];
    history = new double[drones.length][4 * SKEW_TICKS];
    misfits = new double[drones.length][drones.length];
  }

  void reset() {
    Arrays.fill(lastS, VehicleState.NEVER);
    Arrays.fill(swappedS, VehicleState.NEVER);
    Arrays.fill(strayed, false);
    Arrays.fill(felt, 0);
    for (int drone = 0; drone < drones.length; drone++) {
      Arrays.fill(misfits[drone], 0);
      Arrays.fill(history[drone], 0);
    }
  }

  /** The drone that a pose is of, which is the one that it names unless it continues another's. */
  int ownerOf(FlightEvent pose, double arrivalS) {
    double exposureS = arrivalS - Math.max(0, pose.value(0));
    int named = pose.drone();
    int owner = named;
    double nearest = reach(named, pose, exposureS);
    strayed[named] = nearest > 1;
    if (strayed[named]) {
      nearest = 1;
      for (int other = 0; other < drones.length; other++) {
        double reach = reach(other, pose, exposureS);
        if (strayed[other] && reach < nearest) {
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
      int body = drones[drone].isTakingOff() ? otherBody(drone, state) : NONE;
      if (body != NONE) {
        // Whichever drone was given that body has a wrong one too.
        VehicleState other = drones[body].state();
        double climbMps = Math.max(state.velocity(VehicleState.Z), other.velocity(VehicleState.Z));
        state.wrongBody = true;
        state.wrongBodyClimbMps = climbMps;
        other.wrongBody |= drones[body].isTakingOff();
        other.wrongBodyClimbMps = climbMps;
      }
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

  /** The body that moves as a drone does while its own does not, or {@link #NONE}. */
  private int otherBody(int drone, VehicleState state) {
    double weight = state.stepS / MEMORY_S;
    double[] tilt = state.feltTiltRad;
    felt[drone] += weight * (tilt[0] * tilt[0] + tilt[1] * tilt[1] - felt[drone]);
    int fits = drone;
    int rises = NONE;
    for (int body = 0; body < drones.length; body++) {
      VehicleState other = drones[body].state();
      double misfit =
          body == drone ? ownMisfit(history[drone], state) : square(tilt, 0, other.seenTiltRad);
      misfits[drone][body] += weight * (misfit - misfits[drone][body]);
      fits = misfits[drone][body] < misfits[drone][fits] ? body : fits;
      if (!drones[body].isPowered()
          && other.isSeen()
          && other.velocity(VehicleState.Z) > RISING_MPS) {
        rises = body;
      }
    }
    boolean tilts = felt[drone] > LEAST_TILT_RAD * LEAST_TILT_RAD;
    if (!state.isSeen()) {
      return NONE;
    } else if (tilts
        && misfits[drone][fits] < GOOD_FIT * felt[drone]
        && misfits[drone][drone] > BAD_FIT * felt[drone]) {
      return fits;
    }
    return state.speedMps() < RISING_MPS / 3 && drones[drone].feelsLifted() ? rises : NONE;
  }

  private static double ownMisfit(double[] past, VehicleState state) {
    System.arraycopy(past, 0, past, 4, past.length - 4);
    System.arraycopy(state.feltTiltRad, 0, past, 0, 2);
    System.arraycopy(state.seenTiltRad, 0, past, 2, 2);
    double least = Double.POSITIVE_INFINITY;
    for (int at = 0; at < past.length; at += 4) {
      least =
          Math.min(
              least,
              Math.min(
                  square(past, at, state.seenTiltRad), square(past, at + 2, state.feltTiltRad)));
    }
    return least;
  }

  private static double square(double[] tilts, int at, double[] other) {
    double roll = tilts[at] - other[0];
    double pitch = tilts[at + 1] - other[1];
    return roll * roll + pitch * pitch;
  }
}
