package space2time.flight;

import java.util.Arrays;

/** What a tick asks for before the filter, who asked, and why. Instances are reused. */
final class Nominal {
  /** What is to become of the command. */
  enum Mode {
    /** The motors are off. */
    OFF,
    /** Only its thrust is sent: the drone is on the ground, or its attitude is in doubt. */
    LEVEL,
    /** It is sent as it is. */
    UNFILTERED,
    /** It is in a take-off or landing column, where the surface below is no obstacle. */
    COLUMN,
    FILTERED
  }

  final Command command = new Command();

  /** NaN where there is no goal. */
  final double[] goalM = new double[3];

  Mode mode = Mode.OFF;
  Source source = Source.SUPERVISOR;

  /** How far short of the goal its route ends; NaN if there is no route. */
  double shortfallM;

  /** The number of the mission's present goal, from 1; NaN outside a mission. */
  double waypoint;

  /** The share of hover thrust above which the motors must not go; see {@link ContactDetector}. */
  double thrustCap;

  /** Motors off, at the supervisor's word. */
  void clear() {
    command.level(0);
    Arrays.fill(goalM, Double.NaN);
    mode = Mode.OFF;
    source = Source.SUPERVISOR;
    waypoint = Double.NaN;
    shortfallM = Double.NaN;
    thrustCap = Double.POSITIVE_INFINITY;
  }

  void aimAt(double[] positionM) {
    System.arraycopy(positionM, 0, goalM, 0, goalM.length);
  }
}
