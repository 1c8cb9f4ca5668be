package space2time.synthesis.analysis;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import space2time.filter.config.BadInputException;
import space2time.synthesis.analysis.ColumnFinder.Found;
import space2time.synthesis.analysis.ColumnFinder.Naming;
import space2time.synthesis.analysis.ColumnFinder.Quantity;

/**
 * Reads a table with a row for each pose, under the column names of NanoBench, TUM, EuRoC, ROS, the
 * Crazyflie's log or the user. It needs time and position, and never reads a column that may have
 * been derived from later rows, such as a velocity.
 */
final class FlightTable {
  /** The columns of a TUM trajectory, which need not have a header. */
  static final List<String> TUM = List.of("t", "px", "py", "pz", "qx", "qy", "qz", "qw");

  private static final List<String> ONE = List.of("");
  private static final List<String> XYZ = List.of("x", "y", "z");
  private static final List<String> XYZW = List.of("x", "y", "z", "w");
  private static final List<String> ANGLES = List.of("roll", "pitch", "yaw");

  private static final Quantity TIME =
      new Quantity(
          "t",
          "",
          ONE,
          Dimension.TIME,
          named("time"),
          named("time_?stamp"),
          named("_*(time|stamp)"),
          named("tick"));
  private static final Quantity STAMP = new Quantity("(.*_)?header_stamp", "", ONE, Dimension.TIME);
  private static final Quantity POSITION =
      new Quantity(
          "p@",
          "",
          XYZ,
          Dimension.LENGTH,
          named("@"),
          named("t@"),
          named("(p|pos|p_rs_r)_?@"),
          named("(.*_)?(position|translation)_@"),
          new Naming("(est_)?stateestimate_@", "m"),
          new Naming("stateestimatez_@", "mm"),
          new Naming("(locsrv_|ext_pos_|kalman_state)@", "m"));
  private static final Quantity QUATERNION =
      new Quantity(
          "q@",
          "",
          XYZW,
          Dimension.NUMBER,
          named("(q|quat|q_rs)_?@"),
          named("(.*_)?(orientation|rotation)_@"));
  private static final Quantity EULER = new Quantity("@", "", ANGLES, Dimension.ANGLE);
  private static final Quantity ONBOARD_QUATERNION =
      new Quantity("(att_)?stateestimate_q@", "", XYZW, Dimension.NUMBER, named("locsrv_q@"));
  private static final Quantity PACKED_QUATERNION =
      new Quantity("stateestimatez_quat", "", ONE, Dimension.NUMBER);
  private static final Quantity ONBOARD_EULER =
      new Quantity(
          "(att_)?stateestimate_@",
          "deg",
          ANGLES,
          Dimension.ANGLE,
          new Naming("stabilizer_@", "deg"));
  private static final Quantity FORCE =
      new Quantity("imu_acc_@", "g", XYZ, Dimension.ACCELERATION, new Naming("acc\\.@", "g"));
  private static final Quantity RATE =
      new Quantity(
          "imu_gyro_@", "rad/s", XYZ, Dimension.ANGULAR_RATE, new Naming("gyro\\.@", "deg/s"));
  private static final Quantity PITCH_COMMAND =
      new Quantity(
          "pid_controller_pitch",
          "deg",
          ONE,
          Dimension.ANGLE,
          new Naming("controller_pitch", "deg"));
  private static final Quantity THRUST_COMMAND =
      new Quantity(
          "pid_controller_cmd_thrust",
          "",
          ONE,
          Dimension.NUMBER,
          named("controller_cmd_thrust"),
          named("stabilizer_thrust"));

  /** The names that {@code --columns} can map. */
  private static final List<String> MAPPABLE =
      Stream.of(TIME, POSITION, QUATERNION, EULER, FORCE, RATE, PITCH_COMMAND, THRUST_COMMAND)
          .flatMap(quantity -> IntStream.range(0, quantity.axes().size()).mapToObj(quantity::name))
          .toList();

  private static final Map<String, String> SHORT_NAMES =
      Map.of(
          "time",
          "t",
          "x",
          "px",
          "y",
          "py",
          "z",
          "pz",
          "thrust",
          THRUST_COMMAND.name(),
          "pitch_command",
          PITCH_COMMAND.name());

  private final Table table;
  private final ColumnFinder finder;
  private final Take take;

