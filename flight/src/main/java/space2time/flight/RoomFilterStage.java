package space2time.flight;

import java.util.Arrays;
import space2time.estimator.DisturbanceBuffer;
import space2time.filter.FilterStatus;
import space2time.filter.Method;
import space2time.filter.room.RoomFilter;
import space2time.filter.room.RoomSite;
import space2time.filter.site.Config;

/** The filter of a room, on all three axes. In a column it leaves out the surface below. */
final class RoomFilterStage extends FilterStage {
  private static final int Z = VehicleState.Z;

  /** An inertial position is off by about this much times the square of its age. */
  private static final double DRIFT_MPS2 = 0.02;

  private static final double MOST_DRIFT_M = 0.2;

  /** A drone that is seen less far above its surface stands on it. */
  private static final double STANDING_M = 0.15;

  private static final double STRAY_MPS = 0.5;
  private static final double MOST_STRAY_M = 0.3;

  private final RoomAirspace airspace;
  private final SharedRoom shared;
  private final int drone;
  private final RoomFilter filter;
  private final double[] knownM = new double[3];
  private final double[] velocityMps = new double[3];
  private final DisturbanceBuffer[] buffers = new DisturbanceBuffer[3];
  private final double gravityMps2;
  private final double[] sample = new double[1];
  private final double[] magnitudes = new double[3];
  private final double[] peaks = new double[3];
  private final double[] wanted = new double[3];
  private double doubtM;
  private double heardS;
  private boolean deaf;
  private boolean aboutToLift;

  RoomFilterStage(
      Config config, RoomAirspace airspace, Method method, SharedRoom shared, int drone) {
    super(Envelope.of(config), config.controlHz(), config.windHz());
    this.airspace = airspace;
    RoomSite site = config.room();
    this.shared = shared;
    this.drone = drone;
    filter = shared.filter().filter(drone);
    gravityMps2 = site.problem().gravityMps2();
    Arrays.setAll(
        buffers,
        axis ->
            new DisturbanceBuffer(
                1,
                config.history(),
                site.problem().windMax(axis),
                site.problem().windRateMax(),
                site.tuning(method).rateFloor()));
  }

  @Override
  void forgetWind() {
    filter.reset();
    knownM[0] = Double.NaN;
    heardS = 0;
    for (DisturbanceBuffer buffer : buffers) {
      buffer.reset();
    }
  }

  @Override
  boolean coversColumns() {
    return true;
  }

  @Override
  void sampleWind(double timeS) {
    outcome.boundViolations = 0;
    outcome.rateViolations = 0;
    for (int axis = 0; axis < 3; axis++) {
      DisturbanceBuffer buffer = buffers[axis];
      sample[0] = outcome.windMps2[axis];
      buffer.add(timeS, sample);
      magnitudes[axis] = buffer.magnitudes()[0];
      peaks[axis] = buffer.peaks()[0];
      outcome.windRateMps3[axis] = buffer.rates()[0];
      outcome.boundViolations += buffer.boundViolations();
      outcome.rateViolations += buffer.rateViolations();
    }
    filter.observeWind(timeS, magnitudes, peaks, outcome.windRateMps3);
  }

  @Override
  double[] observe(VehicleState state, Phase phase) {
    aboutToLift = phase == Phase.PREFLIGHT;
    return super.observe(state, phase);
  }

  @Override
  void submit(VehicleState state, Nominal nominal) {
    filter.setFreeSpace(airspace.followMap());
    filter.setSurface(
        nominal.mode == Nominal.Mode.COLUMN ? airspace.surfaceBelowM(state.motion) : Double.NaN);
    filter.setExtraMargin(driftM(state));
    wanted[0] = nominal.command.tiltRad[0];
    wanted[1] = nominal.command.tiltRad[1];
    wanted[Z] = nominal.command.thrust - gravityMps2;
    boolean powered = nominal.mode != Nominal.Mode.OFF;
    heardS = state.holds(Condition.RADIO_UP) || !powered ? state.nowS : heardS;
    remember(state, powered);
    if (isInCharge(nominal)) {
      shared.filter().setControlled(drone, outcome.motion, wanted);
    } else if (Double.isNaN(knownM[0])) {
      shared.filter().setAbsent(drone);
    } else if (powered || aboutToLift || knownM[Z] > airspace.surfaceBelowM(knownM) + STANDING_M) {
      shared.filter().setUncontrolledAloft(drone, knownM, velocityMps, doubtM);
    } else {
      shared.filter().setUncontrolled(drone, knownM, velocityMps, doubtM);
    }
    // A drone without a radio flies on its last command, which others must allow for.
    deaf = state.nowS > heardS;
    if (deaf && !Double.isNaN(knownM[0])) {
      shared
          .filter()
          .setUncontrolledAloft(
              drone,
              knownM,
              velocityMps,
              doubtM + Math.min(MOST_STRAY_M, STRAY_MPS * (state.nowS - heardS)));
    }
    if (!powered) {
      shared.claim(drone, knownM[0], knownM[1]);
    } else if (nominal.source != Source.SUPERVISOR) {
      shared.claim(drone, Double.NaN, Double.NaN);
    }
  }

  /** A drone that lies out of sight stays where it was last known, on whatever is below. */
  private void remember(VehicleState state, boolean powered) {
    if ((state.isSeen() || (powered && Double.isFinite(state.positionAgeS))) && state.isFinite()) {
      System.arraycopy(state.motion, 0, knownM, 0, 3);
      System.arraycopy(state.motion, VehicleState.VELOCITY, velocityMps, 0, 3);
      doubtM = driftM(state);
    } else if (!Double.isNaN(knownM[0])) {
      knownM[Z] = airspace.surfaceBelowM(knownM);
      Arrays.fill(velocityMps, 0);
    }
  }

  private static double driftM(VehicleState state) {
    return state.positionErrorM
        + Math.min(MOST_DRIFT_M, DRIFT_MPS2 * state.positionAgeS * state.positionAgeS);
  }

  @Override
  FilterStatus filter(VehicleState state, Nominal nominal, Command out) {
    FilterStatus status =
        deaf ? filter.apply(state.nowS, outcome.motion, wanted) : shared.status(drone);
    out.tiltRad[0] = filter.control(0);
    out.tiltRad[1] = filter.control(1);
    out.thrust =
        filter.control(Z) == wanted[Z] ? nominal.command.thrust : gravityMps2 + filter.control(Z);
    outcome.value = filter.value();
    outcome.timeToReturnS = filter.timeToReturnS();
    outcome.safe = status != FilterStatus.OUTSIDE && filter.value() >= filter.margin() / 2;
    return status;
  }
}
