package space2time.estimator;

/** Thrust that follows its command with a first-order lag, and starts at the first command. */
final class MotorLag {
  double lagS;
  private double thrust = Double.NaN;

  MotorLag(double lagS) {
    this.lagS = lagS;
  }

  void reset() {
    thrust = Double.NaN;
  }

  /** The thrust now; NaN before the first command. */
  double thrust() {
    return thrust;
  }

  void copy(MotorLag other) {
    lagS = other.lagS;
    thrust = other.thrust;
  }

  /** Holds a command for a while, and returns the mean thrust over that time. */
  double follow(double command, double durationS) {
    thrust = Double.isNaN(thrust) ? command : thrust;
    // 1 - exp(-x) from the first terms of exp(x): within 2%, and never overshooting.
    double x = durationS / (lagS + 1e-9);
    double change = (command - thrust) * (1 - 1 / (1 + x * (1 + x * (0.5 + x / 6))));
    thrust += change;
    return command - change / x;
  }
}
