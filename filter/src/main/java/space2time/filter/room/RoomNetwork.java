package space2time.filter.room;

import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import space2time.filter.ValueFiles;
import space2time.filter.config.TextFiles;
import space2time.filter.network.Backend;
import space2time.filter.network.Evaluators;
import space2time.filter.network.Safetensors;
import space2time.filter.network.SineNetwork;

/**
 * A network that answers every kind of {@link Queries} for one problem: the contents of one
 * safetensors file.
 *
 * <p>Its output y stands for the answer y (y + 0.3), or 0 if y is negative. A stopping distance
 * grows with the square of speed, so y is nearly linear, and its errors are least at a hover.
 *
 * @param margin the margin that {@code verify} found enough, or 0
 * @param notes how the network was made and checked, for people to read
 */
public record RoomNetwork(
    RoomProblem problem, SineNetwork network, double margin, Map<String, String> notes) {
  public static final int INPUTS = 8;

  private static final String FORMAT = "space2time-room-network";
  private static final String NOTE = "note.";
  private static final float KNEE = 0.15f;

  /** Checks that the parts fit each other. */
  public RoomNetwork {
    if (network.inputs() != INPUTS) {
      throw new IllegalArgumentException(
          "the network has " + network.inputs() + " inputs, not " + INPUTS);
    }
    if (!(margin >= 0 && Double.isFinite(margin))) {
      throw new IllegalArgumentException("the margin is " + margin);
    }
    notes = Map.copyOf(notes);
  }

  /**
   * Writes a query's {@link #INPUTS}. The two for the wind are both 0 if either slack or tau is.
   */
  public static void encode(Queries queries, int query, float[] inputs, int at) {
    int direction = queries.kind(query) % AxisGame.DIRECTIONS;
    float patience = (queries.coordinate(query, 4) + 1) / 2;
    float relief = (queries.coordinate(query, 3) + 1) / 2 * patience;
    inputs[at] = queries.coordinate(query, 0);
    inputs[at + 1] = 0.5f * queries.coordinate(query, 1);
    inputs[at + 2] = 0.25f * queries.coordinate(query, 2);
    inputs[at + 3] = relief;
    inputs[at + 4] = relief * (1 - patience);
    inputs[at + 5] = Queries.asksSpeed(queries.kind(query)) ? 1 : 0;
    inputs[at + 6] = direction == AxisGame.UP ? 1 : 0;
    inputs[at + 7] = direction == AxisGame.DOWN ? 1 : 0;
  }

  /** The answer that an output stands for. */
  public static float toAnswer(float output) {
    return output <= 0 ? 0 : output * (output + 2 * KNEE);
  }

  /** The output that stands for an answer. */
  public static double toOutput(double answer) {
    return Math.sqrt(answer + (double) KNEE * KNEE) - KNEE;
  }

  /** Reads a file of at most 256 MiB. */
  public static RoomNetwork read(Path file) {
    return parse(TextFiles.readBytes(file, RoomFiles.MAX_BYTES), file.toString());
  }

  static RoomNetwork parse(byte[] bytes, String source) {
    return RoomFiles.decode(
        bytes,
        source,
        FORMAT,
        file -> {
          Map<String, String> notes = new TreeMap<>();
          file.metadata()
              .forEach(
                  (key, text) -> {
                    if (key.startsWith(NOTE)) {
                      notes.put(key.substring(NOTE.length()), text);
                    }
                  });
          return new RoomNetwork(
              RoomFiles.problem(file),
              SineNetwork.fromTensors(file.tensors(), ""),
              Double.parseDouble(ValueFiles.entry(file.metadata(), "margin")),
              notes);
        });
  }

  /** The file's bytes. Equal contents give equal bytes. */
  public byte[] toBytes() {
    Map<String, String> metadata = RoomFiles.describe(FORMAT, problem);
    metadata.put("margin", Double.toString(margin));
    notes.forEach((key, text) -> metadata.put(NOTE + key, text));
    return new Safetensors(network.toTensors(""), metadata).toBytes();
  }

  /** Writes the file whole, or leaves the old one. */
  public void write(Path file) {
    ValueFiles.replace(file, out -> out.write(toBytes()));
  }

  /** Opens the network for one thread. A GPU that takes over {@code budgetNs} yields to the CPU. */
  public RoomValues open(Backend backend, long budgetNs) {
    return open(backend, budgetNs, 1);
  }

  /** The same for this many drones, whose number sets the size of a tick's batch. */
  public RoomValues open(Backend backend, long budgetNs, int drones) {
    return new RoomNetworkValues(
        this, Evaluators.open(network, backend, budgetNs, drones * RoomFilter.MAX_QUERIES));
  }

  /** Opens the network on the CPU, for one thread. */
  public RoomValues open() {
    return open(Backend.SIMD, Long.MAX_VALUE);
  }
}
