package space2time.filter;

import static space2time.filter.Dynamics.PITCH;
import static space2time.filter.Dynamics.THRUST;

import org.jspecify.annotations.Nullable;
import space2time.filter.Arena.Box;

/**
 * Takes the control nearest to the nominal one for which
 *
 * <pre>
 * -dV/dtau + grad V . (f + g u) - sum bound_i |grad_i V|  &gt;=  -gamma (V - margin)
 * </pre>
 *
 * <p>A method with a {@link BrakingGuard} chooses only among the controls that the guard allows.
 *
 * <p>It reads no clock and allocates nothing, and the same calls give the same bits on any JVM. It
 * belongs to one thread. The getters describe the last call of {@link #apply}.
 */
public final class SafetyFilter {
  /** From outside the domain, the drone is steered to this far inside the limits. */
  private static final double RETURN_INSET_M = 0.4;

  private final Problem problem;
  private final Dynamics model;
  private final Method method;
  private final double gammaPerS;
  private final double margin;
  private final WindOutlook outlook;
  private final NominalController homing;
  private final BoxQp qp;
  private final @Nullable BrakingGuard guard;
  private final ValueSample sample;
  private final double[] inDomain;
  private final double[] guarded;
  private final double[] drift;
  private final double[] wanted = new double[2];
  private final double[] aim = new double[2];
  private final double[] slope = new double[2];
  private final double[] control = new double[2];
  private double value;
  private double extraMargin;

  /** {@code values} must solve this site's problem and this method's game. */
  public SafetyFilter(Site site, Method method, ValueFunction values) {
    ValueFiles.requireMatch(
        values.problem(), values.game(), site.problem(), method.game(), "the value function");
    this.problem = site.problem();
    this.model = problem.dynamics();
    this.method = method;
    Tuning tuning = site.tuning(method);
    gammaPerS = tuning.gammaPerS();
    margin = Math.max(tuning.margin(), values.verifiedMargin());
    outlook = new WindOutlook(method, values);
    homing = new NominalController(site);
    qp = new BoxQp(site.settings().get(SiteKeys.WEIGHTS));
    for (int c = 0; c < 2; c++) {
      qp.min[c] = problem.controlMin(c);
      qp.max[c] = problem.controlMax(c);
    }
    double holdS = Math.max(site.settings().get(SiteKeys.GUARD_HOLD), 1 / site.controlHz());
    guard =
        tuning.guard()
            ? new BrakingGuard(problem, site.settings().get(SiteKeys.GUARD_MARGIN), holdS)
            : null;
    sample = new ValueSample(model);
    inDomain = new double[model.size()];
    guarded = new double[model.size()];
    drift = new double[model.size()];
  }

  /** Holds V this much above the margin from now on, for a state that is known less well. */
  public void setExtraMargin(double extra) {
    extraMargin = extra;
  }

  /** Starts a new flight. Until its first wind sample, the filter assumes the worst case. */
  public void reset() {
    outlook.reset();
  }

  /**
   * Takes a wind sample. Each array has an entry per wind component.
   *
   * @param sampleTimeS when the wind was as given, on the clock of {@link #apply}
   * @param magnitude the latest |d|
   * @param peak the largest |d| of the last H samples
   * @param rate the largest growth of the last H samples, raised to the method's floor
   */
  public void observeWind(double sampleTimeS, double[] magnitude, double[] peak, double[] rate) {
    outlook.observe(sampleTimeS, magnitude, peak, rate);
  }

  /**
   * Filters one nominal [pitch, thrust]. Whatever the input, the control is finite and in bounds.
   */
  public FilterStatus apply(double timeS, double[] state, double[] nominal) {
    return apply(timeS, state, state, nominal);
  }

