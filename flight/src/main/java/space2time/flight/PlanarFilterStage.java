package space2time.flight;

import org.jspecify.annotations.Nullable;
import space2time.estimator.DisturbanceBuffer;
import space2time.filter.Dynamics;
import space2time.filter.FilterStatus;
import space2time.filter.Method;
import space2time.filter.Problem;
import space2time.filter.SafetyFilter;
import space2time.filter.Site;
import space2time.filter.ValueFunction;
import space2time.filter.scenario.CanyonScenario;
import space2time.filter.site.Config;

/** The paper's filter, on x and z. It can add the paper's injected wind to what it is shown. */
final class PlanarFilterStage extends FilterStage {
  private static final int X = VehicleState.X;
  private static final int Z = VehicleState.Z;

  /**
   * In calm air V keeps room for the wind to rise. Wind at its bound uses that room up, just when
   * the on-board tilt is least sure. So the margin grows with the wind, by up to this.
   */
  private static final double WIND_MARGIN_M = 0.07;

  private static final double WIND_MEMORY_S = 5;
  private static final double OVERSWING = 1.15;

  /** Places in the planar state. */
  private static final int VX = 1;

  private static final int PITCH = 2;
  private static final int OMEGA = 3;

  private final Problem problem;
  private final double speedPerOmegaM;
  private final double windMaxMps2;
  private final DisturbanceBuffer buffer;
  private final SafetyFilter filter;
  private final @Nullable CanyonScenario injected;
  private final double injectionGainS;
  private final double pitchDampingPerS;
  private final double[] shown = new double[6];
  private final double[] estimated = new double[6];
  private final double[] pair = new double[2];
  private double recentWindShare;

  PlanarFilterStage(Config config, Envelope envelope, Method method, ValueFunction values) {
    super(envelope, config.site().controlHz(), config.site().windHz());
    Site site = config.site();
    filter = new SafetyFilter(site, method, values);
    buffer =
        new DisturbanceBuffer(
            2,
            site.history(),
            envelope.windMps2(),
            site.problem().windRateMax(),
            site.tuning(method).rateFloor());
    injected =
        config.get(FlightKeys.INJECT_WIND)
            ? new CanyonScenario(config.site(), config.get(FlightKeys.INJECTED_WIND_SEED))
            : null;
    injectionGainS = config.get(FlightKeys.INJECTED_WIND_GAIN);
    problem = site.problem();
    speedPerOmegaM = envelope.model().gravity() / envelope.model().d0();
    windMaxMps2 = envelope.windMps2();
    pitchDampingPerS = envelope.model().d1();
  }

  @Override
  void forgetWind() {
    recentWindShare = 0;
    buffer.reset();
    filter.reset();
  }

  @Override
  boolean coversColumns() {
    return false;
  }

  @Override
  double[] observe(VehicleState state, Phase phase) {
    double[] motion = super.observe(state, phase);
    double size =
        injected != null && phase == Phase.FLYING ? injected.windSize(motion[X], motion[Z]) : 0;
    motion[VehicleState.VELOCITY + X] += injectionGainS * size;
    motion[VehicleState.VELOCITY + Z] -= injectionGainS * size;
    outcome.windMps2[X] += size;
    outcome.windMps2[Z] -= size;
    return motion;
  }

  @Override
  void sampleWind(double timeS) {
    pair[0] = outcome.windMps2[X];
    pair[1] = outcome.windMps2[Z];
    buffer.add(timeS, pair);
    filter.observeWind(timeS, buffer.magnitudes(), buffer.peaks(), buffer.rates());
    outcome.windRateMps3[X] = buffer.rates()[0];
    outcome.windRateMps3[Z] = buffer.rates()[1];
    outcome.boundViolations = buffer.boundViolations();
    outcome.rateViolations = buffer.rateViolations();
  }

  /**
   * The values cover the model's widest swing, and a real loop may swing a little wider. An excess
   * of ω is shown as the speed that it will give. One of pitch alone gives none in the end.
   */
  private void admitOverswing(double[] planar) {
    double mostPitchRad = problem.domainMax(PITCH);
    double mostOmega = problem.domainMax(OMEGA);
    if (Math.abs(planar[PITCH]) <= OVERSWING * mostPitchRad
        && Math.abs(planar[OMEGA]) <= OVERSWING * mostOmega) {
      double omega = Envelope.clip(planar[OMEGA], mostOmega);
      planar[VX] += speedPerOmegaM * (planar[OMEGA] - omega);
      planar[OMEGA] = omega;
      planar[PITCH] = Envelope.clip(planar[PITCH], mostPitchRad);
    }
  }

  @Override
  FilterStatus filter(VehicleState state, Nominal nominal, Command out) {
    PlanarAirspace.flatten(outcome.motion, pitchDampingPerS, shown);
    admitOverswing(shown);
    PlanarAirspace.flatten(state.motion, pitchDampingPerS, estimated);
    pair[Dynamics.PITCH] = nominal.command.tiltRad[X];
    pair[Dynamics.THRUST] = nominal.command.thrust;
    double windShare = Math.min(1, Math.abs(state.windMps2[X]) / windMaxMps2);
    recentWindShare = Math.max(windShare, recentWindShare - state.stepS / WIND_MEMORY_S);
    filter.setExtraMargin(state.positionErrorM + WIND_MARGIN_M * recentWindShare);
    FilterStatus status = filter.apply(state.nowS, shown, estimated, pair);
    out.tiltRad[X] = filter.pitch();
    out.thrust = filter.thrust();
    outcome.value = filter.value();
    outcome.timeToReturnS = filter.timeToReturnS();
    outcome.safe = status != FilterStatus.OUTSIDE && filter.value() >= filter.margin();
    return status;
  }
}
