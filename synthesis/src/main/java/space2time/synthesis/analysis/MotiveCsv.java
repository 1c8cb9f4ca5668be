package space2time.synthesis.analysis;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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
  private static final Map<String, Double> METRES_PER_UNIT =
      Map.of("meters", 1.0, "centimeters", 0.01, "millimeters", 0.001);

  /** Motive may round times to this, which at speed is worse than the noise of its positions. */
  private static final double ROUNDING_S = 0.001;

  private final CsvReader csv;
  private final boolean zUp;
  private final Map<String, String> settings = new HashMap<>();
  private final List<String> types;
  private final List<String> bodyNames;
  private final List<String> quantities;
  private final String body;
  private final Recording recording = new Recording();

  MotiveCsv(CsvReader csv, @Nullable String wanted, boolean zUp) {
    this.csv = csv;
    this.zUp = zUp;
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
    body = choose(wanted);
  }

  static boolean isHeader(List<String> cells) {
    return cells.size() > 2
        && cells.get(0).equals("frame")
        && cells.get(1).startsWith("time")
        && cells.get(2).equals("x");
  }

  Recording read() {
    int[] position = columns("position", "xyz");
    String order = settings.getOrDefault("rotation type", "xyz");
    boolean euler = column("rotation", 'w') < 0;
    if (euler && !order.matches("xyz|xzy|yxz|yzx|zxy|zyx")) {
      throw csv.reject(
          "the rotation is neither a quaternion nor in a known order; export quaternions");
    }
    int[] rotation = columns("rotation", euler ? "xyz" : "xyzw");
    double metresPerUnit = metresPerUnit();
    double rateHz = frameRateHz();
    while (csv.next()) {
      double writtenS = csv.number(1);
      double byFrameS = csv.number(0) / rateHz;
      double timeS =
          recording.beginRow(
              csv, writtenS, Math.abs(byFrameS - writtenS) < ROUNDING_S ? byFrameS : writtenS);
      double[] q =
          euler
              ? Rotations.fromEuler(order, csv.numbers(rotation, Math.PI / 180))
              : csv.numbers(rotation, 1);
      recording.addPose(timeS, upright(csv.numbers(position, metresPerUnit)), upright(q));
    }
    return recording;
  }

  /** Turns a position, or a quaternion's vector part, from y up to z up. */
  private double[] upright(double[] vector) {
    double[] turned = vector.clone();
    if (!zUp) {
      turned[1] = -vector[2];
      turned[2] = vector[1];
    }
    return turned;
  }

  private String choose(@Nullable String wanted) {
    List<String> bodies =
        IntStream.range(0, types.size())
            .filter(i -> cell(types, i).equalsIgnoreCase(RIGID_BODY))
            .mapToObj(i -> cell(bodyNames, i))
            .distinct()
            .toList();
    if (wanted == null ? bodies.size() == 1 : bodies.contains(wanted)) {
      return wanted == null ? bodies.get(0) : wanted;
    }
    throw csv.reject(
        "choose a rigid body with --body: the export holds "
            + bodies.stream()
                .map(name -> "'" + CsvReader.printable(name) + "'")
                .collect(Collectors.joining(", ")));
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
        .filter(i -> cell(types, i).equalsIgnoreCase(RIGID_BODY) && cell(bodyNames, i).equals(body))
        .filter(i -> cell(quantities, i).equalsIgnoreCase(quantity))
        .filter(i -> csv.header().get(i).equals(String.valueOf(axis)))
        .findFirst()
        .orElse(-1);
  }

  private double metresPerUnit() {
    String unit = settings.get("length units");
    if (unit == null) {
      recording.notes.add("The export names no length unit: metres are assumed.");
      return 1;
    }
    Double scale = METRES_PER_UNIT.get(unit);
    if (scale == null) {
      throw csv.reject(
          "unknown Length Units '" + CsvReader.printable(unit) + "'; export in meters");
    }
    return scale;
  }

  private double frameRateHz() {
    try {
      return Double.parseDouble(settings.getOrDefault("export frame rate", "").replace(',', '.'));
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  private static int rowWith(List<List<String>> rows, String text) {
    return IntStream.range(0, rows.size())
        .filter(i -> rows.get(i).stream().filter(text::equalsIgnoreCase).count() >= 3)
        .findFirst()
        .orElse(-1);
  }

  private static String cell(List<String> row, int column) {
    return column < row.size() ? row.get(column) : "";
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
