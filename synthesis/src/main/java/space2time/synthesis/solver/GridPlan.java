package space2time.synthesis.solver;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import space2time.filter.Dynamics;
import space2time.filter.Game;
import space2time.filter.GridLayout;
import space2time.filter.Method;
import space2time.filter.Problem;
import space2time.filter.Site;
import space2time.filter.config.Key;
import space2time.filter.config.Settings;

/**
 * What to solve: a game on a grid, for each of an ensemble's rates or bounds.
 *
 * @param slices how many values of tau a member keeps
 * @param settleS the horizon of an avoid game under a constant bound
 */
public record GridPlan(
    GridLayout layout, Game game, double[] parameters, int slices, double settleS) {
  public static final Key<double[]> NODES =
      Key.numbers(
          "grid.nodes",
          new double[0],
          0,
          3,
          5000,
          "Nodes in each state, in the model's order. By default, about one each 0.1 m.");
  static final Key<Integer> MEMBERS =
      Key.integer(
          "grid.members",
          5,
          2,
          50,
          "The number of wind rates or bounds to solve for, evenly spaced from 0 to the greatest.");
  static final Key<Integer> SLICES =
      Key.integer("grid.slices", 6, 2, 200, "The number of values of τ stored for each member.");
  static final Key<Double> SETTLE =
      Key.number(
          "grid.settle_s",
          3,
          0.1,
          60,
          "The horizon of an avoid game under a constant bound: long enough to stop.");

  /** The solver's keys. */
  public static final List<Key<?>> KEYS = List.of(NODES, MEMBERS, SLICES, SETTLE);

  private static final Logger LOG = LoggerFactory.getLogger(GridPlan.class);
  private static final double DEFAULT_SPACING_M = 0.1;
  private static final double GIB = 1 << 30;

  /** The members that a method can reach at this site: those from its rate floor up. */
  public static GridPlan forFlight(Site site, Method method) {
    return of(site, method.game(), method == Method.NAIVE ? 0 : site.tuning(method).rateFloor());
  }

  /** Every member of a game's ensemble. */
  public static GridPlan whole(Site site, Game game) {
    return of(site, game, 0);
  }

  private static GridPlan of(Site site, Game game, double floor) {
    Settings settings = site.settings();
    Problem problem = site.problem();
    int members = settings.get(MEMBERS);
    double least = game == Game.NAIVE ? 0 : problem.leastRate();
    double greatest = game == Game.NAIVE ? problem.windMax() : problem.windRateMax();
    double[] parameters =
        IntStream.range(0, members)
            .mapToDouble(i -> Math.max(least, greatest * (i / (members - 1.0))))
            .filter(parameter -> parameter >= floor)
            .distinct()
            .toArray();
    int slices = game == Game.NAIVE ? 1 : settings.get(SLICES);
    int[] nodes = nodes(settings, problem);
    double stopS = Authority.require(site);
    if (settings.get(SETTLE) < stopS) {
      LOG.warn(
          "stopping against the wind takes {} s, longer than grid.settle_s, so V will be too"
              + " hopeful at speed; raise it",
          String.format(Locale.ROOT, "%.1f", stopS));
    }
    requireMemory(settings, problem.dynamics(), nodes, parameters.length * slices);
    return new GridPlan(
        new GridLayout(problem, nodes), game, parameters, slices, settings.get(SETTLE));
  }

  /** How far in tau a member is solved: until its bound has fallen to 0. */
  double durationS(double parameter) {
    return game == Game.NAIVE ? settleS : layout.problem().windMax() / parameter;
  }

  /** All that decides a member but its parameter, as text. */
  String identity() {
    return layout.problem().toToml()
        + game
        + Arrays.toString(layout.nodes())
        + slices
        + " "
        + settleS;
  }

  private static int[] nodes(Settings settings, Problem problem) {
    Dynamics model = problem.dynamics();
    double[] given = settings.get(NODES);
    if (given.length == 0) {
      int[] nodes = model.size() == 4 ? new int[] {0, 0, 29, 29} : new int[] {0, 15, 7, 7, 0, 13};
      for (int state : new int[] {model.px(), model.pz()}) {
        nodes[state] =
            1
                + (int)
                    Math.round(
                        (problem.domainMax(state) - problem.domainMin(state)) / DEFAULT_SPACING_M);
      }
      return nodes;
    }
    if (given.length != model.size() || Arrays.stream(given).anyMatch(n -> n % 1 != 0)) {
      throw settings.reject(
          NODES, "must be " + model.size() + " whole numbers, one for each state of this model");
    }
    return Arrays.stream(given).mapToInt(n -> (int) n).toArray();
  }

  private static void requireMemory(Settings settings, Dynamics model, int[] nodes, int slices) {
    double cells = Arrays.stream(nodes).asDoubleStream().reduce(1, (a, b) -> a * b);
    double solverBytes = GridSolver.bytesNeeded(model, nodes);
    double bytes = solverBytes + cells * Short.BYTES * (slices + 1);
    // Large arrays end up in the old generation, two thirds of the heap.
    double room = Runtime.getRuntime().maxMemory() * 2.0 / 3;
    if (bytes > room || solverBytes / (2 * Float.BYTES) > Integer.MAX_VALUE) {
      throw settings.reject(
          NODES,
          String.format(
              Locale.ROOT,
              "= %s makes %.0f million cells, which need %.1f GiB with %d slices; there is room for"
                  + " %.1f GiB, and for 1,500 million cells at most. Use fewer nodes or"
                  + " grid.slices, or a larger heap (JAVA_OPTS=-Xmx...)",
              Arrays.toString(nodes),
              cells / 1e6,
              bytes / GIB,
              slices,
              room / GIB));
    }
  }
}
