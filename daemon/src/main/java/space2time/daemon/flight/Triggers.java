package space2time.daemon.flight;

import static space2time.drivers.link.SupervisorBits.ARMED;
import static space2time.drivers.link.SupervisorBits.CRASHED;
import static space2time.drivers.link.SupervisorBits.LOCKED;

import space2time.daemon.config.Config;

/** Looks, at each powered tick, for the triggers that the senses show. */
final class Triggers {
  private static final double MAX_YAW_RAD = 0.6;

  /** A tick that is later than this loses time. */
  private static final double TOLERATED_LATENESS_S = 0.02;

  /** Lost time is forgiven at this rate. */
  private static final double FORGIVEN_PER_S = 0.1;

  /** The voltage follows the thrust, and must not clear the trigger at each dip of it. */
  private static final double BATTERY_AVERAGING_S = 0.5;

  /** A lull takes this share of its length off the time in too strong a wind. */
  private static final double LULL_WEIGHT = 0.5;

  private final Senses senses;
  private final Failsafes failsafes;
  private final double lowBatteryV;
  private final double maxYM;
  private final double maxWindMps2;
  private double lostS;
  private double galeS;
  private double meanBatteryV;

  Triggers(Config config, Senses senses, Failsafes failsafes) {
    this.senses = senses;
    this.failsafes = failsafes;
    lowBatteryV = config.get(FlightKeys.LOW_BATTERY);
    maxYM = config.get(FlightKeys.PLANE_HALF_WIDTH);
    maxWindMps2 = config.site().problem().windMax() + config.get(FlightKeys.WIND_TOLERANCE);
  }

  void reset() {
    lostS = 0;
    galeS = 0;
    meanBatteryV = Double.NaN;
  }

  /**
   * Looks once.
   *
   * @param lifted whether the drone has left the ground in this flight
   * @param grounded whether it lies on a surface when it should be in the air
   */
  void look(boolean lifted, boolean grounded) {
    double nowS = senses.nowS;
    boolean jumped = senses.jumpS > senses.estimator.lastPoseTimeS();
    failsafes.watchAge(Failsafe.POSE_JUMP, jumped ? senses.poseAgeS() : 0);
    failsafes.watchAge(Failsafe.POSE_LOST, jumped ? 0 : senses.poseAgeS());
    failsafes.watch(Failsafe.RADIO_LOST, !senses.holds(Condition.RADIO_UP), nowS);
    failsafes.watchAge(Failsafe.TELEMETRY_STALE, senses.telemetryAgeS());
    failsafes.watch(
        Failsafe.DRONE_DOWN,
        grounded || senses.reports(LOCKED | CRASHED) || (lifted && !senses.reports(ARMED)),
        nowS);
    meanBatteryV =
        Double.isFinite(meanBatteryV)
            ? meanBatteryV + senses.stepS / BATTERY_AVERAGING_S * (senses.batteryV - meanBatteryV)
            : senses.batteryV;
    failsafes.watch(Failsafe.LOW_BATTERY, meanBatteryV < lowBatteryV, nowS);
    failsafes.watch(
        Failsafe.OFF_PLANE,
        Math.abs(senses.y()) > maxYM || Math.abs(senses.yawRad) > MAX_YAW_RAD,
        nowS);
    boolean gale = Math.max(Math.abs(senses.wind[0]), Math.abs(senses.wind[1])) > maxWindMps2;
    galeS = Math.max(0, galeS + (gale ? 1 : -LULL_WEIGHT) * senses.stepS);
    failsafes.watchAge(Failsafe.WIND_BEYOND_BOUNDS, galeS);
    lostS =
        Math.max(0, lostS - FORGIVEN_PER_S * senses.stepS)
            + (senses.latenessS > TOLERATED_LATENESS_S ? senses.latenessS : 0);
    failsafes.watchAge(Failsafe.LATE_TICKS, lostS);

    raiseIf(senses.holds(Condition.JOURNAL_GAP), Failsafe.JOURNAL_GAP);
    raiseIf(senses.holds(Condition.STAGE_ERROR), Failsafe.STAGE_ERROR);
    raiseIf(!senses.isFinite(), Failsafe.INVALID_STATE);
  }

  private void raiseIf(boolean present, Failsafe failsafe) {
    if (present) {
      failsafes.raise(failsafe);
    }
  }
}
