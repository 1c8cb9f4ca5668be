package space2time.flight;

import java.util.Arrays;
import space2time.estimator.DisturbanceBuffer;
import space2time.filter.FilterStatus;
import space2time.filter.Method;
import space2time.filter.room.RoomFilter;
import space2time.filter.room.RoomSite;
import space2time.filter.room.RoomValues;
import space2time.filter.site.Config;

/** The filter of a room, on all three axes. In a column it leaves out the surface below. */
final class RoomFilterStage extends FilterStage {
  private static final int Z = VehicleState.Z;

  /** An inertial position is off by about this much times the square of its age. */
  private static final double DRIFT_MPS2 = 0.02;

  private static final double MOST_DRIFT_M = 0.2;

  private final RoomAirspace airspace;
  private final RoomFilter filter;
  private final DisturbanceBuffer[] buffers = new DisturbanceBuffer[3];
  private final double gravityMps2;
  private final double[] sample = new double[1];
  private final double[] magnitudes = new double[3];
  private final double[] peaks = new double[3];
  private final double[] wanted = new double[3];

  RoomFilterStage(Config config, RoomAirspace airspace, Method method, RoomValues values) {
    super(Envelope.of(config), config.controlHz(), config.windHz());
    this.airspace = airspace;
    RoomSite site = config.room();
    filter = new RoomFilter(site, method, values);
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
  FilterStatus filter(VehicleState state, Nominal nominal, Command out) {
    filter.setFreeSpace(airspace.freeSpace());
    filter.setSurface(
        nominal.mode == Nominal.Mode.COLUMN ? airspace.surfaceBelowM(state.motion) : Double.NaN);
    filter.setExtraMargin(
        Math.min(MOST_DRIFT_M, DRIFT_MPS2 * state.positionAgeS * state.positionAgeS));
    wanted[0] = nominal.command.tiltRad[0];
    wanted[1] = nominal.command.tiltRad[1];
    wanted[Z] = nominal.command.thrust - gravityMps2;
    FilterStatus status = filter.apply(state.nowS, outcome.motion, wanted);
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
