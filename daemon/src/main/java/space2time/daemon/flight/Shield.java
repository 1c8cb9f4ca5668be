package space2time.daemon.flight;

import static space2time.daemon.flight.Senses.VX;
import static space2time.daemon.flight.Senses.VZ;
import static space2time.daemon.flight.Senses.X;
import static space2time.daemon.flight.Senses.Z;
import static space2time.filter.Dynamics.PITCH;
import static space2time.filter.Dynamics.THRUST;

import org.jspecify.annotations.Nullable;
import space2time.daemon.config.Config;
import space2time.estimator.DisturbanceBuffer;
import space2time.filter.Method;
import space2time.filter.Problem;
import space2time.filter.SafetyFilter;
import space2time.filter.ValueFunction;
import space2time.synthesis.BufferedFilter;
import space2time.synthesis.study.CanyonScenario;

/** The safety filter in flight: what it is shown, when the wind is sampled, and what it did. */
final class Shield {
  /** The state that the filter and the built-in controller see, with any injected wind. */
  final double[] state = new double[6];

  /** The wind likewise. */
  final double[] wind = new double[2];

  Verdict verdict = Verdict.OFF;
  double value;
  double timeToReturnS;
  long interventions;
  long infeasible;

  private final Senses senses;
  private final Problem problem;
  private final BufferedFilter buffered;
  private final SafetyFilter filter;
  private final @Nullable CanyonScenario injected;
  private final double injectionGainS;
  private final double samplePeriodS;
  private final double tickPeriodS;
  private double nextSampleS;

  Shield(Config config, Method method, ValueFunction values, Senses senses) {
    this.senses = senses;
    problem = config.site().problem();
    buffered = new BufferedFilter(config.site(), method, values);
    filter = buffered.filter();
    injected =
        config.get(FlightKeys.INJECT_WIND)
            ? new CanyonScenario(config.site(), config.get(FlightKeys.INJECTED_WIND_SEED))
            : null;
    injectionGainS = config.get(FlightKeys.INJECTED_WIND_GAIN);
    samplePeriodS = 1 / config.site().windHz();
    tickPeriodS = 1 / config.site().controlHz();
  }

  void reset() {
    buffered.reset();
    nextSampleS = Senses.NEVER;
    interventions = 0;
    infeasible = 0;
  }

  /** Starts a tick on which the filter has not yet been asked. */
  void observe(Phase phase) {
    verdict = Verdict.OFF;
    value = Double.NaN;
    timeToReturnS = Double.NaN;
    System.arraycopy(senses.state, 0, state, 0, state.length);
    double size =
        injected != null && phase == Phase.FLYING ? injected.windSize(state[X], state[Z]) : 0;
    state[VX] += injectionGainS * size;
    state[VZ] -= injectionGainS * size;
    wind[0] = senses.wind[0] + size;
    wind[1] = senses.wind[1] - size;
    boolean inCharge = phase == Phase.FLYING || phase == Phase.APPROACH;
    if (inCharge && senses.nowS + tickPeriodS / 2 >= nextSampleS) {
      nextSampleS = Math.max(nextSampleS, senses.nowS - tickPeriodS) + samplePeriodS;
      buffered.sampleWind(senses.estimator.windTimeS(), wind);
    }
  }

  /**
   * Whether the state is in the safe set, by the margin. Before any wind sample, the worst case's.
   */
  boolean isSafe(double[] nominal) {
    return query(nominal) != Verdict.OUTSIDE && value >= filter.margin();
  }

  /** Sends the nominal command through the filter. Returns false, unsent, if it gave no answer. */
  boolean send(Steering steering) {
    double[] nominal = steering.nominal;
    verdict = query(nominal);
    if (verdict == Verdict.INVALID) {
      return false;
    }
    steering.send(filter.pitch(), filter.thrust());
    boolean changed =
        filter.pitch() != problem.clipControl(PITCH, nominal[PITCH])
            || filter.thrust() != problem.clipControl(THRUST, nominal[THRUST]);
    interventions += changed ? 1 : 0;
    infeasible += verdict == Verdict.INFEASIBLE ? 1 : 0;
    return true;
  }

  DisturbanceBuffer buffer() {
    return buffered.buffer();
  }

  private Verdict query(double[] nominal) {
    Verdict answer =
        switch (filter.apply(senses.nowS, state, senses.state, nominal)) {
          case PASSED -> Verdict.PASSED;
          case FILTERED -> Verdict.FILTERED;
          case INFEASIBLE -> Verdict.INFEASIBLE;
          case OUTSIDE -> Verdict.OUTSIDE;
          case INVALID -> Verdict.INVALID;
        };
    value = filter.value();
    timeToReturnS = filter.timeToReturnS();
    return answer;
  }
}