  /**
   * The same for a {@code state} that an experiment has falsified, as the paper's injected wind
   * does. The guard sees {@code trueState}, so that make-believe cannot wreck a real drone.
   */
  public FilterStatus apply(double timeS, double[] state, double[] trueState, double[] nominal) {
    boolean nominalValid = allFinite(nominal);
    wanted[PITCH] = nominalValid ? problem.clipControl(PITCH, nominal[PITCH]) : 0;
    wanted[THRUST] =
        nominalValid ? problem.clipControl(THRUST, nominal[THRUST]) : model.hoverThrust();
    if (!Double.isFinite(timeS) || !allFinite(state) || !allFinite(trueState)) {
      return hoverBlind();
    }
    outlook.advanceTo(timeS);
    clampToDomain(trueState, guarded);
    boolean inside = clampToDomain(state, inDomain);
    outlook.evaluate(inDomain, sample);
    if (!Double.isFinite(sample.value + sample.perTau) || !allFinite(sample.gradient)) {
      return hoverBlind();
    }
    value = Math.min(sample.value, problem.constraint(state));
    FilterStatus status = chooseControl(state, inside);
    return nominalValid ? status : FilterStatus.INVALID;
  }

  /** The pitch command, in rad. */
  public double pitch() {
    return control[PITCH];
  }

  /** The thrust command, in the model's units. */
  public double thrust() {
    return control[THRUST];
  }

  /** V before any margin, and never above the exact constraint. NaN if the state was invalid. */
  public double value() {
    return value;
  }

  /** The level of V that the filter holds. */
  public double margin() {
    return margin;
  }

  /** The time until the wind may reach its bound. */
  public double timeToReturnS() {
    return outlook.timeToReturnS();
  }

  private FilterStatus chooseControl(double[] state, boolean inside) {
    if (method == Method.NONE) {
      System.arraycopy(wanted, 0, control, 0, 2);
      return FilterStatus.PASSED;
    }
    if (inDomain[model.px()] != state[model.px()] || inDomain[model.pz()] != state[model.pz()]) {
      steerBackInside(state);
      return FilterStatus.OUTSIDE;
    }
    boolean feasible = solveQp();
    if (!inside) {
      return FilterStatus.OUTSIDE;
    }
    if (!feasible) {
      return FilterStatus.INFEASIBLE;
    }
    boolean unchanged = control[PITCH] == wanted[PITCH] && control[THRUST] == wanted[THRUST];
    return unchanged ? FilterStatus.PASSED : FilterStatus.FILTERED;
  }

  private boolean solveQp() {
    model.drift(inDomain, drift);
    double uncontrolled = -sample.perTau;
    for (int i = 0; i < drift.length; i++) {
      uncontrolled += sample.gradient[i] * drift[i];
    }
    for (int i = 0; i < model.windSize(); i++) {
      uncontrolled -= outlook.bound(i) * Math.abs(sample.gradient[model.windState(i)]);
    }
    for (int c = 0; c < 2; c++) {
      slope[c] = sample.gradient[model.controlState(c)] * model.controlGain(c);
    }
    System.arraycopy(wanted, 0, aim, 0, 2);
    if (guard != null) {
      guard.narrow(guarded, aim, qp.min, qp.max);
    }
    return qp.solve(
        aim, slope, -gammaPerS * (value - margin - extraMargin) - uncontrolled, control);
  }

  private void steerBackInside(double[] state) {
    Box limits = problem.arena().limits();
    double x =
        clamp(state[model.px()], limits.minX() + RETURN_INSET_M, limits.maxX() - RETURN_INSET_M);
    double z =
        clamp(state[model.pz()], limits.minZ() + RETURN_INSET_M, limits.maxZ() - RETURN_INSET_M);
    homing.command(inDomain, x, z, control);
  }

  private FilterStatus hoverBlind() {
    control[PITCH] = 0;
    control[THRUST] = model.hoverThrust();
    value = Double.NaN;
    return FilterStatus.INVALID;
  }

  private boolean clampToDomain(double[] state, double[] clamped) {
    boolean inside = true;
    for (int i = 0; i < clamped.length; i++) {
      clamped[i] = clamp(state[i], problem.domainMin(i), problem.domainMax(i));
      inside &= clamped[i] == state[i];
    }
    return inside;
  }

  private static double clamp(double x, double min, double max) {
    return Math.max(min, Math.min(max, x));
  }

  private static boolean allFinite(double[] numbers) {
    for (double number : numbers) {
      if (!Double.isFinite(number)) {
        return false;
      }
    }
    return true;
  }
}
