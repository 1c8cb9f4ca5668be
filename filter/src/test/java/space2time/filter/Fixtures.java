package space2time.filter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleBiFunction;
import space2time.filter.GridValue.Member;
import space2time.filter.config.Settings;
import space2time.filter.network.SineNetwork;

/** A small room, and value functions for it that no solver had to make. */
final class Fixtures {
  static final String POINT_MASS = "dynamics.model=point-mass-4d";
  static final String CRAZYFLIE = "dynamics.model=crazyflie-6d";

  static final String ROOM =
      """
      [arena]
      x_m = [-3.0, 3.0]
      z_m = [0.0, 2.5]
      boxes_m = [[0.5, 1.5, -1.0, 1.0]]
      circles_m = [[-1.5, 1.0, 0.3]]
      target_m = [-1.0, 1.0, 1.6, 2.2]
      """;

  private Fixtures() {}

  static Site room(String... overrides) {
    return new Site(Settings.parse(ROOM, "room.toml", List.of(overrides), SiteKeys.ALL));
  }

  static double[] randomState(Problem problem, SplittableRandom random) {
    double[] state = new double[problem.dynamics().size()];
    Arrays.setAll(state, i -> random.nextDouble(problem.domainMin(i), problem.domainMax(i)));
    return state;
  }

  /** Samples a function of state and tau, the same for each rate, in three slices. */
  static GridValue grid(
      Problem problem,
      Game game,
      int nodesPerState,
      ToDoubleBiFunction<double[], Double> function,
      double... parameters) {
    double[] state = new double[problem.dynamics().size()];
    int[] nodes = new int[state.length];
    Arrays.fill(nodes, nodesPerState);
    GridLayout layout = new GridLayout(problem, nodes);
    List<Member> members = new ArrayList<>();
    for (double parameter : parameters) {
      double durationS = game == Game.NAIVE ? 1 : problem.windMax() / parameter;
      short[][] slices = new short[3][layout.cells()];
      for (int cell = 0; cell < layout.cells(); cell++) {
        layout.stateAt(cell, state);
        for (int k = 0; k < 3; k++) {
          double value = function.applyAsDouble(state, durationS * k / 2);
          slices[k][cell] = (short) Math.round(value / GridLayout.QUANTUM);
        }
      }
      members.add(new Member(parameter, durationS, slices));
    }
    return new GridValue(layout, game, members, 0);
  }

  /** A network of random weights, with one rate input. */
  static NetworkFile network(Problem problem, Encoding.Form form, boolean slackClock) {
    SplittableRandom random = new SplittableRandom(7);
    int inputs = problem.dynamics().size() + 2;
    int width = 16;
    float[][] weights = {
      floats(width * inputs, random), floats(width * width, random), floats(width, random)
    };
    float[][] biases = {floats(width, random), floats(width, random), floats(1, random)};
    Encoding encoding =
        new Encoding(
            form,
            false,
            slackClock,
            random.doubles(inputs, -0.5, 0.5).toArray(),
            random.doubles(inputs, 1, 3).toArray(),
            0.7,
            0.2,
            0.15,
            1.5);
    SineNetwork network = new SineNetwork(inputs, width, weights, biases);
    return new NetworkFile(
        problem, Game.ADAPTIVE, encoding, network, 0.03, Map.of("origin", "random"));
  }

  /** Flips, drops or doubles a few bytes, or cuts the end off. */
  static byte[] mangle(byte[] clean, int reach, SplittableRandom random) {
    byte[] bytes = clean.clone();
    int at = random.nextInt(Math.min(reach, bytes.length - 1));
    switch (random.nextInt(4)) {
      case 0 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
      case 1 -> bytes[at] = (byte) "0-9.e[]{}\",:".charAt(random.nextInt(12));
      case 2 -> System.arraycopy(clean, at + 1, bytes, at, Math.min(9, bytes.length - at - 1));
      default -> bytes = Arrays.copyOf(bytes, random.nextInt(bytes.length));
    }
    return bytes;
  }

  private static float[] floats(int count, SplittableRandom random) {
    float[] floats = new float[count];
    for (int i = 0; i < count; i++) {
      floats[i] = (float) random.nextDouble(-0.6, 0.6);
    }
    return floats;
  }
}
