package space2time.flight;

/**
 * Finds out whether something bears a drone that is on its way down. No map is asked: a roof may be
 * imaginary, and the floor may be lower or higher than the site says.
 *
 * <p>When the drone stops sinking or feels a bump, its thrust is eased off. If it then neither
 * falls nor feels lighter, it is down. If it does either, it gets its thrust back at once.
 */
final class ContactDetector {
  private static final double STILL_M = 0.012;
  private static final double STILL_S = 0.2;
  private static final double UNLOAD_PER_S = 3;
  private static final double UNLOADED_SHARE = 0.55;
  private static final double UNLOADED_S = 0.16;

  /** A drone that feels less than this share of its weight is falling. */
  private static final double BORNE_SHARE = 0.85;

  /** Without poses, a drone that should be down by now is tested this often. */
  private static final double RETRY_S = 0.6;

  private final double gravityMps2;
  private double anchorM;
  private double stillS;
  private double testingS;
  private double testedAtS;
  private boolean testing;

  ContactDetector(double gravityMps2) {
    this.gravityMps2 = gravityMps2;
  }

  void reset() {
    anchorM = Double.NaN;
    stillS = 0;
    testing = false;
    testedAtS = VehicleState.NEVER;
  }

  /** Follows the height, at each powered tick. */
  void observe(VehicleState state) {
    boolean still =
        (state.isSeen() || state.trailed) && Math.abs(state.seenHeightM - anchorM) < STILL_M;
    stillS = still ? stillS + state.stepS : 0;
    anchorM = still ? anchorM : state.seenHeightM;
  }

  /** Whether mocap has seen the drone at one height for a while. */
  boolean isStill() {
    return stillS >= STILL_S;
  }

  /** Starts a way down. The drone may have been hovering, so its stillness so far says nothing. */
  void beginSinking() {
    stillS = 0;
    testing = false;
  }

  /**
   * Takes a tick on the way down, and returns whether the drone is down.
   *
   * @param seen whether mocap can be believed
   * @param overdue whether the estimate has it at the surface or below
   */
  boolean test(VehicleState state, boolean seen, boolean overdue) {
    boolean felt = state.isFelt();
    boolean watched = seen || (state.trailed && !felt);
    boolean borne =
        (watched ? isStill() : felt)
            && (!felt || state.upwardForceMps2 > BORNE_SHARE * gravityMps2);
    if (!borne || !state.holds(Condition.RADIO_UP)) {
      testedAtS = testing ? state.nowS : testedAtS;
      stillS = testing ? 0 : stillS;
      testing = false;
    } else if (testing) {
      testingS += state.stepS;
    } else {
      testing =
          watched
              || state.nowS - state.bumpS < STILL_S
              || (overdue && state.nowS - testedAtS > RETRY_S);
      testingS = 0;
    }
    return testing && testingS > (1 - UNLOADED_SHARE) / UNLOAD_PER_S + UNLOADED_S;
  }

  boolean isTesting() {
    return testing;
  }

  /** The most thrust to give now, as a share of hover thrust. */
  double thrustCap() {
    return testing
        ? Math.max(UNLOADED_SHARE, 1 - UNLOAD_PER_S * testingS)
        : Double.POSITIVE_INFINITY;
  }
}
