import java.nio.file.Path;
import space2time.estimator.DisturbanceBuffer;
import space2time.filter.Dynamics;
import space2time.filter.FilterStatus;
import space2time.filter.Method;
import space2time.filter.NetworkFile;
import space2time.filter.Problem;
import space2time.filter.SafetyFilter;
import space2time.filter.Site;
import space2time.filter.site.Config;

/** The filter as a library: a pilot dives at a building in a rising wind, and does not hit it. */
public final class FilterExample {
  private FilterExample() {}

  /** The argument is a planar site, such as config/lab.toml. */
  public static void main(String[] args) {
    Config config = Config.load(Path.of(args[0]));
    Site site = config.site();
    Problem problem = site.problem();
    Dynamics model = problem.dynamics();
    Method method = Method.ADAPTIVE;
    NetworkFile network = config.readNetwork(method);
    SafetyFilter filter = new SafetyFilter(site, method, network.open());
    DisturbanceBuffer buffer =
        new DisturbanceBuffer(
            model.windSize(),
            site.history(),
            problem.windMax(),
            problem.windRateMax(),
            site.tuning(method).rateFloor());

    double[] state = new double[model.size()];
    state[model.px()] = -0.4;
    state[model.pz()] = 1.5;
    double[] nominal = {0.2, 0.9 * model.hoverThrust()};
    double[] wind = new double[model.windSize()];
    double stepS = 1 / site.controlHz();
    double closestM = Double.POSITIVE_INFINITY;
    int interventions = 0;
    for (int tick = 0; tick < 500; tick++) {
      double timeS = tick * stepS;
      wind[0] = Math.min(0.1 * timeS, problem.windMax());
      if (tick % Math.round(site.controlHz() / site.windHz()) == 0) {
        buffer.add(timeS, wind);
        filter.observeWind(timeS, buffer.magnitudes(), buffer.peaks(), buffer.rates());
      }
      if (filter.apply(timeS, state, nominal) != FilterStatus.PASSED) {
        interventions++;
      }
      advance(model, state, new double[] {filter.pitch(), filter.thrust()}, wind, stepS);
      closestM =
          Math.min(closestM, problem.arena().clearance(state[model.px()], state[model.pz()]));
    }
    System.out.printf("%d interventions, closest approach %.2f m%n", interventions, closestM);
  }

  /** Stands for your simulator or your drone. */
  private static void advance(
      Dynamics model, double[] state, double[] control, double[] wind, double stepS) {
    double[] rate = new double[state.length];
    model.drift(state, rate);
    for (int i = 0; i < control.length; i++) {
      rate[model.controlState(i)] += model.controlGain(i) * control[i];
    }
    for (int i = 0; i < wind.length; i++) {
      rate[model.windState(i)] += wind[i];
    }
    for (int i = 0; i < state.length; i++) {
      state[i] += stepS * rate[i];
    }
  }
}
