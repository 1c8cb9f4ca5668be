package space2time.synthesis;

import space2time.estimator.DisturbanceBuffer;
import space2time.filter.Method;
import space2time.filter.Problem;
import space2time.filter.SafetyFilter;
import space2time.filter.Site;
import space2time.filter.ValueFunction;

/** The paper's whole online algorithm, for simulators that know their wind. One thread. */
public final class BufferedFilter {
  private final SafetyFilter filter;
  private final DisturbanceBuffer buffer;

  public BufferedFilter(Site site, Method method, ValueFunction values) {
    Problem problem = site.problem();
    filter = new SafetyFilter(site, method, values);
    buffer =
        new DisturbanceBuffer(
            problem.dynamics().windSize(),
            site.history(),
            problem.windMax(),
            problem.windRateMax(),
            site.tuning(method).rateFloor());
  }

  public SafetyFilter filter() {
    return filter;
  }

  /** The H-step max buffer, which also counts the samples that broke an assumption. */
  public DisturbanceBuffer buffer() {
    return buffer;
  }

  /** Starts a new flight. */
  public void reset() {
    buffer.reset();
    filter.reset();
  }

  /** Takes a sample of each wind component. */
  public void sampleWind(double timeS, double[] wind) {
    buffer.add(timeS, wind);
    filter.observeWind(timeS, buffer.magnitudes(), buffer.peaks(), buffer.rates());
  }
}
