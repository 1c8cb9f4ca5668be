package space2time.filter.scenario;

import java.util.List;
import java.util.SplittableRandom;
import space2time.filter.Arena;
import space2time.filter.Arena.Box;
import space2time.filter.Site;
import space2time.filter.config.Key;

/**
 * One flight of the paper's canyon study: its wind field and ten goals, drawn from a seed. Heights
 * are fractions of the arena's, so the same scenario serves any site. Immutable.
 */
public final class CanyonScenario {
  static final Key<double[][]> CANYONS =
      Key.rows(
          "study.canyons_m",
          2,
          -100,
          100,
          "Where the study's wind blows and its goals lie, each [least x, greatest x]. By default, everywhere.");

  /** Where the planar flights start. */
  public static final Key<double[]> START =
      Key.numbers(
          "study.start_m",
          new double[0],
          0,
          -100,
          100,
          "Where the study's flights start: [x, z]. By default, the target's centre.");

  public static final Key<Double> WIND_FACTOR =
      Key.number(
          "study.wind_factor",
          1,
          0,
          10,
          "Scales the wind that blows in simulated flights. Above 1 it breaks its bound.");

  /** The scenario's keys. */
  public static final List<Key<?>> KEYS = List.of(CANYONS, START, WIND_FACTOR);

  /** The number of goals in a flight. */
  public static final int GOALS = 10;

  /** Each goal is active for this many control steps. */
  public static final int STEPS_PER_GOAL = 100;

  /** Goals cycle through these bands: above the canyon, near its floor, near its top. */
  private static final double[][] GOAL_HEIGHTS = {{0.72, 0.88}, {0.04, 0.16}, {0.4, 0.56}};

  private static final double WIND_TOP_HEIGHT = 0.4;
  private static final double LOWEST_PEAK_HEIGHT = 0.04;

  private final double[][] canyons;
  private final double[] start;
  private final double windMax;
  private final double topM;
  private final double[] rampPerM;
  private final double[] goalX = new double[GOALS];
  private final double[] goalZ = new double[GOALS];

  public CanyonScenario(Site site, long seed) {
    Box limits = site.problem().arena().limits();
    double heightM = limits.maxZ() - limits.minZ();
    canyons = readCanyons(site);
    start = start(site);
    windMax = site.problem().windMax();
    topM = limits.minZ() + WIND_TOP_HEIGHT * heightM;
    SplittableRandom random = new SplittableRandom(seed);
    double steepness = between(random, 3, 7);
    rampPerM = new double[canyons.length];
    for (int i = 0; i < canyons.length; i++) {
      double peakHeight = between(random, LOWEST_PEAK_HEIGHT, WIND_TOP_HEIGHT / 3);
      rampPerM[i] = steepness / ((WIND_TOP_HEIGHT - peakHeight) * heightM);
    }
    double[] canyon = canyons[0];
    for (int goal = 0; goal < GOALS; goal++) {
      if (goal % GOAL_HEIGHTS.length == 0) {
        canyon = canyons[(int) between(random, 0, canyons.length)];
      }
      double[] band = GOAL_HEIGHTS[goal % GOAL_HEIGHTS.length];
      goalX[goal] = canyon[0] + (canyon[1] - canyon[0]) * between(random, 0.25, 0.75);
      goalZ[goal] = limits.minZ() + heightM * between(random, band[0], band[1]);
    }
  }

  /** The wind's size at a position. It blows toward +x and -z, with this size in each. */
  public double windSize(double xM, double zM) {
    for (int i = 0; i < canyons.length; i++) {
      if (zM < topM && xM >= canyons[i][0] && xM <= canyons[i][1]) {
        return -windMax * StrictMath.expm1(-rampPerM[i] * (topM - zM));
      }
    }
    return 0;
  }

  /** Each canyon's [least x, greatest x]. */
  public List<double[]> canyons() {
    return List.of(canyons);
  }

  public double startXM() {
    return start[0];
  }

  public double startZM() {
    return start[1];
  }

  public double goalXM(int goal) {
    return goalX[goal];
  }

  public double goalZM(int goal) {
    return goalZ[goal];
  }

  private static double between(SplittableRandom random, double min, double max) {
    return min + (max - min) * random.nextDouble();
  }

  private static double[][] readCanyons(Site site) {
    Box limits = site.problem().arena().limits();
    double[][] canyons = site.settings().get(CANYONS);
    for (double[] canyon : canyons) {
      if (canyon[0] >= canyon[1]) {
        throw site.settings()
            .reject(CANYONS, "has " + Key.toToml(canyon) + "; put the lesser x first");
      }
    }
    return canyons.length > 0 ? canyons : new double[][] {{limits.minX(), limits.maxX()}};
  }

  private static double[] start(Site site) {
    Arena arena = site.problem().arena();
    double[] start = site.settings().get(START);
    if (start.length == 0) {
      return new double[] {arena.target().centerX(), arena.target().centerZ()};
    }
    if (start.length != 2 || arena.clearance(start[0], start[1]) <= 0) {
      throw site.settings().reject(START, "must be [x, z] in open air");
    }
    return start;
  }
}
