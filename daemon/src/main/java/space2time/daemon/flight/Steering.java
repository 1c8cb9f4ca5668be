package space2time.daemon.flight;

import static space2time.daemon.flight.Senses.VZ;
import static space2time.daemon.flight.Senses.Z;
import static space2time.filter.Dynamics.PITCH;
import static space2time.filter.Dynamics.THRUST;

import space2time.daemon.config.Config;
import space2time.drivers.link.Setpoint;
import space2time.filter.Crazyflie6d;
import space2time.filter.NominalController;
import space2time.filter.Problem;

/**
 * Builds a tick's command: the supervisor's own feedback in the flight plane, the roll and yaw that
 * hold that plane, and thrust on the firmware's scale.
 */
final class Steering {
  /** The firmware's unit of thrust is this share of full scale. */
  static final double FULL_SCALE = 65_535;

  /** The most thrust that the firmware gives. */
  static final double MAX_THRUST = Setpoint.MAX_THRUST * FULL_SCALE;

  /** The firmware turns less than 1000 into zero, which also switches attitude control off. */
  private static final double MIN_THRUST = 1_500;

  private static final double HEIGHT_GAIN_PER_S2 = 8;
  private static final double CLIMB_GAIN_PER_S = 6;
  private static final double SIDE_TRIM_RAD_PER_M_S = 0.08;
  private static final double MAX_SIDE_TRIM_RAD = 0.1;
  private static final double MAX_YAW_RATE_RAD_PER_S = 2;

  /** [pitch, thrust] as asked for, in the model's units. */
  final double[] nominal = new double[2];

  /** [pitch, thrust] as sent. */
  final double[] command = new double[2];

  double rollRad;
  double yawRateRadPerS;
  double motorThrust;

  /** The motor thrust that the estimator's thrust scale refers to. Take-off finds it. */
  double hoverGuess;

  private final Senses senses;
  private final Problem problem;
  private final Crazyflie6d model;
  private final NominalController gains;
  private final PositionHold hold;
  private final double configuredHover;
  private final double reserve;
  private double sideTrimRad;
  private double sentPitchRad;
  private double sentThrust;

  Steering(Config config, Crazyflie6d model, Senses senses) {
    this.senses = senses;
    this.model = model;
    problem = config.site().problem();
    gains = new NominalController(config.site());
    hold = new PositionHold(model);
    configuredHover = config.get(FlightKeys.HOVER_THRUST);
    reserve = config.get(FlightKeys.THRUST_RESERVE);
  }

  void reset() {
    hoverGuess = configuredHover;
    sideTrimRad = 0;
    sentThrust = 0;
    cut();
  }

  /** The motor thrust that hovers, as far as it has been learnt. */
  double hoverThrust() {
    return hoverGuess / senses.estimator.thrustScale();
  }

  boolean leavesReserve(double hoverThrust) {
    return hoverThrust * (1 + reserve) <= MAX_THRUST;
  }

  /** The thrust last sent, as a share of hover thrust. */
  double thrustShare() {
    return command[THRUST] / model.hoverThrust();
  }

  /** Asks for the way to a point, leaning into the estimated wind. */
  void toward(double xM, double zM, double climbMps) {
    ask(xM, 0, zM, climbMps);
  }

  /** Asks for a velocity, likewise. */
  void along(double vxMps, double climbMps) {
    ask(senses.state[Senses.X], vxMps, senses.state[Z], climbMps);
  }

  private void ask(double xM, double vxMps, double zM, double climbMps) {
    double[] state = senses.state;

    double liftMps2 =
        HEIGHT_GAIN_PER_S2 * (zM - state[Z])
            + CLIMB_GAIN_PER_S * (climbMps - state[VZ])
            - senses.wind[1];
    nominal[PITCH] = problem.clipControl(PITCH, hold.pitchRad(state, senses.wind[0], xM, vxMps));
    nominal[THRUST] =
        problem.clipControl(THRUST, model.hoverThrust() + liftMps2 / model.thrustGain());
  }

  /** Asks for level flight at a share of hover thrust, with no feedback. */
  void openLoop(double thrustShare) {
    nominal[PITCH] = 0;
    nominal[THRUST] = thrustShare * model.hoverThrust();
  }

  /** Sends a command, with the roll and yaw rate that hold the flight plane. */
  void send(double pitchRad, double thrust) {
    sideTrimRad =
        within(sideTrimRad - SIDE_TRIM_RAD_PER_M_S * senses.y() * senses.stepS, MAX_SIDE_TRIM_RAD);
    rollRad = -problem.clipControl(PITCH, gains.tiltRad(senses.y(), senses.vy()) + sideTrimRad);
    yawRateRadPerS = within(gains.yawRateRadPerS(senses.yawRad), MAX_YAW_RATE_RAD_PER_S);
    power(pitchRad, thrust, senses.estimator.tiltCosine());
  }

  void sendNominal() {
    send(nominal[PITCH], nominal[THRUST]);
  }

  /** Sends the nominal thrust with no tilt and no turn. */
  void sendLevel() {
    rollRad = 0;
    yawRateRadPerS = 0;
    power(0, nominal[THRUST], 1);
  }

  /** Turns the motors off. */
  void cut() {
    nominal[PITCH] = 0;
    nominal[THRUST] = 0;
    command[PITCH] = 0;
    command[THRUST] = 0;
    rollRad = 0;
    yawRateRadPerS = 0;
    motorThrust = 0;
  }

  boolean isFinite() {
    return Double.isFinite(command[PITCH] + motorThrust + rollRad + yawRateRadPerS);
  }

  /** Notes what went to the radio at this tick. */
  void sent(double pitchRad, double thrust) {
    sentPitchRad = pitchRad;
    sentThrust = senses.holds(Condition.RADIO_UP) ? thrust : 0;
  }

  /** Tells the estimator, once, of a command that reached a flying drone. */
  void report() {
    if (sentThrust > 0) {
      senses.estimator.addCommand(
          senses.nowS, sentPitchRad, sentThrust / hoverGuess * model.hoverThrust());
      sentThrust = 0;
    }
  }

  /** The model's thrust is vertical, so the motors must give more when the drone is tilted. */
  private void power(double pitchRad, double thrust, double tiltCosine) {
    command[PITCH] = pitchRad;
    command[THRUST] = thrust;
    double wanted = hoverThrust() * thrustShare() / Math.max(0.8, tiltCosine);
    motorThrust = Math.rint(Math.max(MIN_THRUST, Math.min(MAX_THRUST, wanted)));
  }

  private static double within(double value, double limit) {
    return Math.max(-limit, Math.min(limit, value));
  }
}
