package space2time.flight;

/**
 * What goes to the drone: right-handed angles in its own axes, and thrust on the firmware's scale.
 */
final class Setpoint {
  double rollRad;
  double pitchRad;
  double yawRateRadS;
  double motorThrust;

  /** The same thrust as a share of hover thrust. */
  double thrustShare;

  void clear() {
    rollRad = 0;
    pitchRad = 0;
    yawRateRadS = 0;
    motorThrust = 0;
    thrustShare = 0;
  }
}
