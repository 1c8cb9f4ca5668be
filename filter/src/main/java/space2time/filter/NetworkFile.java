package space2time.filter;

import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import space2time.filter.config.BadInputException;
import space2time.filter.config.TextFiles;
import space2time.filter.network.Backend;
import space2time.filter.network.Evaluators;
import space2time.filter.network.Safetensors;
import space2time.filter.network.SineNetwork;

/**
 * A value network with the problem that it solves: the contents of one safetensors file.
 *
 * @param margin the margin that {@code verify} found enough, or 0
 * @param notes how the network was made and checked, for people to read
 */
public record NetworkFile(
    Problem problem,
    Game game,
    Encoding encoding,
    SineNetwork network,
    double margin,
    Map<String, String> notes) {
  private static final String FORMAT = "space2time-network";
  private static final String NOTE = "note.";
  private static final int MAX_BYTES = 256 << 20;

  /** Checks that the parts fit each other. */
  public NetworkFile {
    int parameters = network.inputs() - 1 - problem.dynamics().size();
    int winds = problem.dynamics().windSize();
    if (encoding.center().length != network.inputs()
        || (parameters != 0 && parameters != 1 && parameters != winds)) {
      throw new IllegalArgumentException(
          "the network has %d inputs and %d scales; this model needs time, %d states, and 0, 1 or %d parameters"
              .formatted(
                  network.inputs(), encoding.center().length, problem.dynamics().size(), winds));
    }
    if (!(margin >= 0 && Double.isFinite(margin))) {
      throw new IllegalArgumentException("the margin is " + margin);
    }
    notes = Map.copyOf(notes);
  }

  /** Reads a file of at most 256 MiB. */
  public static NetworkFile read(Path file) {
    return parse(TextFiles.readBytes(file, MAX_BYTES), file.toString());
  }

  /** Decodes a file's bytes; errors call them {@code source}. */
  public static NetworkFile parse(byte[] bytes, String source) {
    try {
      Safetensors file = Safetensors.parse(bytes);
      Map<String, String> metadata = file.metadata();
      Game game = ValueFiles.readGame(metadata, FORMAT);
      Map<String, String> notes = new TreeMap<>();
      metadata.forEach(
          (key, text) -> {
            if (key.startsWith(NOTE)) {
              notes.put(key.substring(NOTE.length()), text);
            }
          });
      return new NetworkFile(
          ValueFiles.readProblem(metadata),
          game,
          EncodingJson.parse(ValueFiles.entry(metadata, "encoding")),
          SineNetwork.fromTensors(file.tensors(), ""),
          Double.parseDouble(ValueFiles.entry(metadata, "margin")),
          notes);
    } catch (BadInputException | IllegalArgumentException e) {
      throw ValueFiles.unusable(source, e);
    }
  }

  /** The file's bytes. Equal contents give equal bytes. */
  public byte[] toBytes() {
    Map<String, String> metadata = ValueFiles.describe(FORMAT, problem, game);
    metadata.put("encoding", EncodingJson.format(encoding));
    metadata.put("margin", Double.toString(margin));
    notes.forEach((key, text) -> metadata.put(NOTE + key, text));
    return new Safetensors(network.toTensors(""), metadata).toBytes();
  }

  /** Writes the file whole, or leaves the old one. */
  public void write(Path file) {
    ValueFiles.replace(file, out -> out.write(toBytes()));
  }

  /** Opens the network for one thread. A GPU that takes over {@code budgetNs} yields to the CPU. */
  public NetworkValue open(Backend backend, long budgetNs) {
    return new NetworkValue(this, Evaluators.open(network, backend, budgetNs));
  }

  /** Opens the network on the CPU, for one thread. */
  public NetworkValue open() {
    return open(Backend.SIMD, Long.MAX_VALUE);
  }
}
