package space2time.flight;

import space2time.estimator.MotorThrust;

/**
 * The motor thrust that hovers. Take-off finds it, and in flight it follows the battery's drain.
 *
 * <p>Drain and a steady downdraft feel alike. So it follows only as fast as real drones fade, and
 * in a wind that is clearly one, it fades as a usual drone does.
 */
final class HoverThrust {
  /** The thrust starts at this share of the configured one, and gains this much a second. */
  private static final double SPOOL = 0.6;

  /** Real drones need about 0.1 to 0.15% more each second. */
  private static final double FASTEST_DRAIN_PER_S = 0.002;

  /** A usual drone's drain nears this share, with this time constant. */
  private static final double USUAL_DRAIN = 1.08;

  private static final double USUAL_DRAIN_S = 65;

  private static final double CLEAR_WIND_MPS2 = 0.3;
  private static final double DRAIN_MEMORY_S = 3;
  private static final double LEAST_DRAIN = 0.98;

  private final double configured;
  private final double gravityMps2;
  private double found;
  private double drain;

  /**
   * Where the spool-up ends, and what an earlier take-off of this flight found; NaN without one.
   */
  private double ceiling;

  private double learnt;

  HoverThrust(double configured, double gravityMps2) {
    this.configured = configured;
    this.gravityMps2 = gravityMps2;
  }

  void reset() {
    found = configured;
    drain = 1;
    ceiling = MotorThrust.MAX;
    learnt = Double.NaN;
  }

  double value(VehicleState state) {
    return unscaled() / state.thrustScale;
  }

  /** The thrust that the estimator's thrust scale refers to. */
  double unscaled() {
    return found * drain;
  }

  void beginSpool() {
    found = SPOOL * configured;
  }

  /** Starts the spool-up at a share of the hover thrust, as far as that is known. */
  void beginSpool(VehicleState state, double share) {
    ceiling = MotorThrust.MAX * state.thrustScale / drain;
    found = Math.min(ceiling, share * (Double.isNaN(learnt) ? configured : learnt));
  }

  /**
   * Ends such a spool-up, by the specific force that it has given. A later take-off of the same
   * flight goes back to the first one's thrust, to which the estimator's scale refers.
   */
  void endSpool(double forceMps2) {
    calibrate(forceMps2);
    learnt = Double.isNaN(learnt) ? found : learnt;
    found = learnt;
  }

  /** Runs the spool-up on or back, and returns whether it has reached the cap. */
  boolean spool(double durationS) {
    found = Math.min(ceiling, found + SPOOL * configured * durationS);
    return found == ceiling;
  }

  /** Holds the spool-up at a motor thrust, and returns whether it had passed that. */
  boolean limit(VehicleState state, double motorThrust) {
    double most = motorThrust * state.thrustScale / drain;
    boolean passed = found > most;
    found = Math.min(found, most);
    return passed;
  }

  /**
   * Falls back to no more than the configured thrust, when what was learnt came from another body.
   */
  void distrust(VehicleState state) {
    limit(state, configured);
  }

  /** Corrects it by the specific force that it has given. */
  void calibrate(double forceMps2) {
    found *= gravityMps2 / Math.max(gravityMps2, forceMps2);
  }

  void followDrain(VehicleState state, double windBoundMps2) {
    double windMps2 = state.windMps2[VehicleState.Z];
    boolean isWind = Math.abs(windMps2) > CLEAR_WIND_MPS2 && windMps2 > -windBoundMps2;
    double perS =
        isWind
            ? Math.max(0, USUAL_DRAIN - drain) / USUAL_DRAIN_S
            : -windMps2 / gravityMps2 / DRAIN_MEMORY_S;
    drain =
        Math.max(LEAST_DRAIN, drain * (1 + state.stepS * Envelope.clip(perS, FASTEST_DRAIN_PER_S)));
  }
}
