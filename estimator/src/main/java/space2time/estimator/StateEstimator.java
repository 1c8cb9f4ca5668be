package space2time.estimator;

/**
 * The drone's state and the wind, from mocap poses, IMU samples and the commands sent.
 *
 * <p>Poses correct a track at their own exposure times, however late they come; {@link #update}
 * carries a copy of it on to the present with the IMU. Units are SI. The world frame has z up, axes
 * are numbered 0 to 2, and all times are seconds on one clock of the caller's.
 *
 * <p>It reads no clock, allocates nothing after construction, and gives the same bits on every JVM.
 * Input that is not finite is dropped. One thread owns an instance.
 */
public final class StateEstimator {
  /** The length of the state that {@link #predictSpatial} writes. */
  public static final int SPATIAL_SIZE = 11;

  /** Poses further apart than this have a dropout between them, over which the wind is held. */
  static final double GAP_S = 0.1;

  /** The oldest pose that can still be used, and the longest delay that is predicted over. */
  private static final double HISTORY_S = 0.5;

  private static final double IMU_TIMEOUT_S = 0.1;
  private static final double STEP_S = 0.025;
  private static final int MOST_STEPS = 64;

  /** Times closer than this count as the same. */
  private static final double INSTANT_S = 1e-5;

  /** No position, reading or command is this large, and sums of their squares stay finite. */
  private static final double ABSURD = 1e6;

  private static final double[] NO_BIAS = new double[2];

  private final EstimatorSettings settings;
  private final double pitchDamping;
  private final Calibration calibration;
  private final SampleRing imuSamples = new SampleRing(6);
  private final SampleRing commands = new SampleRing(3);
  private final Track atLastPose;
  private final Track settled;
  private final Track present;
  private final PoseFilter filter;
  private final JumpGate gate;
  private final ImuMonitor imuMonitor;
  private final TiltCorrector tilt;
  private final WindObserver wind;
  private final DelayPredictor predictor;
  private final PoseInterval interval = new PoseInterval();
  private final Attitude measuredAttitude = new Attitude();
  private final double[] lastPosition = new double[3];
  private final double[] innovation = new double[3];
  private final double[] imu = new double[6];
  private final double[] command = new double[3];
  private final double[] spatial = new double[SPATIAL_SIZE];
  private final double[] specificForce = new double[3];
  private double commandDelayS;
  private double acceptedS;

  /** Makes an estimator that has seen nothing, on the ground. */
  public StateEstimator(EstimatorSettings settings, VehicleModel model, Calibration calibration) {
    this.settings = settings;
    this.calibration = calibration;
    atLastPose = new Track(model.gravity());
    settled = new Track(model.gravity());
    present = new Track(model.gravity());
    filter = new PoseFilter(settings.poseNoiseM());
    gate = new JumpGate(settings);
    imuMonitor = new ImuMonitor(model.gravity());
    pitchDamping = model.d1();
    tilt = new TiltCorrector(model.gravity());
    wind = new WindObserver(settings, model, calibration);
    predictor = new DelayPredictor(model, calibration, commands);
    reset();
  }

  /** Forgets everything: from here on it gives the same bits as a new instance. */
  public void reset() {
    imuSamples.clear();
    commands.clear();
    wind.reset();
    commandDelayS = 0;
    reacquire();
  }

  /** Forgets the motion and believes the next pose, but keeps the wind and the thrust scale. */
  public void reacquire() {
    acceptedS = Double.NEGATIVE_INFINITY;
    atLastPose.reset();
    settled.reset();
    present.reset();
    filter.reset();
    gate.reset();
    tilt.reset();
    imuMonitor.reset();
  }

  /** Says what the drone is doing from now on. */
  public void setRegime(Regime regime) {
    wind.setRegime(regime);
  }

