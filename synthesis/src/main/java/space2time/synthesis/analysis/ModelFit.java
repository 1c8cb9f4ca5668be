package space2time.synthesis.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import space2time.estimator.MotorThrust;
import space2time.filter.Dynamics;
import space2time.filter.Problem;
import space2time.filter.SiteKeys;
import space2time.filter.config.Key;
import space2time.filter.site.Config;
import space2time.filter.site.EstimatorKeys;
import space2time.filter.site.ThrustKeys;
import space2time.synthesis.analysis.StillAirFit.Observation;

/** The settings that a recording shows, each left out unless the flight did enough to show it. */
final class ModelFit {
  private static final double DRAG_DEVIATION = 0.4;
  private static final double TILT_DEVIATION_RAD = 0.05;
  private static final double ACCELEROMETER_DEVIATION = 0.5;
  private static final double LIFT_DEVIATION = 5;
  private static final double LARGE_BIAS_MPS2 = 0.3;
  private static final int LAGS = 20;

  /** The thrust varied too little to show its lag unless the fits' roughness differs by this. */
  private static final double LAG_EVIDENCE = 2;

  private final Proposal proposal;
  private final Recording recording;
  private final Config config;
  private final Estimates estimates;
  private final Motion motion;
  private final List<Double> windowsS;
  private final double gravity;

  ModelFit(Recording recording, Estimates estimates, Config config, Proposal proposal) {
    this.proposal = proposal;
    this.recording = recording;
    this.config = config;
    this.estimates = estimates;
    motion = new Motion(recording, estimates);
    windowsS = motion.windows();
    gravity = config.get(SiteKeys.GRAVITY);
  }

  void fit() {
    if (windowsS.size() < 8) {
      proposal.notes.add("Nothing is fitted: that takes 2.5 s of flight with a known attitude.");
      return;
    }
    fitDragAndTilt();
    if (estimates.imuShare() > 0.5) {
      fitAccelerometer();
    } else if (recording.imu.size() > 0) {
      proposal.notes.add(
          "The IMU mostly disagrees with mocap, and was set aside. Check its axes and units.");
    }
    if (Double.isNaN(proposal.get(SiteKeys.DRAG))) {
      proposal.notes.add("Drag is not fitted: fly to and fro at 0.5 m/s or more.");
    }
    double tiltRad =
        StrictMath.hypot(
            proposal.get(EstimatorKeys.PITCH_BIAS), proposal.get(EstimatorKeys.ROLL_BIAS));
    double biasMps2 =
        StrictMath.hypot(
            proposal.get(EstimatorKeys.ACCELEROMETER_BIAS_X),
            proposal.get(EstimatorKeys.ACCELEROMETER_BIAS_Y));
    if (gravity * tiltRad > LARGE_BIAS_MPS2 || biasMps2 > LARGE_BIAS_MPS2) {
      proposal.note(
          "The biases are large. A steady wind looks the same, so use them and the drag only if the air was still.");
    }
    fitThrust();
    fitPitchLoop();
  }

  /** a - (thrust axis) T = -drag v + g (tilt bias), along the world's x and y. */
  private void fitDragAndTilt() {
    List<Observation> observations = new ArrayList<>();
    for (double t : windowsS) {
      double thrust = (motion.acceleration(t, 2) + gravity) / meanAttitude(t, 2);
      double cos = gravity * meanAttitude(t, Motion.YAW_COSINE);
      double sin = gravity * meanAttitude(t, Motion.YAW_SINE);
      double[] unexplained = new double[2];
      for (int axis = 0; axis < 2; axis++) {
        unexplained[axis] = motion.acceleration(t, axis) - thrust * meanAttitude(t, axis);
      }
      observe(observations, unexplained[0], -meanVelocity(t, 0), cos, sin);
      observe(observations, unexplained[1], -meanVelocity(t, 1), sin, -cos);
    }
    fitWithDrag(
        observations, EstimatorKeys.PITCH_BIAS, EstimatorKeys.ROLL_BIAS, TILT_DEVIATION_RAD);
  }

  /** Thrust has no part in the body's x and y, so the accelerometer there reads drag and bias. */
  private void fitAccelerometer() {
    List<Observation> observations = new ArrayList<>();
    for (double t : windowsS) {
      double cos = meanAttitude(t, Motion.YAW_COSINE);
      double sin = meanAttitude(t, Motion.YAW_SINE);
      double vx = meanVelocity(t, 0);
      double vy = meanVelocity(t, 1);
      observe(observations, Motion.mean(t, s -> motion.imu(s, 0)), -cos * vx - sin * vy, 1, 0);
      observe(observations, Motion.mean(t, s -> motion.imu(s, 1)), sin * vx - cos * vy, 0, 1);
    }
    fitWithDrag(
        observations,
        EstimatorKeys.ACCELEROMETER_BIAS_X,
        EstimatorKeys.ACCELEROMETER_BIAS_Y,
        ACCELEROMETER_DEVIATION);
  }

  private void fitWithDrag(
      List<Observation> observations, Key<Double> first, Key<Double> second, double deviation) {
    StillAirFit fit =
        StillAirFit.of(
            observations,
            new double[] {config.get(SiteKeys.DRAG), config.get(first), config.get(second)},
            new double[] {DRAG_DEVIATION, deviation, deviation});
    proposal.keep(SiteKeys.DRAG, Math.max(0, fit.measured(0)));
    proposal.keep(first, fit.measured(1));
    proposal.keep(second, fit.measured(2));
  }

