package space2time.filter.scenario;

import java.util.SplittableRandom;
import space2time.filter.Dynamics;
import space2time.filter.Problem;
import space2time.filter.Site;

/**
 * The winds that a study can fly in. Every component stays within d_max, times study.wind_factor.
 */
public enum WindShape {
  /** The paper's: toward +x and -z, growing with depth in a canyon. */
  CANYON,
  /** The canyon's shape, with a random sign for each component. */
  MIRRORED,
  /** d_max everywhere, with random signs. */
  STEADY,
  /** Waves that travel through the arena. */
  WAVES,
  /** Calm, then d_max at once in a random direction, then calm: far beyond the bound on growth. */
  GUSTS,
  /** d_max at all times, with signs that flip every 0.1 to 2 s. */
  SQUALLS,
  /** Calm whenever it is sampled; in between, d_max toward where the drone is closest to harm. */
  AMBUSH;

  /** An ambush looks this far along the drone's velocity. */
  private static final double LOOK_AHEAD_S = 0.5;

  /** Draws one flight's wind. */
  public Wind draw(Site site, CanyonScenario scenario, SplittableRandom random) {
    Wind bounded = drawBounded(site, scenario, random);
    double factor = site.settings().get(CanyonScenario.WIND_FACTOR);
    return (timeS, state, wind) -> {
      bounded.blow(timeS, state, wind);
      scale(wind, factor, wind);
    };
  }

  /** The control steps between two samples of the wind. */
  public static int stepsPerWindSample(Site site) {
    return (int) Math.round(site.controlHz() / site.windHz());
  }

  private Wind drawBounded(Site site, CanyonScenario scenario, SplittableRandom random) {
    Problem problem = site.problem();
    Dynamics model = problem.dynamics();
    double[] signs = signs(model, random);
    return switch (this) {
      case CANYON -> canyon(model, scenario, new double[] {1, -1, 1, -1});
      case MIRRORED -> canyon(model, scenario, signs);
      case STEADY -> (timeS, state, wind) -> scale(signs, problem.windMax(), wind);
      case WAVES -> waves(problem, random);
      case GUSTS -> new Gusts(problem, random, true, 0.5, 3);
      case SQUALLS -> new Gusts(problem, random, false, 0.1, 2);
      case AMBUSH -> ambush(site);
    };
  }

  private static Wind canyon(Dynamics model, CanyonScenario scenario, double[] signs) {
    return (timeS, state, wind) ->
        scale(signs, scenario.windSize(state[model.px()], state[model.pz()]), wind);
  }

  private static Wind waves(Problem problem, SplittableRandom random) {
    Dynamics model = problem.dynamics();
    double[][] waves = new double[2][];
    for (int axis = 0; axis < 2; axis++) {
      waves[axis] = random.doubles(4, -3, 3).toArray();
    }
    return (timeS, state, wind) -> {
      for (int i = 0; i < wind.length; i++) {
        double[] wave = waves[i % 2];
        double phase =
            wave[0] + wave[1] * timeS + wave[2] * state[model.px()] + wave[3] * state[model.pz()];
        wind[i] = problem.windMax() * StrictMath.sin(phase);
      }
    };
  }

  private static Wind ambush(Site site) {
    Problem problem = site.problem();
    Dynamics model = problem.dynamics();
    double sampleS = stepsPerWindSample(site) / site.controlHz();
    return (timeS, state, wind) -> {
      boolean sampled = Math.abs(timeS - sampleS * Math.rint(timeS / sampleS)) < 1e-9;
      double x = state[model.px()];
      double z = state[model.pz()];
      for (int i = 0; i < wind.length; i++) {
        boolean alongX = i % 2 == 0;
        double driftM = LOOK_AHEAD_S * state[alongX ? model.vx() : model.vz()];
        double ahead = freePathM(problem, x, z, alongX, 1) - driftM;
        double behind = freePathM(problem, x, z, alongX, -1) + driftM;
        wind[i] = sampled ? 0 : Math.copySign(problem.windMax(), behind - ahead);
      }
    };
  }

  /** Roughly how far it is to the first surface along an axis. */
  private static double freePathM(Problem problem, double x, double z, boolean alongX, int sign) {
    double pathM = 0;
    for (int i = 0; i < 4; i++) {
      pathM +=
          problem.arena().clearance(alongX ? x + sign * pathM : x, alongX ? z : z + sign * pathM);
    }
    return pathM;
  }

  private static double[] signs(Dynamics model, SplittableRandom random) {
    return random.doubles(model.windSize()).map(u -> u < 0.5 ? -1 : 1).toArray();
  }

  private static void scale(double[] shape, double size, double[] wind) {
    for (int i = 0; i < wind.length; i++) {
      wind[i] = shape[i] * size;
    }
  }

  /** Spells of d_max in random directions, with or without calms between them. */
  private static final class Gusts implements Wind {
    private final Problem problem;
    private final SplittableRandom random;
    private final boolean calms;
    private final double shortestS;
    private final double longestS;
    private double[] signs;
    private boolean blowing = true;
    private double changeAtS;

    Gusts(
        Problem problem,
        SplittableRandom random,
        boolean calms,
        double shortestS,
        double longestS) {
      this.calms = calms;
      this.shortestS = shortestS;
      this.longestS = longestS;
      this.problem = problem;
      this.random = random;
      signs = signs(problem.dynamics(), random);
    }

    @Override
    public void blow(double timeS, double[] state, double[] wind) {
      if (timeS >= changeAtS) {
        blowing = !(calms && blowing);
        signs = signs(problem.dynamics(), random);
        changeAtS = timeS + random.nextDouble(shortestS, longestS);
      }
      scale(signs, blowing ? problem.windMax() : 0, wind);
    }
  }
}