  /**
   * Takes a tracked pose: position, and the body-to-world quaternion. Off the ground, a quaternion
   * that repeats exactly says nothing, and the IMU gives the attitude.
   */
  public PoseVerdict addPose(
      double exposureS, double x, double y, double z, double qx, double qy, double qz, double qw) {
    double norm = qx * qx + qy * qy + qz * qz + qw * qw;
    if (!Double.isFinite(exposureS) || !sane(x, y, z) || !(norm > 0.5 && norm < 2)) {
      return PoseVerdict.INVALID;
    }
    if (exposureS < settled.timeS || exposureS < atLastPose.timeS + INSTANT_S) {
      return PoseVerdict.OUT_OF_ORDER;
    }
    boolean repeated = x == lastPosition[0] && y == lastPosition[1] && z == lastPosition[2];
    lastPosition[0] = x;
    lastPosition[1] = y;
    lastPosition[2] = z;
    measuredAttitude.set(qx, qy, qz, qw);
    boolean attitudeRepeats = tilt.repeats(exposureS, measuredAttitude);
    measuredAttitude.turn(calibration.rollBiasRad(), calibration.pitchBiasRad(), 0);
    if (!hasPose()) {
      System.arraycopy(lastPosition, 0, settled.position, 0, 3);
      settled.attitude.copy(measuredAttitude);
      settled.timeS = exposureS;
      atLastPose.copy(settled);
      acceptedS = exposureS;
      return PoseVerdict.ACCEPTED;
    }
    if (repeated
        && wind.regime() != Regime.GROUND
        && settled.speed() >= settings.frozenSpeedMps()) {
      return PoseVerdict.FROZEN;
    }
    return fuse(exposureS, !attitudeRepeats || wind.regime() == Regime.GROUND);
  }

  /** Takes the specific force (m/s^2, +g on z at rest) and angular rate (rad/s), in body axes. */
  public void addImu(
      double sampleS, double ax, double ay, double az, double gx, double gy, double gz) {
    if (Double.isFinite(sampleS) && sane(ax, ay, az) && sane(gx, gy, gz)) {
      imu[0] = ax - calibration.accelerometerBiasX();
      imu[1] = ay - calibration.accelerometerBiasY();
      imu[2] = az;
      imu[3] = gx;
      imu[4] = gy;
      imu[5] = gz;
      imuSamples.add(sampleS, imu);
      imuMonitor.feel(sampleS, ax, ay, az);
    }
  }

  /** Takes a command as it was sent, in the model's units: at scale 1, g / k_T hovers. */
  public void addCommand(double sentS, double pitchRad, double thrust) {
    addCommand(sentS, pitchRad, 0, thrust);
  }

  /** The same in three dimensions. A positive tilt accelerates toward the world's +x or +y. */
  public void addCommand(double sentS, double tiltXRad, double tiltYRad, double thrust) {
    if (Double.isFinite(sentS) && sane(tiltXRad, tiltYRad, thrust)) {
      command[0] = tiltXRad;
      command[1] = tiltYRad;
      command[DelayPredictor.THRUST_COMMAND] = thrust;
      commands.add(sentS, command);
    }
  }

  /**
   * Brings the estimate to the present. Position, velocity and attitude change only here.
   *
   * @param delayS how long a command takes to reach the drone; at most 0.5 s counts
   */
  public void update(double nowS, double delayS) {
    commandDelayS = delayS > 0 ? Math.min(delayS, HISTORY_S) : 0;
    if (hasPose() && Double.isFinite(nowS)) {
      advance(settled, nowS - HISTORY_S);
      present.copy(settled);
      advance(present, nowS);
    }
  }

  /**
   * Writes [px, vx, theta, omega, pz, vz] for the moment when a command sent at the last update
   * reaches the drone. On the ground, or with no commands, that is the present state.
   */
  public void predict(double[] state) {
    predictFrom(NO_BIAS, spatial);
    state[0] = spatial[0];
    state[1] = spatial[DelayPredictor.VELOCITY];
    state[2] = spatial[DelayPredictor.TILT];
    state[3] = spatial[DelayPredictor.TILT_RATE] + pitchDamping * state[2];
    state[4] = spatial[2];
    state[5] = spatial[DelayPredictor.VELOCITY + 2];
  }

