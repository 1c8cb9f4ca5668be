package space2time.synthesis.analysis;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Reads one rigid body from a Motive export.
 *
 * <pre>
 * Format Version,1.23,...,Rotation Type,Quaternion,Length Units,Meters
 *
 *      ,Type,Rigid Body,Rigid Body,...      the type, with the name below it
 *      ,Name,cf,        cf,        ...
 *      ,    ,Rotation,  Rotation,  ...      the quantity
 * Frame,Time,X,         Y,         ...      the axis
 * </pre>
 */
final class MotiveCsv {
  private static final String RIGID_BODY = "rigid body";

  /** Motive may round times to this, which at speed is worse than the noise of its positions. */
  private static final double ROUNDING_S = 0.001;

  private final CsvReader csv;

  private final Map<String, String> settings = new HashMap<>();
  private final List<String> types;
  private final List<String> bodyNames;
  private final List<String> quantities;
  private final String body;
  private final Take take;

  MotiveCsv(CsvReader csv, ReadOptions options) {
    this.csv = csv;
    take = new Take(csv, options);
    take.usualUp = "y";
    List<List<String>> above = csv.preamble();
    for (List<String> row : above) {
      for (int i = 0; i + 1 < row.size(); i += 2) {
        settings.putIfAbsent(lower(row.get(i)), lower(row.get(i + 1)));
      }
    }
    int typeRow = rowWith(above, RIGID_BODY);
    int quantityRow = rowWith(above, "position");
    if (typeRow < 0 || quantityRow <= typeRow + 1) {
      throw csv.reject(
          "this Motive export holds no rigid body. Make one of the drone's markers, and export it"
              + " with its headers");
    }
    types = above.get(typeRow);
    bodyNames =
        above.stream().skip(typeRow + 1L).filter(row -> row.size() > 2).findFirst().orElse(types);
    quantities = above.get(quantityRow);
    body = choose(options);
  }

  static boolean isHeader(List<String> cells) {
    return cells.size() > 2
        && cells.get(0).equals("frame")
        && cells.get(1).startsWith("time")
        && cells.get(2).equals("x");
  }

  Take read() {
    int[] position = columns("position", "xyz");
    String order = settings.getOrDefault("rotation type", "xyz");
    boolean euler = column("rotation", 'w') < 0;
    if (euler && !order.matches("xyz|xzy|yxz|yzx|zxy|zyx")) {
      throw csv.reject(
          "the rotation is neither a quaternion nor in a known order; export quaternions");
    }
    int[] rotation = columns("rotation", euler ? "xyz" : "xyzw");
    double metresPerUnit = metresPerUnit();
    double rateHz = CsvReader.parse(settings.getOrDefault("export frame rate", ""));
    while (csv.next()) {
      double writtenS = csv.number(1);
      double byFrameS = csv.number(0) / rateHz;
      double exactS = Math.abs(byFrameS - writtenS) < ROUNDING_S ? byFrameS : writtenS;
      double[] q =
          euler
              ? Rotations.fromEuler(order, csv.numbers(rotation, Math.PI / 180))
              : csv.numbers(rotation, 1);
      take.addPose(writtenS, exactS, csv.numbers(position, metresPerUnit), q);
    }
    return take;
  }

  private String choose(ReadOptions options) {
    List<String> bodies =
        IntStream.range(0, types.size())
            .filter(i -> CsvReader.cell(types, i).equalsIgnoreCase(RIGID_BODY))
            .mapToObj(i -> CsvReader.cell(bodyNames, i))
            .distinct()
            .toList();
    return bodies.get(options.chooseBody(bodies, csv));
  }

  private int[] columns(String quantity, String axes) {
    int[] columns = axes.chars().map(axis -> column(quantity, (char) axis)).toArray();
    if (IntStream.of(columns).anyMatch(column -> column < 0)) {
      throw csv.reject("the rigid body's " + quantity + " is incomplete; export the take again");
    }
    return columns;
  }

  private int column(String quantity, char axis) {
    return IntStream.range(0, csv.header().size())
        .filter(
            i ->
                CsvReader.cell(types, i).equalsIgnoreCase(RIGID_BODY)
                    && CsvReader.cell(bodyNames, i).equals(body))
        .filter(i -> CsvReader.cell(quantities, i).equalsIgnoreCase(quantity))
        .filter(i -> csv.header().get(i).equals(String.valueOf(axis)))
        .findFirst()
        .orElse(-1);
  }

  private double metresPerUnit() {
    String unit = settings.get("length units");
    take.lengthHasUnit = unit != null;
    return unit == null
        ? 1
        : Dimension.LENGTH
            .scale(unit)
            .orElseThrow(
                () ->
                    csv.reject(
                        "unknown Length Units '"
                            + CsvReader.printable(unit)
                            + "'; export in meters"));
  }

  private static int rowWith(List<List<String>> rows, String text) {
    return IntStream.range(0, rows.size())
        .filter(i -> rows.get(i).stream().filter(text::equalsIgnoreCase).count() >= 3)
        .findFirst()
        .orElse(-1);
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
