package space2time.estimator;

/** Argument checks for constructors. Each returns the value that it checked. */
final class Require {
  private Require() {}

  static double finite(String name, double value) {
    return check(true, name, "finite", value);
  }

  static double nonNegative(String name, double value) {
    return check(value >= 0, name, "finite and at least 0", value);
  }

  static double positive(String name, double value) {
    return check(value > 0, name, "finite and above 0", value);
  }

  private static double check(boolean inRange, String name, String range, double value) {
    if (!inRange || !Double.isFinite(value)) {
      throw new IllegalArgumentException(name + " must be " + range + ", not " + value);
    }
    return value;
  }
}
