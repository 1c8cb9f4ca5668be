package space2time.flight;

/**
 * Tilts toward +x and +y, thrust in the model's units, and a rate of turn. Instances are reused.
 */
final class Command {
  final double[] tiltRad = new double[2];
  double thrust;
  double yawRateRadS;

  /** No tilt and no turn. */
  void level(double newThrust) {
    tiltRad[0] = 0;
    tiltRad[1] = 0;
    thrust = newThrust;
    yawRateRadS = 0;
  }

  void copyFrom(Command other) {
    tiltRad[0] = other.tiltRad[0];
    tiltRad[1] = other.tiltRad[1];
    thrust = other.thrust;
    yawRateRadS = other.yawRateRadS;
  }

  boolean isFinite() {
    return Double.isFinite(tiltRad[0] + tiltRad[1] + thrust + yawRateRadS);
  }
}
