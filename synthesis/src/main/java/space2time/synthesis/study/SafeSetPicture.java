package space2time.synthesis.study;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import space2time.filter.Arena.Box;
import space2time.filter.Dynamics;
import space2time.filter.Method;
import space2time.filter.Problem;
import space2time.filter.Site;
import space2time.filter.ValueBatch;
import space2time.filter.ValueFunction;
import space2time.filter.WindOutlook;

/** Where V is positive for a drone at rest: a row for each wind, a column for each rate. */
public final class SafeSetPicture {
  private static final int COLUMNS = 201;
  private static final int ROWS = 81;
  private static final double[] WIND_SHARES = {0, 0.5, 0.9};

  private SafeSetPicture() {}

  /** Draws a method's sets. To show the least rate, {@code values} must cover it. */
  public static String toSvg(Site site, Method method, ValueFunction values) {
    Problem problem = site.problem();
    double[] rates =
        method.followsRate()
            ? new double[] {values.roundUp(0), values.roundUp(problem.windRateMax())}
            : new double[] {0};
    ArenaFigure figure =
        new ArenaFigure(
            problem.arena(),
            2,
            "Safe sets of the " + method.label() + " method in " + site.name(),
            "Filled: V > 0 for a drone at rest. Dashed: the same with the wind at its bound. Axes are x and z in m.");
    WindOutlook outlook = new WindOutlook(method, values);
    List<List<double[]>> atBound = outlines(values, outlook);
    for (double share : WIND_SHARES) {
      for (double rate : rates) {
        double[] wind = filled(problem, share * problem.windMax());
        outlook.observe(0, wind, wind, filled(problem, rate));
        outlook.advanceTo(0);
        String label =
            String.format(
                Locale.ROOT,
                "wind %.2f" + (method.followsRate() ? ", rate %.2f/s: %.2f s to return" : ""),
                wind[0],
                rate,
                outlook.timeToReturnS());
        figure.panel(
            label,
            () -> {
              figure.lines("safe", outlines(values, outlook), true);
              figure.lines("reference", atBound, true);
            });
      }
    }
    return figure.toSvg();
  }

  private static double[] filled(Problem problem, double value) {
    double[] components = new double[problem.dynamics().windSize()];
    Arrays.fill(components, value);
    return components;
  }

  private static List<List<double[]>> outlines(ValueFunction function, WindOutlook outlook) {
    Problem problem = function.problem();
    Dynamics model = problem.dynamics();
    Box limits = problem.arena().limits();
    double stepX = (limits.maxX() - limits.minX()) / (COLUMNS - 1);
    double stepZ = (limits.maxZ() - limits.minZ()) / (ROWS - 1);
    ValueBatch batch = new ValueBatch(function);
    double[][] values = new double[COLUMNS][ROWS];
    for (int i = 0; i < COLUMNS; i++) {
      for (int j = 0; j < ROWS; j++) {
        double[] state = model.restingAt(limits.minX() + i * stepX, limits.minZ() + j * stepZ);
        outlook.enqueue(state, batch);
        values[i][j] = problem.constraint(state);
      }
    }
    double[] answers = batch.drain();
    for (int i = 0; i < COLUMNS; i++) {
      for (int j = 0; j < ROWS; j++) {
        values[i][j] = Math.min(values[i][j], answers[i * ROWS + j]);
      }
    }
    List<List<double[]>> loops = Contours.of(values);
    for (double[] point : loops.stream().flatMap(List::stream).toList()) {
      point[0] = limits.minX() + point[0] * stepX;
      point[1] = limits.minZ() + point[1] * stepZ;
    }
    return loops;
  }
}
