package space2time.daemon.flight;

import static space2time.daemon.flight.Senses.VX;
import static space2time.daemon.flight.Senses.VZ;
import static space2time.drivers.link.SupervisorBits.ARMED;
import static space2time.drivers.link.SupervisorBits.CAN_ARM;
import static space2time.drivers.link.SupervisorBits.CRASHED;
import static space2time.drivers.link.SupervisorBits.LOCKED;
import static space2time.drivers.link.SupervisorBits.TUMBLED;

import space2time.daemon.config.Config;

/** Makes the pre-flight {@link Check}s. */
final class Preflight {
  private static final Check[] CHECKS = Check.values();
  private static final double FRESH_S = 0.25;
  private static final double STILL_MPS = 0.15;
  private static final double MAX_YAW_RAD = 0.35;

  /** The two directions of up may differ by 8 degrees. */
  private static final double LEAST_UP_COSINE = 0.99;

  private final Senses senses;
  private final Takeoff takeoff;
  private final double batteryV;
  private final double maxPoseAgeS;
  private final double maxYM;
  private final boolean hasReserve;
  private final double[] worldForce = new double[3];

  Preflight(Config config, Senses senses, Takeoff takeoff, Steering steering) {
    this.senses = senses;
    this.takeoff = takeoff;
    batteryV = config.get(FlightKeys.TAKEOFF_BATTERY);
    maxPoseAgeS = config.get(FlightKeys.MAX_POSE_AGE);
    maxYM = config.get(FlightKeys.PLANE_HALF_WIDTH) / 2;
    hasReserve = steering.leavesReserve(config.get(FlightKeys.HOVER_THRUST));
  }

  /** A bit for each check that fails, leaving out those that another failure blocks. */
  long failed() {
    long failed = 0;
    for (Check check : CHECKS) {
      if (!check.blockedBy(failed) && !passes(check)) {
        failed |= check.bit();
      }
    }
    return failed;
  }

  private boolean passes(Check check) {
    return switch (check) {
      case RADIO -> senses.holds(Condition.RADIO_UP);
      case TELEMETRY -> senses.telemetryAgeS() < FRESH_S;
      case ARMING -> senses.reports(CAN_ARM | ARMED) && !senses.reports(LOCKED | CRASHED | TUMBLED);
      case BATTERY -> senses.batteryV >= batteryV;
      case MOCAP_SERVER -> senses.holds(Condition.MOCAP_SERVER);
      case MOCAP_FRAMES -> senses.holds(Condition.MOCAP_FRAMES);
      case MOCAP_BODY -> senses.holds(Condition.MOCAP_BODY);
      case POSE_TRACKED -> senses.nowS - senses.poseArrivalS < FRESH_S;
      case POSE_AGE -> senses.meanPoseAgeS <= maxPoseAgeS && senses.poseAgeS() < FRESH_S;
      case UP_AXIS -> agreesOnUp();
      case HEADING -> Math.abs(senses.yawRad) <= MAX_YAW_RAD;
      case AT_REST -> isAtRest();
      case ONBOARD_FILTER ->
          senses.holds(Condition.ONBOARD_FILTER_SETTLED) && senses.holds(Condition.DRONE_READY);
      case ON_PLANE -> Math.abs(senses.y()) <= maxYM;
      case CLEAR_COLUMN -> takeoff.isPossible();
      case THRUST_RESERVE -> hasReserve;
      case JOURNAL -> senses.holds(Condition.JOURNAL_READY);
    };
  }

  /** At rest the accelerometer points up, so turned by the mocap's attitude it must lie along z. */
  private boolean agreesOnUp() {
    double[] force = senses.meanForce;
    senses.attitude.toWorld(force[0], force[1], force[2], worldForce);
    double size = Math.sqrt(force[0] * force[0] + force[1] * force[1] + force[2] * force[2]);
    return worldForce[2] > LEAST_UP_COSINE * size;
  }

  private boolean isAtRest() {
    double fastestMps =
        Math.max(
            Math.abs(senses.vy()),
            Math.max(Math.abs(senses.state[VX]), Math.abs(senses.state[VZ])));
    return fastestMps < STILL_MPS && senses.nowS - senses.jumpS > FRESH_S;
  }
}