  FlightTable(Table table, ReadOptions options) {
    this.table = table;
    Map<String, String> mapped = new HashMap<>();
    options
        .columns()
        .forEach(
            (key, column) -> {
              String name = key.strip().toLowerCase(Locale.ROOT);
              name = SHORT_NAMES.getOrDefault(name, name);
              if (!MAPPABLE.contains(name)) {
                throw new BadInputException(
                    "--columns: '"
                        + CsvReader.printable(key)
                        + "' is none of "
                        + String.join(", ", MAPPABLE)
                        + ". Write ours first, as in t=stamp");
              }
              mapped.put(name, column);
            });
    finder = new ColumnFinder(table, options, mapped);
    take = new Take(table, options);
  }

  /** Two of the four needed columns will do, so that the error can name the missing ones. */
  static boolean isHeader(List<String> cells, ReadOptions options) {
    long mapped =
        options.columns().values().stream()
            .filter(
                mapping ->
                    cells.stream()
                        .anyMatch(
                            cell ->
                                !CsvReader.isNumber(cell) && ColumnFinder.isMapped(cell, mapping)))
            .count();
    return cells.size() > 2
        && mapped + ColumnFinder.axesNamed(TIME, cells) + ColumnFinder.axesNamed(POSITION, cells)
            > 1;
  }

  static boolean hasPosition(List<String> names) {
    return ColumnFinder.axesNamed(POSITION, names) == 3;
  }

  Take read() {
    Optional<Found> stamp = finder.isMapped(TIME) ? Optional.empty() : finder.find(STAMP);
    Found arrival = finder.find(TIME).or(() -> stamp).orElseThrow(() -> finder.missing(TIME));
    Found position = finder.find(POSITION).orElseThrow(() -> finder.missing(POSITION));
    take.lengthHasUnit = position.hasUnit();
    if (position.name().contains("state")) {
      take.notes.add("No mocap position: the drone's own estimate stands in.");
    }
    Supplier<double[]> attitude = attitude();
    Optional<Found> force = finder.find(FORCE);
    Optional<Found> rate = finder.find(RATE);
    Optional<Found> pitch = finder.find(PITCH_COMMAND);
    Optional<Found> thrust = finder.find(THRUST_COMMAND);
    Found time = null;
    while (table.next()) {
      if (time == null) {
        // ROS stamps a pose when it is taken, unless its publisher leaves the stamp at zero.
        time = stamp.filter(found -> found.read(table)[0] > 0).orElse(arrival);
        take.timeHasUnit = time.hasUnit();
      }
      double written = time.read(table)[0];
      double[] imu =
          DoubleStream.concat(
                  DoubleStream.of(read(force, Double.NaN, 3)), DoubleStream.of(read(rate, 0, 3)))
              .toArray();
      // The firmware's pitch is positive nose up.
      take.add(
          new Take.Sample(
              written,
              written,
              position.read(table),
              attitude.get(),
              imu,
              -read(pitch, Double.NaN, 1)[0],
              read(thrust, Double.NaN, 1)[0]));
    }
    return take;
  }

  /** What reads a row's attitude, from the best columns that there are. */
  private Supplier<double[]> attitude() {
    Optional<Found> quaternion =
        finder.isMapped(EULER) ? Optional.empty() : finder.find(QUATERNION);
    if (quaternion.isPresent()) {
      take.attitude = PoseConventions.Form.QUATERNION;
      return () -> quaternion.get().read(table);
    }
    Optional<Found> euler = finder.find(EULER);
    if (euler.isPresent()) {
      take.attitude =
          euler.get().hasUnit() ? PoseConventions.Form.RADIANS : PoseConventions.Form.ANGLES;
      return () -> euler.get().read(table);
    }
    Optional<Supplier<double[]>> onBoard =
        finder
            .find(ONBOARD_QUATERNION)
            .<Supplier<double[]>>map(found -> () -> found.read(table))
            .or(
                () ->
                    finder
                        .find(ONBOARD_EULER)
                        .map(found -> () -> Rotations.fromFirmware(found.read(table))))
            .or(
                () ->
                    finder
                        .find(PACKED_QUATERNION)
                        .map(found -> () -> Rotations.unpack(found.read(table)[0])));
    if (onBoard.isPresent()) {
      take.notes.add("No mocap attitude: the drone's own stands in.");
      return onBoard.get();
    }
    take.attitude = PoseConventions.Form.NONE;
    take.notes.add(
        "No attitude (qx, qy, qz, qw or roll, pitch, yaw): the wind is unknown, and written as 0."
            + " Name such columns with --columns.");
    return () -> new double[] {0, 0, 0, 1};
  }

  private double[] read(Optional<Found> found, double absent, int size) {
    return found
        .map(columns -> columns.read(table))
        .orElseGet(() -> DoubleStream.generate(() -> absent).limit(size).toArray());
  }

  private static Naming named(String pattern) {
    return new Naming(pattern, "");
  }
}
