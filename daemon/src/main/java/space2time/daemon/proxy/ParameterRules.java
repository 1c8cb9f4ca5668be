package space2time.daemon.proxy;

import java.util.Map;
import java.util.Set;

/** Which of a script's parameters would defeat the filter. */
final class ParameterRules {
  /** The parameter that restarts the drone's Kalman filter. */
  static final String RESET = "kalman.resetEstimation";

  /** What the daemon has set, or relies on. To ask for the same is no news. */
  private static final Map<String, Double> IN_FORCE =
      Map.of(
          "stabilizer.estimator", 2.0,
          "stabilizer.controller", 1.0,
          "stabilizer.stop", 0.0,
          "flightmode.stabModeRoll", 1.0,
          "flightmode.stabModePitch", 1.0,
          "flightmode.stabModeYaw", 0.0,
          "flightmode.althold", 0.0,
          "flightmode.poshold", 0.0,
          "flightmode.posSet", 0.0,
          "motorPowerSet.enable", 0.0);

  private static final Set<String> MOTORS = Set.of("motorPowerSet", "powerDist", "health");
  private static final Set<String> CONTROL =
      Set.of("stabilizer", "flightmode", "pid_attitude", "pid_rate", "colAv", "flapper");
  private static final Set<String> SYSTEM =
      Set.of(
          "system", "supervisor", "crtpsrv", "syslink", "radiotest", "usec", "pm", "imu_sensors");
  private static final Set<String> ESTIMATOR = Set.of("kalman", "locSrv");
  private static final Set<String> POSITIONING =
      Set.of("lighthouse", "loco", "tdoa2", "tdoa3", "tdoaEngine", "motion", "activeMarker");

  private ParameterRules() {}

  /** Whether a write would change nothing that the daemon has not set itself. */
  static boolean isInForce(String name, double value) {
    return IN_FORCE.getOrDefault(name, Double.NaN) == value || (name.equals(RESET) && value == 0);
  }

  /**
   * Why a write must not reach the drone; empty if it may.
   *
   * @param forwardsPoses whether the daemon feeds the drone's estimator
   */
  static String objection(String name, boolean flying, boolean forwardsPoses) {
    String group = name.substring(0, Math.max(0, name.indexOf('.')));
    if (MOTORS.contains(group)) {
      return "it drives the motors past the filter";
    } else if (CONTROL.contains(group)) {
      return "the filter counts on the drone's controller, estimator and flight mode as they are";
    } else if (SYSTEM.contains(group)) {
      return "it could stop the drone or its link";
    } else if (ESTIMATOR.contains(group) && forwardsPoses && !name.equals(RESET)) {
      return "the daemon sets up the drone's estimator for the poses that it forwards";
    } else if (flying && (ESTIMATOR.contains(group) || POSITIONING.contains(group))) {
      return "it would upset the drone's estimate in flight";
    }
    return "";
  }
}