  /**
   * The same in three dimensions: [x, y, z, vx, vy, vz, tilt x, tilt y, their rates, lift]. The
   * tilts are those that the accelerations bear out, however askew the mocap body was defined. Lift
   * is the vertical acceleration that thrust gives, less gravity.
   */
  public void predictSpatial(double[] state) {
    predictFrom(tilt.leanBias, state);
  }

  private void predictFrom(double[] leanBias, double[] state) {
    predictor.project(present, leanBias, state);
    if (present.timeS > Double.NEGATIVE_INFINITY && wind.regime() != Regime.GROUND && commanded()) {
      double sentS = present.timeS - commandDelayS;
      predictor.spinUp(
          wind.motors(), Math.max(atLastPose.timeS - commandDelayS, sentS - GAP_S), sentS);
      predictor.advance(state, sentS, commandDelayS, present.tiltCosine(), wind);
    }
  }

  /** Writes the signed wind [dx, dz], in m/s^2. With no commands, dz is zero. */
  public void wind(double[] disturbance) {
    disturbance[0] = wind.wind(0);
    disturbance[1] = wind.wind(2);
  }

  /** Returns the signed wind along a world axis, in m/s^2. */
  public double windMps2(int axis) {
    return wind.wind(axis);
  }

  /** Returns the time at which {@link #wind} was true: the middle of its window. */
  public double windTimeS() {
    return atLastPose.timeS - wind.windowS() / 2;
  }

  /** Returns the thrust delivered per unit that the model expects; 1 until it has been learnt. */
  public double thrustScale() {
    return wind.thrustScale();
  }

  /** Returns whether any pose has been accepted. */
  public boolean hasPose() {
    return atLastPose.timeS > Double.NEGATIVE_INFINITY;
  }

  /** Returns the exposure time of the last accepted pose, or minus infinity. */
  public double lastPoseTimeS() {
    return acceptedS;
  }

  /** The same for positions alone: in flight, a flipped pose in the right place gives one too. */
  public double lastPositionTimeS() {
    return atLastPose.timeS;
  }

  /** Returns whether the IMU is fresh, agrees with mocap, and so carries the estimate. */
  public boolean usesImu() {
    return present.onImu;
  }

  /** Returns false while mocap repeats one quaternion, as it does for a single marker. */
  public boolean hasMocapAttitude() {
    return !tilt.isMocapConstant();
  }

  /** Returns whether the IMU has lately felt other accelerations than mocap has seen. */
  public boolean imuContradictsMocap() {
    return !imuMonitor.trusted();
  }

  /** Returns the world x (0) or y (1) component of the nose's direction. */
  public double forward(int axis) {
    return present.attitude.forward(axis);
  }

  /** Returns the position along a world axis, in m. */
  public double position(int axis) {
    return present.position[axis];
  }

  /** Returns the velocity along a world axis, in m/s. */
  public double velocity(int axis) {
    return present.velocity[axis];
  }

  /** Returns the right-handed Z-Y-X roll. */
  public double rollRad() {
    return present.attitude.rollRad();
  }

  /** Returns the right-handed Z-Y-X pitch: positive is nose down, and accelerates forward. */
  public double pitchRad() {
    return present.attitude.pitchRad();
  }

  /** Returns the right-handed Z-Y-X yaw. */
  public double yawRad() {
    return present.attitude.yawRad();
  }

  /** Returns the share of the thrust that points up; at least 0.2, so that it can divide. */
  public double tiltCosine() {
    return present.tiltCosine();
  }

