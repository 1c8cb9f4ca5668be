package space2time.synthesis.analysis;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import space2time.filter.config.BadInputException;

/**
 * What a flight's sensors saw and what it was told, from any kind of file: SI units, z up, and
 * times that count from the first row. A reader begins a row, then adds what that row holds.
 */
public final class Recording {
  /**
   * One row of the file, or one tick of a journal, and how many samples came before it.
   *
   * @param writtenS its time as the file gives it
   */
  public record Row(double writtenS, double timeS, int poses, int imus, int thrusts) {}

  public final List<Row> rows = new ArrayList<>();

  /** Position, then the body-to-world quaternion as x, y, z, w. */
  final Signal pose = new Signal(7);

  /** Specific force, then angular rate, in body axes. */
  public final Signal imu = new Signal(6);

  /** The pitch command, positive nose down. */
  public final Signal pitchCommand = new Signal(1);

  /** The thrust command, on the firmware's scale of 65535. */
  final Signal thrustCommand = new Signal(1);

  /** What the reader had to assume or do without. */
  public final List<String> notes = new ArrayList<>();

  /** False if the poses' quaternions only stand in for an attitude that was not recorded. */
  boolean hasAttitude = true;

  /** How long a recorded command took to reach the drone. */
  public double commandDelayS;

  public Recording() {}

  /** Begins a row, at its time as written and as counted from the first. */
  public void beginRow(double writtenS, double timeS) {
    rows.add(new Row(writtenS, timeS, pose.size(), imu.size(), thrustCommand.size()));
  }

  /** Adds a pose, unless it is one of the ways in which mocap systems say "not seen". */
  public void addPose(double timeS, double[] p, double[] q) {
    double norm = q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3];
    if (norm > 0.5 && norm < 2) {
      pose.add(timeS, p[0], p[1], p[2], q[0], q[1], q[2], q[3]);
    }
  }

  /**
   * Adds a thrust command. Zeros count only after the first thrust: a logger may write no other.
   */
  public void addThrust(double timeS, double counts) {
    if (counts > 0 || thrustCommand.size() > 0) {
      thrustCommand.add(timeS, counts);
    }
  }

  /** Refuses a recording that has no poses, or whose units are plainly not seconds and metres. */
  public Recording checked(Path file) {
    if (pose.size() < 2 || rows.isEmpty()) {
      throw new BadInputException(
          file
              + ": fewer than two tracked poses at different times; record while the body is in"
              + " view");
    }
    int close = 0;
    int near = 0;
    int slow = 0;
    for (int i = 1; i < pose.size(); i++) {
      close += pose.timeS(i) - pose.timeS(i - 1) < 0.101 ? 1 : 0;
      near += Math.abs(pose.value(i, 2)) < 30 ? 1 : 0;
      int from = Math.max(0, i - 20);
      slow += distance(from, i) < 15 * (pose.timeS(i) - pose.timeS(from)) ? 1 : 0;
    }
    if (2 * close < pose.size() - 1) {
      throw new BadInputException(
          file
              + ": most poses are over 0.1 s apart; give times in seconds with all their digits, at"
              + " 10 Hz or more, or name their unit as in --columns t=NAME:ms");
    }
    if (2 * Math.min(near, slow) < pose.size() - 1) {
      throw new BadInputException(
          file
              + ": most heights are above 30 or most speeds above 15, so these are not positions in metres;"
              + " give --unit cm or --unit mm");
    }
    return this;
  }

  /** Whether the drone stayed within a centimetre of one place, with no sign of running motors. */
  boolean neverMoves() {
    return thrustCommand.size() == 0
        && IntStream.range(0, pose.size()).filter(i -> distance(pose.size() / 2, i) > 0.01).count()
            <= pose.size() / 100;
  }

  private double distance(int from, int to) {
    return Math.sqrt(
        IntStream.range(0, 3)
            .mapToDouble(axis -> pose.value(to, axis) - pose.value(from, axis))
            .map(d -> d * d)
            .sum());
  }
}
