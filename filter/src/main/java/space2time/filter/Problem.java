package space2time.filter;

import static space2time.filter.SiteKeys.BOXES;
import static space2time.filter.SiteKeys.CIRCLES;
import static space2time.filter.SiteKeys.TARGET;
import static space2time.filter.SiteKeys.THRUST;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import space2time.filter.Arena.Box;
import space2time.filter.Arena.Circle;
import space2time.filter.config.Key;
import space2time.filter.config.Settings;

/** All that a value function depends on: dynamics, arena and bounds. Immutable. */
public final class Problem {
  /** A value function's domain reaches this far past the limits of position (m) and speed (m/s). */
  private static final double DOMAIN_PADDING = 0.25;

  private final Dynamics dynamics;
  private final Arena arena;
  private final double[] controlMin;
  private final double[] controlMax;
  private final double windMax;
  private final double windRateMax;
  private final double horizonS;
  private final double[] domainMin;
  private final double[] domainMax;
  private final String toml;

  Problem(Settings settings) {
    dynamics = readDynamics(settings);
    arena = readArena(settings);
    double[] thrust = settings.get(THRUST);
    if (thrust[0] >= dynamics.hoverThrust() || thrust[1] <= dynamics.hoverThrust()) {
      throw settings.reject(
          THRUST,
          String.format(
              Locale.ROOT,
              "must lie either side of hover thrust, %.2f; widen it",
              dynamics.hoverThrust()));
    }
    double pitchRad = settings.get(SiteKeys.PITCH_MAX);
    controlMin = new double[] {-pitchRad, thrust[0]};
    controlMax = new double[] {pitchRad, thrust[1]};
    windMax = settings.get(SiteKeys.WIND_MAX);
    windRateMax = settings.get(SiteKeys.WIND_RATE_MAX);
    horizonS = settings.get(SiteKeys.HORIZON);
    if (windRateMax < leastRate()) {
      throw settings.reject(
          SiteKeys.WIND_RATE_MAX, "is below wind_max / horizon_s; raise it or the horizon");
    }
    domainMin = new double[dynamics.size()];
    domainMax = new double[dynamics.size()];
    layOutDomain(pitchRad);
    toml = settings.toToml(SiteKeys.PROBLEM);
  }

  /** Reads what {@link #toToml} wrote; errors call it {@code source}. */
  public static Problem parse(String toml, String source) {
    return new Problem(Settings.parse(toml, source, List.of(), SiteKeys.PROBLEM));
  }

  public Dynamics dynamics() {
    return dynamics;
  }

  public Arena arena() {
    return arena;
  }

  public double controlMin(int control) {
    return controlMin[control];
  }

  public double controlMax(int control) {
    return controlMax[control];
  }

  /** Clips one command to its bounds. */
  public double clipControl(int control, double command) {
    return Math.max(controlMin[control], Math.min(controlMax[control], command));
  }

  /** d_max. */
  public double windMax() {
    return windMax;
  }

  /** The largest rate at which a wind component is assumed to grow, per second. */
  public double windRateMax() {
    return windRateMax;
  }

  /** t_max. */
  public double horizonS() {
    return horizonS;
  }

  /** The paper's floor on the rate, d_max / t_max. */
  public double leastRate() {
    return windMax / horizonS;
  }

  /** The wind bound with {@code tauS} to go: max(0, d_max - tau rate). */
  public double windBound(double rate, double tauS) {
    return Math.max(0, windMax - tauS * rate);
  }

  /** The lower edge of a value function's domain in one state. */
  public double domainMin(int state) {
    return domainMin[state];
  }

  /** The upper edge of a value function's domain in one state. */
  public double domainMax(int state) {
    return domainMax[state];
  }

  /** The paper's g(x): the least clearance of position and speed. At or below 0 is a crash. */
  public double constraint(double[] state) {
    return Math.min(
        arena.clearance(state[dynamics.px()], state[dynamics.pz()]),
        arena.speedClearance(state[dynamics.vx()], state[dynamics.vz()]));
  }

  /** The paper's l(x): positive inside the target set. */
  public double target(double[] state) {
    return Math.min(
        -arena.target().distance(state[dynamics.px()], state[dynamics.pz()]),
        arena.targetSpeedClearance(state[dynamics.vx()], state[dynamics.vz()]));
  }

