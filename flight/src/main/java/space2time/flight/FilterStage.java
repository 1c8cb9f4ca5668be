package space2time.flight;

import java.util.Arrays;
import space2time.filter.FilterStatus;

/**
 * The safety filter in flight: when the wind is sampled, when the filter is in charge, and its
 * counts.
 */
abstract class FilterStage {
  private static final double HOVERING_SHARE = 0.9;

  final FilterOutcome outcome = new FilterOutcome();

  private final Envelope envelope;
  private final double samplePeriodS;
  private final double tickPeriodS;
  private double nextSampleS;

  FilterStage(Envelope envelope, double controlHz, double windHz) {
    this.envelope = envelope;
    samplePeriodS = 1 / windHz;
    tickPeriodS = 1 / controlHz;
  }

  /** Forgets the wind. Until its first sample, the filter assumes the worst case. */
  abstract void forgetWind();

  /** Samples the outcome's wind, and writes the rates and the violations there. */
  abstract void sampleWind(double timeS);

  /** Filters a command, and writes the value, the time to return and whether the drone is safe. */
  abstract FilterStatus filter(VehicleState state, Nominal nominal, Command out);

  /** Whether it can leave out the surface below, and so be in charge of take-off and landing. */
  abstract boolean coversColumns();

  void reset() {
    forgetWind();
    nextSampleS = VehicleState.NEVER;
    Arrays.fill(outcome.windRateMps3, Double.NaN);
    outcome.status = null;
    outcome.safe = false;
    outcome.heldUp = false;
    outcome.broken = false;
    outcome.interventions = 0;
    outcome.infeasible = 0;
    outcome.boundViolations = 0;
    outcome.rateViolations = 0;
  }

  /** Starts a tick: returns the motion that filter and pilots are shown. */
  double[] observe(VehicleState state, Phase phase) {
    System.arraycopy(state.motion, 0, outcome.motion, 0, state.motion.length);
    System.arraycopy(state.windMps2, 0, outcome.windMps2, 0, state.windMps2.length);
    return outcome.motion;
  }

  /** Samples the wind when that is due. */
  final void boundWind(VehicleState state, Nominal nominal) {
    if (nominal.mode == Nominal.Mode.FILTERED
        && state.isSeen()
        && state.nowS + tickPeriodS / 2 >= nextSampleS) {
      nextSampleS = Math.max(nextSampleS, state.nowS - tickPeriodS) + samplePeriodS;
      sampleWind(state.windTimeS);
    }
  }

  /** Describes the drone to a filter that it shares with others, before any is answered. */
  void submit(VehicleState state, Nominal nominal) {}

  /** Writes the command to send. Without an answer, only the supervisor's own commands go out. */
  final void apply(VehicleState state, Nominal nominal, Command out) {
    outcome.status = null;
    outcome.value = Double.NaN;
    outcome.timeToReturnS = Double.NaN;
    outcome.safe = false;
    outcome.heldUp = false;
    out.copyFrom(nominal.command);
    boolean column = nominal.mode == Nominal.Mode.COLUMN;
    if (!isInCharge(nominal)) {
      return;
    }
    // Stays set if the filter throws.
    outcome.broken = true;
    FilterStatus status = filter(state, nominal, out);
    outcome.broken = status == FilterStatus.INVALID;
    if (outcome.broken) {
      outcome.status = status;
      out.level(envelope.hoverThrust());
    } else if (column && !coversColumns()) {
      out.copyFrom(nominal.command);
      outcome.value = Double.NaN;
      outcome.timeToReturnS = Double.NaN;
    } else {
      outcome.status = status;
      outcome.heldUp =
          status != FilterStatus.OUTSIDE
              && out.thrust > envelope.clipThrust(nominal.command.thrust)
              && out.thrust > HOVERING_SHARE * envelope.hoverThrust();
      outcome.interventions += isChanged(nominal.command, out) ? 1 : 0;
      outcome.infeasible += status == FilterStatus.INFEASIBLE ? 1 : 0;
    }
  }

  final boolean isInCharge(Nominal nominal) {
    return !outcome.broken
        && (nominal.mode == Nominal.Mode.COLUMN || nominal.mode == Nominal.Mode.FILTERED);
  }

  private boolean isChanged(Command asked, Command sent) {
    return sent.tiltRad[0] != envelope.clipTilt(asked.tiltRad[0])
        || sent.tiltRad[1] != envelope.clipTilt(asked.tiltRad[1])
        || sent.thrust != envelope.clipThrust(asked.thrust);
  }
}
