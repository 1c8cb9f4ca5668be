package space2time.synthesis.analysis;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Reads one rigid body from a 6DOF export of Qualisys Track Manager.
 *
 * <pre>
 * FREQUENCY   100
 * BODY_NAMES  cf  wand
 * [Frame Time]  X Y Z  three angles  Residual  Rot[0..8]  [blank]  X Y Z ...
 * </pre>
 *
 * <p>The row of headings is optional, and may cover only the first body. The angles' order is a
 * setting that the file does not record, so the attitude comes from the matrix, listed by columns.
 */
final class QualisysTsv {
  private static final int BODY_COLUMNS = 16;
  private static final int MATRIX = 7;

  private QualisysTsv() {}

  static boolean isFirstRow(List<String> cells) {
    return cells.size() > 1 && cells.get(0).equals("no_of_frames");
  }

  static Take read(CsvReader csv, ReadOptions options) {
    boolean hasRows = csv.skipToNumbers(List.of());
    List<String> bodies = setting(csv, "BODY_NAMES");
    if (bodies.isEmpty()) {
      throw csv.reject(
          "this Qualisys export holds no rigid body. Define one in QTM, and export 6D data");
    }
    double rateHz = CsvReader.parse(CsvReader.cell(setting(csv, "FREQUENCY"), 0));
    if (!hasRows || !(rateHz > 0)) {
      throw csv.reject("the export has no FREQUENCY or no frames; export it again with its header");
    }
    int body = options.chooseBody(bodies, csv);
    int width = csv.header().size();
    boolean spaced =
        width >= bodies.size() * (BODY_COLUMNS + 1) - 1
            && bodies.size() > 1
            && csv.firstRowHasBlanks();
    int stride = BODY_COLUMNS + (spaced ? 1 : 0);
    int leading = width - (bodies.size() - 1) * stride - BODY_COLUMNS;
    if (leading != 0 && leading != 2) {
      throw csv.reject(
          width
              + " columns do not hold "
              + bodies.size()
              + " bodies of "
              + BODY_COLUMNS
              + " each; export 6D data again");
    }
    int first = leading + body * stride;
    int[] position = IntStream.range(first, first + 3).toArray();
    int[] matrix = IntStream.range(first + MATRIX, first + BODY_COLUMNS).toArray();
    Take take = new Take(csv, options);
    take.lengthHasUnit = options.unit() == null;
    for (int row = 0; csv.next(); row++) {
      double exactS = (leading == 0 ? row : csv.number(0) - 1) / rateHz;
      double writtenS = leading == 0 ? exactS : csv.number(1);
      take.addPose(
          writtenS,
          Math.abs(exactS - writtenS) < 0.001 ? exactS : writtenS,
          csv.numbers(position, take.lengthHasUnit ? 0.001 : 1),
          Rotations.fromColumns(csv.numbers(matrix, 1)));
    }
    return take;
  }

  private static List<String> setting(CsvReader csv, String name) {
    return csv.preamble().stream()
        .filter(row -> CsvReader.cell(row, 0).equalsIgnoreCase(name))
        .limit(1)
        .flatMap(row -> row.stream().skip(1).filter(cell -> !cell.isEmpty()))
        .toList();
  }
}
