package space2time.filter.room;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import space2time.filter.config.BadInputException;
import space2time.filter.config.TextFiles;
import space2time.filter.network.Safetensors;

/**
 * A room's values as a table for each kind of {@link Queries}, read by multilinear interpolation.
 */
public final class RoomGrid implements RoomValues {
  static final String FORMAT = "space2time-room-grid";
  private static final int DIMENSIONS = Queries.COORDINATES;

  private final RoomProblem problem;
  private final Safetensors.Tensor[] tables;
  private final int[] offsets = new int[1 << DIMENSIONS];
  private final float[] weights = new float[1 << DIMENSIONS];

  /** Each table's nodes lie evenly from -1 to 1 in each coordinate. The tables are not copied. */
  public RoomGrid(RoomProblem problem, List<Safetensors.Tensor> tables) {
    this.problem = problem;
    this.tables = tables.toArray(Safetensors.Tensor[]::new);
  }

  /** Reads a file of at most 256 MiB. */
  public static RoomGrid read(Path file) {
    return parse(TextFiles.readBytes(file, RoomFiles.MAX_BYTES), file.toString());
  }

  static RoomGrid parse(byte[] bytes, String source) {
    return RoomFiles.decode(
        bytes,
        source,
        FORMAT,
        file ->
            new RoomGrid(
                RoomFiles.problem(file),
                IntStream.range(0, Queries.KINDS)
                    .mapToObj(kind -> table(file, name(kind)))
                    .toList()));
  }

  private static Safetensors.Tensor table(Safetensors file, String name) {
    Safetensors.Tensor table = file.tensors().get(name);
    if (table == null || table.shape().length != DIMENSIONS || table.data().length == 0) {
      throw new BadInputException("it has no table " + name + " of " + DIMENSIONS + " dimensions");
    }
    return table;
  }

  private static String name(int kind) {
    return (Queries.asksSpeed(kind) ? "speed." : "distance.")
        + List.of("sideways", "up", "down").get(kind % AxisGame.DIRECTIONS);
  }

  /** The number of nodes in all tables. */
  public int nodes() {
    return Arrays.stream(tables).mapToInt(table -> table.data().length).sum();
  }

  @Override
  public RoomProblem problem() {
    return problem;
  }

  @Override
  public void answer(Queries queries) {
    for (int query = 0; query < queries.size(); query++) {
      queries.setAnswer(query, interpolate(queries, query));
    }
  }

  private float interpolate(Queries queries, int query) {
    Safetensors.Tensor table = tables[queries.kind(query)];
    int corners = 1;
    int stride = 1;
    offsets[0] = 0;
    weights[0] = 1;
    for (int d = DIMENSIONS - 1; d >= 0; d--) {
      int nodes = table.shape()[d];
      if (nodes > 1) {
        float position = (queries.coordinate(query, d) + 1) / 2 * (nodes - 1);
        int below = Math.max(0, Math.min(nodes - 2, (int) position));
        for (int corner = 0; corner < corners; corner++) {
          offsets[corner] += below * stride;
          offsets[corner + corners] = offsets[corner] + stride;
          weights[corner + corners] = weights[corner] * (position - below);
          weights[corner] -= weights[corner + corners];
        }
        corners *= 2;
        stride *= nodes;
      }
    }
    float sum = 0;
    for (int corner = 0; corner < corners; corner++) {
      sum += weights[corner] * table.data()[offsets[corner]];
    }
    return sum;
  }

  @Override
  public byte[] toBytes() {
    Map<String, Safetensors.Tensor> named = new TreeMap<>();
    for (int kind = 0; kind < tables.length; kind++) {
      named.put(name(kind), tables[kind]);
    }
    return new Safetensors(named, RoomFiles.describe(FORMAT, problem)).toBytes();
  }

  @Override
  public RoomGrid fork() {
    return new RoomGrid(problem, List.of(tables));
  }
}
