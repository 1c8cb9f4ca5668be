package space2time.synthesis.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A file's rows as they were written, and how they become a {@link Recording} in our units. */
final class Take {
  /**
   * One row. Any value may be NaN.
   *
   * @param exactTime the time again, or a finer one from the frame's number
   * @param attitude in the form that {@link Take#attitude} names
   */
  record Sample(
      double writtenTime,
      double exactTime,
      double[] position,
      double[] attitude,
      double[] imu,
      double pitchCommandRad,
      double thrustCommand) {
    boolean holdsOnlyTime() {
      return Stream.of(position, imu).allMatch(values -> Double.isNaN(values[0]))
          && Double.isNaN(pitchCommandRad)
          && Double.isNaN(thrustCommand);
    }
  }

  private static final double[] NO_IMU = {Double.NaN, 0, 0, 0, 0, 0};

  /** A logger that runs faster than mocap repeats each pose for up to this long. */
  private static final double REPEAT_S = 0.05;

  final List<String> notes = new ArrayList<>();
  PoseConventions.Form attitude = PoseConventions.Form.CERTAIN;

  /** Whether the samples are known to be in seconds, and in metres. */
  boolean timeHasUnit = true;

  boolean lengthHasUnit = true;

  /** The axis that points up in most files of this kind. */
  String usualUp = "z";

  private final Table table;
  private final ReadOptions options;
  private final List<Sample> samples = new ArrayList<>();
  private int strayRows;

  Take(Table table, ReadOptions options) {
    this.table = table;
    this.options = options;
  }

  /** Adds the table's present row, which holds a pose and no more. */
  void addPose(double writtenS, double exactS, double[] position, double[] quaternion) {
    add(new Sample(writtenS, exactS, position, quaternion, NO_IMU, Double.NaN, Double.NaN));
  }

  /** Adds the table's present row. */
  void add(Sample sample) {
    if (Double.isNaN(sample.writtenTime())) {
      throw table.reject("the row has no time; fill it in, or remove the row");
    }
    if (samples.isEmpty()
        || sample.writtenTime() >= samples.get(samples.size() - 1).writtenTime()) {
      samples.add(sample);
    } else if (sample.holdsOnlyTime()) {
      strayRows++;
    } else {
      throw table.reject(
          "time runs backwards; sort the rows by time, and keep one flight to a file");
    }
  }

  Recording toRecording() {
    if (strayRows > 0) {
      notes.add(
          "Left out "
              + strayRows
              + (strayRows == 1 ? " row" : " rows")
              + " with only a time, as of an event.");
    }
    double[] timesS = samples.stream().mapToDouble(Sample::exactTime).toArray();
    double perSecond = timeHasUnit ? 1 : Timestamps.perSecond(timesS, notes);
    Arrays.setAll(
        timesS, i -> (samples.get(i).exactTime() - samples.get(0).writtenTime()) / perSecond);
    if (samples.stream().filter(sample -> Double.isNaN(sample.position()[0])).count()
        < 0.1 * samples.size()) {
      Timestamps.spreadBunches(timesS, notes);
    }
    double metres = metresPerUnit();
    List<double[]> written = new ArrayList<>();
    for (Sample sample : samples) {
      double[] pose = new double[7];
      Arrays.setAll(
          pose,
          i ->
              i < 3
                  ? metres * sample.position()[i]
                  : i - 3 < sample.attitude().length ? sample.attitude()[i - 3] : 0);
      written.add(pose);
    }
    PoseConventions conventions =
        new PoseConventions(timesS, written, attitude, options.up(), usualUp);
    Recording recording = new Recording();
    recording.hasAttitude = attitude != PoseConventions.Form.NONE;
    recording.notes.addAll(notes);
    recording.notes.addAll(conventions.notes);
    int last = -1;
    for (int i = 0; i < timesS.length; i++) {
      Sample sample = samples.get(i);
      recording.beginRow(sample.writtenTime() / perSecond, timesS[i]);
      if (last < 0
          || timesS[i] - timesS[last] > REPEAT_S
          || !Arrays.equals(written.get(i), written.get(last))) {
        last = i;
        double[] pose = conventions.apply(written.get(i));
        recording.addPose(timesS[i], pose, Arrays.copyOfRange(pose, 3, 7));
      }
      if (recording.hasAttitude) {
        recording.imu.add(timesS[i], sample.imu());
      }
      recording.pitchCommand.add(timesS[i], sample.pitchCommandRad());
      recording.addThrust(timesS[i], sample.thrustCommand());
    }
    return recording;
  }

  private double metresPerUnit() {
    String unit = options.unit();
    if (unit != null && lengthHasUnit) {
      notes.add("The file gives its own unit of length, so --unit is not used.");
    }
    return unit == null || lengthHasUnit ? 1 : Dimension.LENGTH.scale(unit).orElseThrow();
  }
}
