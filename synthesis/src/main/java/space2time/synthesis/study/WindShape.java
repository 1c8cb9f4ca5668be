package space2time.synthesis.study;

import java.util.SplittableRandom;
import space2time.filter.Dynamics;
import space2time.filter.Problem;

/** The winds that a study can fly in. Every component stays within d_max. */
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
  GUSTS;

  /** Draws one flight's wind. */
  Wind draw(Problem problem, CanyonScenario scenario, SplittableRandom random) {
    Dynamics model = problem.dynamics();
    double[] signs = signs(model, random);
    return switch (this) {
      case CANYON -> canyon(model, scenario, new double[] {1, -1, 1, -1});
      case MIRRORED -> canyon(model, scenario, signs);
      case STEADY -> (timeS, state, wind) -> scale(signs, problem.windMax(), wind);
      case WAVES -> waves(problem, random);
      case GUSTS -> new Gusts(problem, random);
    };
  }

  private static Wind canyon(Dynamics model, CanyonScenario scenario, double[] signs) {
    return (timeS, state, wind) -> scale(signs, scenario.windSize(state[model.px()], state[model.pz()]), wind);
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
        double phase = wave[0] + wave[1] * timeS + wave[2] * state[model.px()] + wave[3] * state[model.pz()];
        wind[i] = problem.windMax() * StrictMath.sin(phase);
      }
    };
  }

  private static double[] signs(Dynamics model, SplittableRandom random) {
    return random.doubles(model.windSize()).map(u -> u < 0.5 ? -1 : 1).toArray();
  }

  private static void scale(double[] signs, double size, double[] wind) {
    for (int i = 0; i < wind.length; i++) {
      wind[i] = signs[i] * size;
    }
  }

  /** Gusts and calms of 0.5 to 3 s each. */
  private static final class Gusts implements Wind {
    private final Problem problem;
    private final SplittableRandom random;
    private double[] signs;
    private boolean blowing = true;
    private double changeAtS;

    Gusts(Problem problem, SplittableRandom random) {
      this.problem = problem;
      this.random = random;
      signs = signs(problem.dynamics(), random);
    }

    @Override
    public void blow(double timeS, double[] state, double[] wind) {
      if (timeS >= changeAtS) {
        blowing = !blowing;
        signs = signs(problem.dynamics(), random);
        changeAtS = timeS + random.nextDouble(0.5, 3);
      }
      scale(signs, blowing ? problem.windMax() : 0, wind);
    }
  }
}