  private PoseVerdict fuse(double exposureS, boolean withAttitude) {
    advance(settled, exposureS);
    if (!withAttitude) {
      measuredAttitude.copy(settled.attitude);
    }
    for (int i = 0; i < 3; i++) {
      innovation[i] = lastPosition[i] - settled.position[i];
    }
    double intervalS = exposureS - atLastPose.timeS;
    double halfCosine = Math.abs(settled.attitude.dot(measuredAttitude));
    double unseenS = settled.onImu ? 0 : intervalS;
    boolean admitted = gate.admits(innovation, filter.positionDeviationM(), halfCosine, unseenS);
    if (!admitted) {
      if (gate.isDisplaced() || !settled.onImu || wind.regime() == Regime.GROUND) {
        return PoseVerdict.JUMP;
      }
      measuredAttitude.copy(settled.attitude);
    }
    if (wind.regime() == Regime.GROUND || imuMonitor.ringing(exposureS)) {
      filter.allowForImpact(settled, innovation, intervalS);
    }
    filter.correct(settled, innovation, measuredAttitude, intervalS);
    tilt.learn(settled, withAttitude && admitted, Math.min(intervalS, GAP_S));
    settled.timeS = exposureS;
    observeInterval(atLastPose.timeS, exposureS);
    atLastPose.copy(settled);
    acceptedS = admitted ? exposureS : acceptedS;
    return admitted ? PoseVerdict.ACCEPTED : PoseVerdict.JUMP;
  }

  private void observeInterval(double fromS, double toS) {
    double spanS = Math.min(toS - fromS, GAP_S);
    if (commanded()) {
      commands.mean(toS - spanS - commandDelayS, toS - commandDelayS, command);
      wind.follow(command[DelayPredictor.THRUST_COMMAND], spanS);
    }
    if (toS - fromS > GAP_S) {
      return;
    }
    interval.between(atLastPose, settled);
    if (readImu(fromS, toS)) {
      settled.attitude.toWorld(imu[0], imu[1], imu[2], specificForce);
      imuMonitor.compare(interval.velocityGained, specificForce, spanS);
      for (int axis = 0; axis < 2; axis++) {
        interval.sensedSideways[axis] = specificForce[axis] - specificForce[2] * settled.lean(axis);
      }
    } else {
      interval.onImu = false;
    }
    wind.observe(interval, commanded());
  }

  /** Moves a track on in bounded steps, and with the settled track its covariance. */
  private void advance(Track track, double toS) {
    double fromS = track.timeS;
    int steps = (int) Math.min(MOST_STEPS, Math.ceil((toS - fromS - INSTANT_S / 2) / STEP_S));
    for (int i = 1; i <= steps; i++) {
      double startS = track.timeS;
      double endS = i == steps ? toS : fromS + (toS - fromS) * i / steps;
      // Without poses the IMU is all there is, whatever it has lately been suspected of.
      boolean unseen = startS - atLastPose.timeS > GAP_S;
      if (unseen ? readAnyImu(startS, endS) : imuMonitor.trusted() && readImu(startS, endS)) {
        if (unseen) {
          tilt.steadyBias(track);
        }
        track.advance(endS, imu);
      } else {
        track.coast(endS);
      }
      if (track == settled) {
        filter.advance(endS - startS, track.onImu);
      }
    }
  }

  /** Leaves the mean reading over an interval in {@code imu}, and returns whether it is fresh. */
  private boolean readImu(double fromS, double toS) {
    return readAnyImu(fromS, toS) && !imuMonitor.ringing(toS);
  }

  private boolean readAnyImu(double fromS, double toS) {
    return toS - imuSamples.mean(fromS, toS, imu) <= IMU_TIMEOUT_S;
  }

  private boolean commanded() {
    return commands.newestTimeS() > Double.NEGATIVE_INFINITY;
  }

  private static boolean sane(double a, double b, double c) {
    return Math.abs(a) + Math.abs(b) + Math.abs(c) < ABSURD;
  }
}
