package space2time.synthesis.analysis;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Reads one object from an export of Vicon Tracker, or one segment from Nexus.
 *
 * <pre>
 * Objects
 * 100                                 frames a second
 *      ,         ,Global Angle cf:cf  over each object's first column
 * Frame,Sub Frame,RX, RY, RZ, TX,TY,TZ  a rotation vector, or with RW a quaternion
 *      ,         ,rad,rad,rad,mm,mm,mm
 * </pre>
 */
final class ViconCsv {
  private ViconCsv() {}

  static boolean isHeader(List<String> cells) {
    return cells.size() > 2 && cells.get(0).equals("frame") && cells.get(1).matches("sub.?frame");
  }

  static Take read(CsvReader csv, ReadOptions options) {
    List<String> header = csv.header();
    int[] starts =
        IntStream.range(0, header.size()).filter(i -> header.get(i).equals("rx")).toArray();
    if (starts.length == 0) {
      throw csv.reject(
          "this Vicon export holds no rigid body. Make an object of the drone's markers, and export its global angle");
    }
    List<List<String>> above =
        csv.preamble().stream()
            .filter(row -> row.stream().anyMatch(cell -> !cell.isEmpty()))
            .toList();
    double rateHz =
        above.size() < 2 ? Double.NaN : CsvReader.parse(above.get(above.size() - 2).get(0));
    if (!(rateHz > 0)) {
      throw csv.reject(
          "no frame rate two rows above the header; export the trial again with its headers");
    }
    List<String> titles = above.get(above.size() - 1);
    List<String> bodies =
        IntStream.of(starts).mapToObj(i -> bodyName(CsvReader.cell(titles, i))).toList();
    int first = starts[options.chooseBody(bodies, csv)];
    boolean quaternion = CsvReader.cell(header, first + 3).equals("rw");
    int[] rotation = IntStream.range(first, first + (quaternion ? 4 : 3)).toArray();
    int[] position = IntStream.range(0, 3).map(i -> first + rotation.length + i).toArray();
    if (!CsvReader.cell(header, position[0]).equals("tx")
        || !CsvReader.cell(header, position[2]).equals("tz")) {
      throw csv.reject(
          "the object has no TX, TY and TZ; export the trial again with its translation");
    }
    double radians = Dimension.ANGLE.scale(CsvReader.cell(csv.units(), first)).orElse(1);
    OptionalDouble metres = Dimension.LENGTH.scale(CsvReader.cell(csv.units(), position[0]));
    Take take = new Take(csv, options);
    take.lengthHasUnit = metres.isPresent() || options.unit() == null;
    while (csv.next() && !csv.isTitle()) {
      double timeS = (csv.number(0) - 1) / rateHz;
      take.addPose(
          timeS,
          timeS,
          csv.numbers(position, metres.orElse(take.lengthHasUnit ? 0.001 : 1)),
          quaternion
              ? csv.numbers(rotation, 1)
              : Rotations.fromVector(csv.numbers(rotation, radians)));
    }
    return take;
  }

  /** An object has one segment, of its own name. */
  private static String bodyName(String title) {
    return title
        .replaceFirst("(?i)^global angle (\\(quaternion\\) )?", "")
        .replaceFirst("^([^:]*):\\1$", "$1");
  }
}
