package space2time.bench;

import java.util.List;
import java.util.SplittableRandom;
import space2time.cli.Sites;
import space2time.filter.Method;
import space2time.filter.NetworkFile;
import space2time.filter.SafetyValues;
import space2time.filter.network.SineNetwork;
import space2time.filter.room.RoomGenerator;
import space2time.filter.room.RoomNetwork;
import space2time.filter.site.Config;
import space2time.sim.DrawnSites;

/** The sites and networks that benchmarks and peers share. */
final class Workloads {
  /** Every input of the point at which a network is timed. peer.py has the same. */
  static final float INPUT = 0.25f;

  private Workloads() {}

  static Config site(String name, String... overrides) {
    return Sites.load(Config.shipped(name), List.of(overrides));
  }

  static Config canyon6d(String... overrides) {
    return site("canyon-6d", overrides);
  }

  /** The network that the demo flies. */
  static NetworkFile shipped() {
    return canyon6d().readNetwork(Method.ADAPTIVE);
  }

  /** DeepReach's default shape, four hidden layers of 512, with random weights. */
  static SineNetwork large() {
    int[] sizes = {9, 512, 512, 512, 512, 1};
    SplittableRandom random = new SplittableRandom(1);
    float[][] weights = new float[sizes.length - 1][];
    float[][] biases = new float[weights.length][];
    for (int layer = 0; layer < weights.length; layer++) {
      double bound = Math.sqrt(6.0 / sizes[layer]);
      weights[layer] = uniform(random, sizes[layer] * sizes[layer + 1], bound);
      biases[layer] = uniform(random, sizes[layer + 1], 1);
    }
    return new SineNetwork(sizes[0], sizes[1], weights, biases);
  }

  private static float[] uniform(SplittableRandom random, int count, double bound) {
    float[] numbers = new float[count];
    for (int i = 0; i < count; i++) {
      numbers[i] = (float) random.nextDouble(-bound, bound);
    }
    return numbers;
  }

  /** The room's network. */
  static RoomNetwork roomNetwork() {
    return site("room").readRoomNetwork();
  }

  /** A site whose tick is timed: a shipped one, "dronesN" in the swarm's hall, or "obstaclesN". */
  static Config scene(String name) {
    if (name.startsWith("drones")) {
      return DrawnSites.withDrones(
          site("swarm"), Integer.parseInt(name.substring("drones".length())));
    } else if (name.startsWith("obstacles")) {
      int count = Integer.parseInt(name.substring("obstacles".length()));
      return Sites.parse(RoomGenerator.room(1, count).toToml(), name, List.of());
    }
    return site(name);
  }

  /** A site's network on the CPU. */
  static SafetyValues values(Config config) {
    return config.isRoom()
        ? config.readRoomNetwork().open()
        : config.readNetwork(Method.ADAPTIVE).open();
  }
}
