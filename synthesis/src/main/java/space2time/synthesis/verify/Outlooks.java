package space2time.synthesis.verify;

import java.util.Arrays;
import space2time.filter.Method;
import space2time.filter.Site;
import space2time.filter.ValueFunction;
import space2time.filter.WindOutlook;

/** Makes the outlook that a filter has just after a given wind sample. */
final class Outlooks {
  private Outlooks() {}

  /** Every component has this magnitude and this rate. */
  static WindOutlook after(Method method, ValueFunction values, double magnitude, double rate) {
    double[] magnitudes = new double[values.problem().dynamics().windSize()];
    double[] rates = new double[magnitudes.length];
    Arrays.fill(magnitudes, magnitude);
    Arrays.fill(rates, rate);
    WindOutlook outlook = new WindOutlook(method, values);
    outlook.observe(0, magnitudes, magnitudes, rates);
    outlook.advanceTo(0);
    return outlook;
  }

  /** The wind is steady, so the filter assumes the site's floor on its rate. */
  static WindOutlook steady(Site site, Method method, ValueFunction values, double magnitude) {
    return after(method, values, magnitude, site.tuning(method).rateFloor());
  }
}
