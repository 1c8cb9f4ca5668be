package space2time.flight;

import space2time.filter.site.Config;
import space2time.filter.site.ThrustKeys;

/** Makes the pre-flight {@link Check}s. Immutable. */
final class Preflight {
  private static final Check[] CHECKS = Check.values();
  private static final double FRESH_S = 0.25;
  private static final double STILL_MPS = 0.15;
  private static final double MAX_YAW_RAD = 0.35;
  private static final double MAX_YAW_ERROR_RAD = 0.2;

  /** One jump is a drone that was put elsewhere. This many a second are the body's fault. */
  private static final double MAX_JUMPS = 1.5;

  /** The two directions of up may differ by 8 degrees. */
  private static final double LEAST_UP_COSINE = 0.99;

  private final Airspace airspace;
  private final boolean planar;
  private final double batteryV;
  private final double maxPoseAgeS;
  private final double maxYM;
  private final boolean hasReserve;

  Preflight(Config config, Airspace airspace) {
    this.airspace = airspace;
    ThrustBudget budget = ThrustBudget.of(config);
    planar = budget.envelope().planar();
    batteryV = config.get(FlightKeys.TAKEOFF_BATTERY);
    maxPoseAgeS = config.get(FlightKeys.MAX_POSE_AGE);
    maxYM = config.get(FlightKeys.PLANE_HALF_WIDTH) / 2;
    hasReserve = budget.shortfallMps2(config.get(ThrustKeys.HOVER_THRUST)) <= 0;
  }

  /** A bit for each check that fails, leaving out those that another failure blocks. */
  long failed(VehicleState state) {
    long unmet = 0;
    for (Check check : CHECKS) {
      unmet |= passes(check, state) ? 0 : check.bit();
    }
    long failed = unmet;
    for (Check check : CHECKS) {
      failed &= check.blockedBy(unmet) ? ~check.bit() : -1;
    }
    return failed;
  }

  private boolean passes(Check check, VehicleState state) {
    return switch (check) {
      case RADIO -> state.holds(Condition.RADIO_UP);
      case TELEMETRY -> state.telemetryAgeS < FRESH_S;
      case ARMING ->
          state.reports(FirmwareStatus.CAN_ARM | FirmwareStatus.ARMED)
              && !state.reports(
                  FirmwareStatus.LOCKED | FirmwareStatus.CRASHED | FirmwareStatus.TUMBLED);
      case BATTERY -> state.batteryV >= batteryV;
      case MOCAP_SERVER -> state.holds(Condition.MOCAP_SERVER);
      case MOCAP_FRAMES -> state.holds(Condition.MOCAP_FRAMES);
      case MOCAP_BODY -> state.holds(Condition.MOCAP_BODY);
      case POSE_TRACKED -> state.trackedGapS < FRESH_S;
      case POSE_STEADY -> state.recentJumps < MAX_JUMPS && !state.bodySwapped;
      case POSE_AGE -> state.meanPoseAgeS <= maxPoseAgeS && state.poseAgeS < FRESH_S;
      case UP_AXIS -> state.upCosine > LEAST_UP_COSINE;
      case HEADING -> !planar || Math.abs(state.yawRad) <= MAX_YAW_RAD;
      case AT_REST -> state.speedMps() < STILL_MPS && state.recentJumps < 1 - FRESH_S;
      case ONBOARD_FILTER ->
          state.holds(Condition.ONBOARD_FILTER_SETTLED) && state.holds(Condition.DRONE_READY);
      case ONBOARD_YAW -> state.yawErrorRad() <= MAX_YAW_ERROR_RAD;
      case ON_PLANE -> !planar || Math.abs(state.position(VehicleState.Y)) <= maxYM;
      case CLEAR_COLUMN -> !Double.isNaN(airspace.takeoffTopM(state.motion));
      case OBSTACLES_TRACKED -> airspace.isKnown();
      case THRUST_RESERVE -> hasReserve;
      case JOURNAL -> state.holds(Condition.JOURNAL_READY);
    };
  }
}
