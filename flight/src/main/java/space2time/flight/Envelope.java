package space2time.flight;

import space2time.estimator.VehicleModel;
import space2time.filter.Crazyflie6d;
import space2time.filter.Dynamics;
import space2time.filter.Problem;
import space2time.filter.SiteKeys;
import space2time.filter.room.RoomProblem;
import space2time.filter.site.Config;

/**
 * What a site's filter assumes of the drone and of the wind. Thrust is in the model's units, which
 * in a room are m/s²: gravity plus lift.
 *
 * @param planar whether the drone is held in the plane y = 0, with its nose along +x
 */
public record Envelope(
    boolean planar,
    VehicleModel model,
    double maxTiltRad,
    double minThrust,
    double maxThrust,
    double windMps2,
    double verticalWindMps2) {
  /** Reads a site's envelope, and refuses a model that is not a drone's. */
  public static Envelope of(Config config) {
    if (config.isRoom()) {
      RoomProblem room = config.room().problem();
      double g = room.gravityMps2();
      return new Envelope(
          false,
          Estimators.model(config),
          room.controlMax(0),
          g + room.controlMin(2),
          g + room.controlMax(2),
          room.windMax(0),
          room.windMax(2));
    }
    Problem problem = config.site().problem();
    if (!(problem.dynamics() instanceof Crazyflie6d)) {
      throw config
          .settings()
          .reject(
              SiteKeys.MODEL,
              "must be \"crazyflie-6d\" to fly a drone; other models serve `study` and `filter`");
    }
    return new Envelope(
        true,
        Estimators.model(config),
        problem.controlMax(Dynamics.PITCH),
        problem.controlMin(Dynamics.THRUST),
        problem.controlMax(Dynamics.THRUST),
        problem.windMax(),
        problem.windMax());
  }

  public double hoverThrust() {
    return model.gravity() / model.thrustGain();
  }

  /**
   * The upward acceleration that a level drone must be capable of. In a room, thrust must also
   * suffice to brake on both horizontal axes during a full climb.
   */
  double climbMps2() {
    double upMps2 = model.thrustGain() * maxThrust;
    double sidewaysMps2 = planar ? 0 : brakingMps2();
    return Math.sqrt(upMps2 * upMps2 + 2 * sidewaysMps2 * sidewaysMps2) - model.gravity();
  }

  /** The braking that a room's filter counts on along each axis: full tilt at the least thrust. */
  double brakingMps2() {
    return model.thrustGain() * minThrust * StrictMath.tan(maxTiltRad);
  }

  /** The thrust, within its bounds, for an upward acceleration. */
  double thrustFor(double liftMps2) {
    return clipThrust(hoverThrust() + liftMps2 / model.thrustGain());
  }

  public double clipThrust(double thrust) {
    return Math.max(minThrust, Math.min(maxThrust, thrust));
  }

  public double clipTilt(double tiltRad) {
    return clip(tiltRad, maxTiltRad);
  }

  static double clip(double value, double limit) {
    return Math.max(-limit, Math.min(limit, value));
  }

  /** The same direction, from -π to π. */
  static double wrap(double angleRad) {
    return angleRad - 2 * Math.PI * Math.rint(angleRad / (2 * Math.PI));
  }
}
