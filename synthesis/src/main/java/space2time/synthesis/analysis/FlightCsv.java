package space2time.synthesis.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Reads a table with a row per mocap frame, in the columns of the NanoBench data set. It needs time
 * and position, and never reads a column that was derived from later rows, such as a velocity.
 */
final class FlightCsv {
  private static final double STANDARD_GRAVITY = 9.80665;
  private static final Map<String, String> ALIASES =
      Map.of("time", "t", "timestamp", "t", "x", "px", "y", "py", "z", "pz");

  /** Only the units that the columns must have anyway: {@code px (mm)} is no column of ours. */
  private static final Pattern UNIT = Pattern.compile("\\s*[(\\[](s|m|g|rad|rad/s)[)\\]]$|^#\\s*");

  private final CsvReader csv;
  private final List<String> names;
  private final Recording recording = new Recording();

  FlightCsv(CsvReader csv) {
    this.csv = csv;
    names = canonical(csv.header());
  }

  /** Two of the four will do, so that the error can name the missing ones. */
  static boolean isHeader(List<String> cells) {
    return List.of("t", "px", "py", "pz").stream().filter(canonical(cells)::contains).count() > 1;
  }

  Recording read() {
    int time = required("t")[0];
    int[] position = required("px", "py", "pz");
    int[] quaternion = optional("qx", "qy", "qz", "qw");
    int[] euler = optional("roll", "pitch", "yaw");
    if (quaternion[0] < 0 && euler[0] < 0) {
      String onBoard = "att_stateestimate_q";
      quaternion = optional(onBoard + "x", onBoard + "y", onBoard + "z", onBoard + "w");
      recording.hasAttitude = quaternion[0] >= 0;
      recording.notes.add(
          recording.hasAttitude
              ? "No mocap attitude: the drone's own stands in."
              : "No attitude (qx, qy, qz, qw or roll, pitch, yaw): the wind is unknown, and written"
                  + " as 0.");
    }
    int[] force = optional("imu_acc_x", "imu_acc_y", "imu_acc_z");
    int[] rate = optional("imu_gyro_x", "imu_gyro_y", "imu_gyro_z");
    int pitch = optional("pid_controller_pitch")[0];
    int thrust = optional("pid_controller_cmd_thrust")[0];
    while (csv.next()) {
      double writtenS = csv.number(time);
      double timeS = recording.beginRow(csv, writtenS, writtenS);
      recording.addPose(timeS, csv.numbers(position, 1), attitude(quaternion, euler));
      if (recording.hasAttitude) {
        double[] f = csv.numbers(force, STANDARD_GRAVITY);
        double[] w = rate[0] < 0 ? new double[3] : csv.numbers(rate, 1);
        recording.imu.add(timeS, f[0], f[1], f[2], w[0], w[1], w[2]);
      }
      // The firmware's pitch is in degrees, and positive nose up.
      recording.pitchCommand.add(timeS, -Math.toRadians(csv.number(pitch)));
      recording.addThrust(timeS, csv.number(thrust));
    }
    return recording;
  }

  private double[] attitude(int[] quaternion, int[] euler) {
    if (quaternion[0] >= 0) {
      return csv.numbers(quaternion, 1);
    }
    double[] anglesRad = euler[0] < 0 ? new double[3] : csv.numbers(euler, 1);
    if (Math.abs(anglesRad[0]) > 2 * Math.PI || Math.abs(anglesRad[1]) > 2 * Math.PI) {
      throw csv.reject("roll or pitch is more than a full turn; give angles in radians");
    }
    return Rotations.fromEuler("zyx", anglesRad);
  }

  private int[] required(String... wanted) {
    for (String name : wanted) {
      if (!names.contains(name)) {
        throw csv.reject(
            "no column " + name + "; a flight needs t in seconds, and px, py, pz in metres");
      }
    }
    return optional(wanted);
  }

  /** The columns of a group, or -1 for each unless all are there. */
  private int[] optional(String... wanted) {
    int[] columns = Arrays.stream(wanted).mapToInt(this::column).toArray();
    if (Arrays.stream(columns).anyMatch(column -> column < 0)) {
      Arrays.fill(columns, -1);
    }
    return columns;
  }

  private int column(String name) {
    if (names.indexOf(name) != names.lastIndexOf(name)) {
      throw csv.reject("two columns stand for " + name + "; rename or remove one");
    }
    return names.indexOf(name);
  }

  private static List<String> canonical(List<String> cells) {
    List<String> bare =
        cells.stream()
            .map(cell -> UNIT.matcher(cell).replaceAll("").replace(' ', '_').replace('.', '_'))
            .toList();
    return bare.stream()
        .map(name -> bare.contains(ALIASES.getOrDefault(name, name)) ? name : ALIASES.get(name))
        .toList();
  }
}