  /** The problem as TOML, a key a line. Two problems are the same if these are. */
  public String toToml() {
    return toml;
  }

  private void layOutDomain(double pitchRad) {
    Box limits = arena.limits();
    span(dynamics.px(), limits.minX() - DOMAIN_PADDING, limits.maxX() + DOMAIN_PADDING);
    span(dynamics.pz(), limits.minZ() - DOMAIN_PADDING, limits.maxZ() + DOMAIN_PADDING);
    double speed = arena.speedLimitMps() + DOMAIN_PADDING;
    span(dynamics.vx(), -speed, speed);
    span(dynamics.vz(), -speed, speed);
    if (dynamics instanceof Crazyflie6d model) {
      // Bang-bang commands at resonance swing a second-order loop coth(pi zeta / 2 sqrt(1 -
      // zeta^2))
      // times its steady pitch. Omega is d1 theta plus the pitch rate.
      double naturalRadPerS = Math.sqrt(model.d0());
      double zeta = Math.min(0.99, model.d1() / (2 * naturalRadPerS));
      double swing = 1 / StrictMath.tanh(Math.PI * zeta / (2 * Math.sqrt(1 - zeta * zeta)));
      double theta = Math.min(1, 1.15 * swing * pitchRad * model.n0() / model.d0());
      double omega = theta * (model.d1() + naturalRadPerS / 3);
      span(Crazyflie6d.THETA, -theta, theta);
      span(Crazyflie6d.OMEGA, -omega, omega);
    }
  }

  private void span(int state, double min, double max) {
    domainMin[state] = min;
    domainMax[state] = max;
  }

  private static Dynamics readDynamics(Settings settings) {
    double gravity = settings.get(SiteKeys.GRAVITY);
    return switch (settings.get(SiteKeys.MODEL)) {
      case POINT_MASS_4D -> new PointMass4d(gravity);
      case CRAZYFLIE_6D ->
          new Crazyflie6d(
              gravity,
              settings.get(SiteKeys.DRAG),
              settings.get(SiteKeys.D0),
              settings.get(SiteKeys.D1),
              settings.get(SiteKeys.N0),
              settings.get(SiteKeys.THRUST_GAIN));
    };
  }

  private static Arena readArena(Settings settings) {
    double[] x = rising(settings, SiteKeys.X_LIMITS, settings.get(SiteKeys.X_LIMITS));
    double[] z = rising(settings, SiteKeys.Z_LIMITS, settings.get(SiteKeys.Z_LIMITS));
    List<Box> boxes = new ArrayList<>();
    for (double[] row : settings.get(BOXES)) {
      boxes.add(box(rising(settings, BOXES, row)));
    }
    List<Circle> circles = new ArrayList<>();
    for (double[] row : settings.get(CIRCLES)) {
      if (row[2] <= 0) {
        throw settings.reject(
            CIRCLES, "has " + Key.toToml(row) + "; the radius comes last and must be above 0");
      }
      circles.add(new Circle(row[0], row[1], row[2]));
    }
    Box target = box(rising(settings, TARGET, settings.get(TARGET)));
    Arena arena =
        new Arena(
            new Box(x[0], x[1], z[0], z[1]),
            settings.get(SiteKeys.SPEED_LIMIT),
            boxes,
            circles,
            target,
            settings.get(SiteKeys.TARGET_SPEED));
    if (arena.clearance(target.centerX(), target.centerZ()) <= 0) {
      throw settings.reject(
          TARGET, "has its centre in an obstacle or outside the limits; move it into open air");
    }
    return arena;
  }

  private static Box box(double[] row) {
    return new Box(row[0], row[1], row[2], row[3]);
  }

  private static double[] rising(Settings settings, Key<?> key, double[] pairs) {
    for (int i = 0; i < pairs.length; i += 2) {
      if (pairs[i] >= pairs[i + 1]) {
        throw settings.reject(
            key,
            "has "
                + Key.toToml(pairs)
                + ", where "
                + pairs[i]
                + " is not below "
                + pairs[i + 1]
                + ". "
                + key.doc());
      }
    }
    return pairs;
  }
}
