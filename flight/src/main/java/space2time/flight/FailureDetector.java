package space2time.flight;

import space2time.estimator.MotorThrust;
import space2time.filter.site.Config;
import space2time.filter.site.ThrustKeys;

/** Looks, at each powered tick, for the triggers that show in the state, and times them. */
final class FailureDetector {
  private static final double MAX_YAW_RAD = 0.6;

  /** A tick that is later than this loses time. */
  private static final double TOLERATED_LATENESS_S = 0.02;

  /** Lost time is forgiven at this rate. */
  private static final double FORGIVEN_PER_S = 0.1;

  /** While the wind or the battery is within its bound, its timer runs back at this rate. */
  private static final double RUN_BACK = 0.5;

  /**
   * Above this share of the cap or on a low battery, single motors saturate, and the lift that is
   * lost is no wind.
   */
  private static final double SATURATING_SHARE = 0.9;

  /** The wind estimate remembers a saturated motor for this long. */
  private static final double WIND_MEMORY_S = 0.6;

  /** By now the firmware's watchdog has stopped the motors of a drone that hears nothing. */
  private static final double WATCHDOG_S = 2.2;

  /** A drone at rest on the floor is seen at most this far above it. */
  private static final double ON_FLOOR_M = 0.06;

  /** No drone hovers on a thrust that is further than this share from hover thrust. */
  private static final double HOVERING_SHARE = 0.15;

  private static final double TOPPLED_COSINE = 0.3;

  /** One low sample may be noise. */
  private static final double FADING_S = 0.08;

  private final Envelope envelope;
  private final Failsafes failsafes;
  private final BatteryMonitor battery;
  private final double configuredHover;
  private final double floorM;
  private final double maxYM;
  private final double windToleranceMps2;
  private double lostS;
  private double galeS;
  private double lowS;
  private double saturatedS;
  private double radioUpS;

  FailureDetector(Config config, Envelope envelope, double floorM, Failsafes failsafes) {
    this.envelope = envelope;
    this.floorM = floorM;
    configuredHover = config.get(ThrustKeys.HOVER_THRUST);
    this.failsafes = failsafes;
    battery = new BatteryMonitor(config.get(FlightKeys.LOW_BATTERY));
    maxYM = config.get(FlightKeys.PLANE_HALF_WIDTH);
    windToleranceMps2 = config.get(FlightKeys.WIND_TOLERANCE);
  }

  /** Starts a flight, with the motors still off. */
  void reset(VehicleState state) {
    battery.reset(state.batteryV);
    lostS = 0;
    galeS = 0;
    lowS = 0;
    saturatedS = VehicleState.NEVER;
    radioUpS = state.nowS;
  }

  void watchLinks(VehicleState state) {
    failsafes.watchAge(Failsafe.POSE_JUMP, state.jumped ? state.poseAgeS : 0);
    failsafes.watchAge(Failsafe.POSE_LOST, state.jumped ? 0 : state.poseAgeS);
    failsafes.watch(Failsafe.RADIO_LOST, !state.holds(Condition.RADIO_UP), state.nowS);
    failsafes.watchAge(Failsafe.TELEMETRY_STALE, state.telemetryAgeS);
    radioUpS = state.holds(Condition.RADIO_UP) ? state.nowS : radioUpS;
    lostS =
        Math.max(0, lostS - FORGIVEN_PER_S * state.stepS)
            + (state.latenessS > TOLERATED_LATENESS_S ? state.latenessS : 0);
    failsafes.watchAge(Failsafe.LATE_TICKS, lostS);
    failsafes.watch(Failsafe.BODIES_SWAPPED, state.bodySwapped, state.nowS);
    failsafes.raiseIf(state.holds(Condition.JOURNAL_GAP), Failsafe.JOURNAL_GAP);
    failsafes.raiseIf(state.holds(Condition.STAGE_ERROR), Failsafe.STAGE_ERROR);
    failsafes.raiseIf(!state.isFinite(), Failsafe.INVALID_STATE);
  }

  /**
   * Watches the drone itself.
   *
   * @param sent the last tick's setpoint
   * @param lifted whether the drone has left the ground in this flight
   * @param still whether mocap has seen it at one height for a while
   */
  void watchDrone(VehicleState state, Setpoint sent, Phase phase, boolean lifted, boolean still) {
    boolean cruising = phase == Phase.FLYING || phase == Phase.APPROACH;
    boolean inert = cruising && Math.abs(sent.thrustShare - 1) > HOVERING_SHARE;
    boolean onFloor = state.position(VehicleState.Z) < floorM + ON_FLOOR_M;
    boolean lying =
        still
            && ((inert && onFloor)
                || state.tiltCosine < TOPPLED_COSINE
                || state.nowS - radioUpS > WATCHDOG_S);
    boolean disarmed = lifted && !state.reports(FirmwareStatus.ARMED);
    failsafes.watch(
        Failsafe.DRONE_DOWN,
        lying || disarmed || state.reports(FirmwareStatus.LOCKED | FirmwareStatus.CRASHED),
        state.nowS);
    lowS =
        count(
            lowS,
            battery.isLow(
                state.batteryV,
                lifted ? sent.thrustShare : sent.motorThrust / configuredHover,
                lifted,
                state.stepS),
            state.stepS);
    failsafes.watchAge(Failsafe.LOW_BATTERY, lowS);
    boolean offPlane =
        Math.abs(state.position(VehicleState.Y)) > maxYM || Math.abs(state.yawRad) > MAX_YAW_RAD;
    failsafes.watch(Failsafe.OFF_PLANE, envelope.planar() && offPlane, state.nowS);
    failsafes.watch(
        Failsafe.ONBOARD_YAW,
        state.isSeen() && state.isFelt() && state.yawErrorRad() > MAX_YAW_RAD,
        state.nowS);
    failsafes.raiseIf(state.wrongHeading, Failsafe.WRONG_HEADING);
    galeS = count(galeS, (cruising || phase == Phase.TAKEOFF) && isGale(state, sent), state.stepS);
    failsafes.watchAge(Failsafe.WIND_BEYOND_BOUNDS, galeS);
  }

  /**
   * Whether the battery reads low, so that the motors may no longer give what the filter counts on.
   */
  boolean isFading() {
    return lowS > FADING_S;
  }

  private boolean isGale(VehicleState state, Setpoint sent) {
    saturatedS =
        sent.motorThrust > SATURATING_SHARE * MotorThrust.MAX || lowS > 0 ? state.nowS : saturatedS;
    double[] wind = state.windMps2;
    double sideways =
        Math.max(
            Math.abs(wind[VehicleState.X]), envelope.planar() ? 0 : Math.abs(wind[VehicleState.Y]));
    double vertical =
        state.nowS - saturatedS < WIND_MEMORY_S
            ? wind[VehicleState.Z]
            : Math.abs(wind[VehicleState.Z]);
    return Math.max(sideways - envelope.windMps2(), vertical - envelope.verticalWindMps2())
        > windToleranceMps2;
  }

  private static double count(double timerS, boolean present, double stepS) {
    return Math.max(0, timerS + (present ? 1 : -RUN_BACK) * stepS);
  }
}
