package space2time.estimator;

/**
 * The vertical acceleration that the commands do not explain, and the motors' lag, which it learns.
 *
 * <p>A lag that is wrong by 30 ms turns a full step of thrust into a gust as large as d_max. To
 * first order, with s the rate of the expected lift, passed through the lag once more:
 *
 * <pre>
 * residual - (lag used) s = wind - (true lag) s
 * </pre>
 *
 * <p>Wind is slow beside a step of thrust. So the true lag is the slope between the quick parts of
 * the two sides, and each new value of it corrects the whole window.
 */
final class ThrustResidual {
  /** The quick part of a signal is its mean over the first span less that over the second. */
  private static final double QUICK_S = 0.08;

  private static final double SLOW_S = 0.24;

  /**
   * In m/s^3. Slower changes may be the controller's answer to wind or noise, and teach nothing.
   */
  private static final double LEAST_JERK = 8;

  /** The weight of the configured lag, in m^2/s^5: about that of a step of 2 m/s^2. */
  private static final double PRIOR = 10;

  /** The most weight that the past keeps: about ten full steps. */
  private static final double MEMORY = 3000;

  private static final double LEAST_LAG_S = 0.01;
  private static final double LONGEST_LAG_S = 0.25;

  final MotorLag motors;

  private final double configuredLagS;
  private final MotorLag again;
  private final WindowMean unlagged = new WindowMean();
  private final WindowMean jerk = new WindowMean();
  private double thrust;
  private double thrustRate;
  private double weight;
  private double steadyS;

  ThrustResidual(double lagS) {
    configuredLagS = Math.max(LEAST_LAG_S, lagS);
    motors = new MotorLag(configuredLagS);
    again = new MotorLag(configuredLagS);
  }

  void reset() {
    motors.reset();
    again.reset();
    setLag(configuredLagS);
    weight = PRIOR;
    calm();
  }

  /** Makes the past residual zero, and keeps the lag. */
  void calm() {
    unlagged.reset();
    jerk.reset();
    steadyS = 0;
  }

  /** Holds a command over the interval between two poses. */
  void follow(double command, double durationS) {
    thrust = motors.follow(command, durationS);
    thrustRate = (thrust - again.follow(thrust, durationS)) / again.lagS;
  }

  /** Returns the mean thrust over that interval. */
  double thrust() {
    return thrust;
  }

  /**
   * Takes the lift that the interval showed, in m/s^2, and the lift that a unit of thrust gives.
   */
  void add(double lift, double liftPerThrust, double durationS) {
    double s = liftPerThrust * thrustRate;
    unlagged.add(lift - liftPerThrust * thrust - motors.lagS * s, durationS);
    jerk.add(s, durationS);
    steadyS += durationS;
    double quickJerk = quickPart(jerk);
    if (steadyS > SLOW_S && Math.abs(quickJerk) > LEAST_JERK) {
      double gained = quickJerk * quickJerk * durationS;
      weight = Math.min(MEMORY, weight) + gained;
      double seenS = -quickPart(unlagged) / quickJerk;
      double lagS = motors.lagS + (seenS - motors.lagS) * gained / weight;
      setLag(Math.max(LEAST_LAG_S, Math.min(LONGEST_LAG_S, lagS)));
    }
  }

  /** Returns the mean residual over the last {@code windowS}, for the lag as it is now known. */
  double mean(double windowS) {
    return unlagged.mean(windowS) + motors.lagS * jerk.mean(windowS);
  }

  private void setLag(double lagS) {
    motors.lagS = lagS;
    again.lagS = lagS;
  }

  private static double quickPart(WindowMean signal) {
    return signal.mean(QUICK_S) - signal.mean(SLOW_S);
  }
}
