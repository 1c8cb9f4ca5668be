package space2time.synthesis.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;

/** A flight CSV of a drone with known parameters, integrated in 1 ms steps in the x-z plane. */
final class MadeUpCsv {
  static final double DRAG = 0.55;
  static final double DRAG_Z = 0.2;
  static final double D0 = 60;
  static final double D1 = 11;
  static final double N0 = 54;
  static final double HOVER = 55_000;
  static final double LAG_S = 0.06;
  static final double PITCH_BIAS = 0.02;
  static final double ACCELEROMETER_BIAS = 0.12;
  static final double STEP_AT_S = 10;
  static final String HEADER =
      "t,px,py,pz,qx,qy,qz,qw,imu_acc_x,imu_acc_y,imu_acc_z,imu_gyro_x,imu_gyro_y,imu_gyro_z,"
          + "pid_controller_pitch,pid_controller_cmd_thrust";
  private static final double G = 9.81;
  private static final double DT = 0.001;

  double hover = HOVER;
  double windX;
  double windZ;
  boolean weave = true;
  double seconds = 25;

  private final Random random;

  MadeUpCsv(long seed) {
    random = new Random(seed);
  }

  /** The header and a line each 10 ms, cut to the first {@code columns}. */
  List<String> lines(int columns) {
    List<String> lines =
        new ArrayList<>(List.of(String.join(",", Arrays.copyOf(HEADER.split(","), columns))));
    double x = 0;
    double vx = 0;
    double z = 1;
    double vz = 0;
    double theta = 0;
    double rate = 0;
    double thrust = hover;
    double pitchCommand = 0;
    double thrustCommand = hover;
    for (int ms = 0; ms < seconds * 1000; ms++) {
      double t = ms * DT;
      double blowing = t >= STEP_AT_S ? 1 : 0;
      double fx = G * thrust / hover * Math.sin(theta) - DRAG * vx + blowing * windX;
      double fz = G * thrust / hover * Math.cos(theta) - DRAG_Z * vz + blowing * windZ;
      if (ms % 10 == 0) {
        pitchCommand =
            0.2 * ((weave ? Math.sin(1.1 * t) : 0) - x - vx) + (weave ? 0.05 * Math.sin(7 * t) : 0);
        thrustCommand =
            hover
                * (1
                    + 0.4 * (1 - z - vz)
                    + (weave ? 0.15 * Math.sin(1.7 * t) + 0.1 * Math.sin(6 * t) : 0));
        double seen = theta - PITCH_BIAS + noise(0.002);
        double[] row = {
          t,
          x + noise(3e-4),
          noise(3e-4),
          z + noise(3e-4),
          0,
          Math.sin(seen / 2),
          0,
          Math.cos(seen / 2),
          (Math.cos(theta) * fx - Math.sin(theta) * fz + ACCELEROMETER_BIAS + noise(0.05)) / G,
          noise(0.05) / G,
          (Math.sin(theta) * fx + Math.cos(theta) * fz + noise(0.05)) / G,
          0,
          rate + noise(0.01),
          0,
          -Math.toDegrees(pitchCommand),
          thrustCommand
        };
        lines.add(
            Arrays.stream(row, 0, columns)
                .mapToObj(MadeUpCsv::format)
                .collect(Collectors.joining(",")));
      }
      thrust += DT * (thrustCommand - thrust) / LAG_S;
      rate += DT * (N0 * pitchCommand - D0 * theta - D1 * rate);
      theta += DT * rate;
      x += DT * (vx + fx * DT / 2);
      vx += DT * fx;
      z += DT * (vz + (fz - G) * DT / 2);
      vz += DT * (fz - G);
    }
    return lines;
  }

  private static String format(double value) {
    return String.format(Locale.ROOT, "%.6f", value);
  }

  private double noise(double deviation) {
    return deviation * random.nextGaussian();
  }
}
