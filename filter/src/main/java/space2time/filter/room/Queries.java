package space2time.filter.room;

/**
 * A batch of questions to a room's values, and their answers. One thread; it allocates nothing.
 *
 * <p>A question asks how much farther the drone goes toward a face under best play, or how much
 * more speed it gains. Each is stored as its {@link #kind} and {@link #COORDINATES} numbers from -1
 * to 1: speed, actuator, actuator rate, slack, and the time to return as tau / (tau + 1.5 s).
 */
public final class Queries {
  /** A distance for each direction of {@link AxisGame}, then a gain in speed for each. */
  public static final int KINDS = 2 * AxisGame.DIRECTIONS;

  public static final int COORDINATES = 5;

  private static final double TAU_SCALE_S = 1.5;

  /** Speeds away from the face are covered to this share of those toward it. */
  private static final double RETREAT_SHARE = 0.6;

  private final int[] kinds;
  private final float[] coordinates;
  private final float[] answers;
  private final double[] gains;
  private final double[] offsets;
  private int size;

  public Queries(int capacity) {
    kinds = new int[capacity];
    coordinates = new float[capacity * COORDINATES];
    answers = new float[capacity];
    gains = new double[capacity];
    offsets = new double[capacity];
  }

  /** Whether a kind asks for a gain in speed and not a distance. */
  public static boolean asksSpeed(int kind) {
    return kind >= AxisGame.DIRECTIONS;
  }

  /** Whether a kind's answer depends on a coordinate. Where it does not, the coordinate is 0. */
  public static boolean uses(int kind, int coordinate) {
    return coordinate == 0
        ? !asksSpeed(kind)
        : coordinate != 2 || kind % AxisGame.DIRECTIONS == AxisGame.SIDEWAYS;
  }

  /** Writes the state that coordinates stand for. */
  public static void decode(AxisGame game, double[] coordinates, AxisState out) {
    double patience = (coordinates[4] + 1) / 2;
    out.travelM = 0;
    out.speedMps =
        game.speedMaxMps() * ((coordinates[0] + 1) / 2 * (1 + RETREAT_SHARE) - RETREAT_SHARE);
    out.actuator = coordinates[1] * game.actuatorMax();
    out.actuatorRate = coordinates[2] * game.rateMax();
    out.slack = (coordinates[3] + 1) / 2 * game.windMax();
    out.tauS = TAU_SCALE_S * patience / (1 - patience);
  }

  public void clear() {
    size = 0;
  }

  public int size() {
    return size;
  }

  /**
   * Adds a question and returns its index. Its {@link #result} is the greatest travel from here on,
   * or with {@code speed} the greatest speed. A state beyond those covered is asked about at the
   * edge, and what lies beyond is added on.
   */
  public int add(AxisGame game, boolean speed, AxisState state) {
    double actuator = within(state.actuator, game.actuatorMax());
    double rate = within(state.actuatorRate, game.rateMax());
    double speedMps = state.speedMps;
    if (state.actuator > actuator || state.actuatorRate > rate) {
      speedMps +=
          game.speedFromExcess(
              Math.max(0, state.actuator - actuator), Math.max(0, state.actuatorRate - rate));
    }
    double share = speedMps / game.speedMaxMps();
    int at = size * COORDINATES;
    coordinates[at] =
        speed ? 0 : (float) within((share + RETREAT_SHARE) * (2 / (1 + RETREAT_SHARE)) - 1, 1);
    coordinates[at + 1] = (float) (actuator / game.actuatorMax());
    coordinates[at + 2] = rate == 0 ? 0 : (float) (rate / game.rateMax());
    coordinates[at + 3] = (float) (2 * state.slack / game.windMax() - 1);
    coordinates[at + 4] = (float) (1 - 2 * TAU_SCALE_S / (state.tauS + TAU_SCALE_S));
    kinds[size] = game.direction() + (speed ? AxisGame.DIRECTIONS : 0);
    gains[size] = speed || share < 1 ? 1 : share * share;
    offsets[size] = speed ? speedMps : state.travelM;
    return size++;
  }

  public int kind(int query) {
    return kinds[query];
  }

  public float coordinate(int query, int coordinate) {
    return coordinates[query * COORDINATES + coordinate];
  }

  /** The bare answer, in m or m/s. */
  public float answer(int query) {
    return answers[query];
  }

  public void setAnswer(int query, float answer) {
    answers[query] = answer;
  }

  /** See {@link #add}. */
  public double result(int query) {
    return offsets[query] + gains[query] * answers[query];
  }

  private static double within(double x, double bound) {
    return x > bound ? bound : x < -bound ? -bound : x;
  }
}