  /** az + g = lift (lagged command / hover) cos(tilt) - drag vz, for the lag that fits best. */
  private void fitThrust() {
    if (recording.thrustCommand.size() == 0) {
      proposal.notes.add("No thrust commands: the vertical wind is unknown, and written as 0.");
      return;
    }
    List<StillAirFit> fits = new ArrayList<>();
    int best = 0;
    double roughest = 0;
    for (int lag = 0; lag < LAGS; lag++) {
      fits.add(fitThrust(lag * Motion.STEP_S));
      best = fits.get(lag).roughness() < fits.get(best).roughness() ? lag : best;
      roughest = Math.max(roughest, fits.get(lag).roughness());
    }
    StillAirFit fit = fits.get(best);
    if (roughest - fit.roughness() > LAG_EVIDENCE && best < LAGS - 1) {
      proposal.keep(EstimatorKeys.THRUST_LAG, best * Motion.STEP_S);
      if (config.isRoom()) {
        new RoomFit(config, proposal).proposeThrustLag(best * Motion.STEP_S);
      }
    }
    keepHover(config.get(ThrustKeys.HOVER_THRUST) * gravity / fit.measured(0));
    proposal.keep(EstimatorKeys.DRAG_Z, Math.max(0, fit.measured(1)));
  }

  private void keepHover(double hoverThrust) {
    proposal.keep(ThrustKeys.HOVER_THRUST, hoverThrust);
    double hover = proposal.get(ThrustKeys.HOVER_THRUST);
    if (Double.isNaN(hover)) {
      return;
    }
    double climb = MotorThrust.climbMps2(hover, gravity, 0);
    proposal.note(
        "Hover takes %.0f of the %.0f that a setpoint may ask for: %.0f%% in reserve, or %.2f m/s2 of climb.",
        hover, MotorThrust.MAX, 100 * MotorThrust.reserve(hover), climb);
    if (config.isRoom()) {
      new RoomFit(config, proposal).proposeAuthority(hover);
    } else {
      keepThrustGain(climb);
    }
    double asked = config.get(ThrustKeys.THRUST_RESERVE);
    if (asked > 0 && MotorThrust.reserve(hover) < asked) {
      proposal.note(
          "Pre-flight will refuse this drone: flight.thrust_reserve asks for %.0f%%.", 100 * asked);
    }
  }

  /**
   * The daemon scales thrust by what hovers, so kT only says how much lift the model counts on. It
   * stands unless that is more than the drone has. No kT fits a drone that cannot climb.
   */
  private void keepThrustGain(double climbMps2) {
    Problem problem = config.site().problem();
    double mostCommand = problem.controlMax(Dynamics.THRUST);
    double greatest = Math.floor(1000 * (gravity + climbMps2) / mostCommand) / 1000;
    if (greatest * mostCommand > gravity) {
      proposal.keep(SiteKeys.THRUST_GAIN, Math.min(config.get(SiteKeys.THRUST_GAIN), greatest));
    }
    if (greatest < config.get(SiteKeys.THRUST_GAIN)) {
      proposal.note(
          "Pre-flight will refuse this drone on the present network, which counts on more lift. %s",
          climbMps2 > problem.windMax()
              ? "Run `space2time train` after pasting."
              : "It cannot even climb against bounds.wind_max: lighten it, or fit stronger motors.");
    }
  }

  private StillAirFit fitThrust(double lagS) {
    Signal commands = recording.thrustCommand;
    Signal lagged = new Signal(1);
    double thrust = commands.value(0, 0);
    for (int i = 0; i + 1 < commands.size(); i++) {
      double spans = (commands.timeS(i + 1) - commands.timeS(i)) / (lagS + 1e-9);
      double change = (commands.value(i, 0) - thrust) * -StrictMath.expm1(-spans);
      lagged.add(
          commands.timeS(i) + recording.commandDelayS, commands.value(i, 0) - change / spans);
      thrust += change;
    }
    List<Observation> observations = new ArrayList<>();
    for (double t : windowsS) {
      double share =
          Motion.mean(t, s -> lagged.heldAt(s - Motion.STEP_S / 100, 0) * motion.attitude(s, 2));
      observe(
          observations,
          motion.acceleration(t, 2) + gravity,
          share / config.get(ThrustKeys.HOVER_THRUST),
          -meanVelocity(t, 2));
    }
    return StillAirFit.of(
        observations,
        new double[] {gravity, config.get(EstimatorKeys.DRAG_Z)},
        new double[] {LIFT_DEVIATION, DRAG_DEVIATION});
  }

  private void fitPitchLoop() {
    if (recording.pitchCommand.size() == 0) {
      proposal.notes.add("No pitch commands: the attitude loop is not fitted.");
      return;
    }
    PitchLoopFit.fit(recording, motion, windowsS)
        .ifPresentOrElse(
            this::keepLoop,
            () ->
                proposal.notes.add(
                    "The attitude loop is not fitted: the pitch varies too little with its command."));
  }

  private void keepLoop(PitchLoopFit.Loop loop) {
    proposal.note(
        "The pitch loop explains %.0f%% of the pitch's variance.", 100 * loop.explained());
    proposal.keepTogether(Map.of("flight.attitude_loop", new double[] {loop.d0(), loop.d1()}));
    if (config.isRoom()) {
      new RoomFit(config, proposal).proposeAttitude(loop);
    } else {
      proposal.keep(SiteKeys.D0, loop.d0());
      proposal.keep(SiteKeys.D1, loop.d1());
      proposal.keep(SiteKeys.N0, loop.n0());
    }
  }

  private double meanAttitude(double middleS, int channel) {
    return Motion.mean(middleS, t -> motion.attitude(t, channel));
  }

  private double meanVelocity(double middleS, int axis) {
    return Motion.mean(middleS, t -> motion.velocity(t, axis));
  }

  private static void observe(List<Observation> to, double acceleration, double... regressors) {
    if (Double.isFinite(acceleration + Arrays.stream(regressors).sum())) {
      to.add(new Observation(acceleration, regressors));
    }
  }
}
