package space2time.synthesis.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Finds what a file leaves unsaid about its poses: the axis that is up, the angles' unit and sign,
 * and the order of a quaternion. The usual reading stands unless the flight plainly contradicts it
 * and bears out another, as {@link ThrustAlignment} measures.
 */
final class PoseConventions {
  /** What a file's attitude is known to be. */
  enum Form {
    NONE,
    /** A quaternion in a known order. */
    CERTAIN,
    /** Four numbers that claim to be x, y, z, w. */
    QUATERNION,
    /** Roll, pitch and yaw. */
    RADIANS,
    /** The same in an unnamed unit. */
    ANGLES
  }

  /** One way to read a pose, and what to tell the user if it is chosen. */
  private record Reading(UnaryOperator<double[]> convert, String note) {
    Reading then(Reading next) {
      return new Reading(
          pose -> next.convert.apply(convert.apply(pose)), (note + " " + next.note).strip());
    }
  }

  /** No drone flies indoors with this much unexplained acceleration, in m/s². */
  private static final double ABSURD_MPS2 = 1.5;

  /** A body that is further from level is more than a tilt bias can correct. */
  private static final double ASKEW_RAD = 0.3;

  private static final Reading AS_WRITTEN = new Reading(pose -> pose, "");
  private static final Reading EULER =
      new Reading(
          pose -> with(pose, Rotations.fromEuler("zyx", Arrays.copyOfRange(pose, 3, 6))), "");
  private static final Reading DEGREES =
      new Reading(
          pose ->
              with(
                  pose,
                  Math.toRadians(pose[3]),
                  Math.toRadians(pose[4]),
                  Math.toRadians(pose[5]),
                  0),
          "Angles are read as degrees: as radians they fit no flight.");
  private static final Reading NOSE_UP =
      new Reading(
          pose -> with(pose, pose[3], -pose[4], pose[5], 0),
          "Pitch is read as positive nose up, as a Crazyflie logs it: only that fits the motion.");
  private static final Reading W_FIRST =
      new Reading(
          pose -> with(pose, pose[4], pose[5], pose[6], pose[3]),
          "The quaternion is read with w first: only that fits the motion.");
  private static final Map<String, UnaryOperator<double[]>> UPRIGHT =
      Map.of(
          "z", p -> p,
          "y", p -> new double[] {p[0], -p[2], p[1], p[3], -p[5], p[4], p[6]},
          "-z", p -> new double[] {p[0], -p[1], -p[2], p[3], -p[4], -p[5], p[6]});

  final List<String> notes = new ArrayList<>();

  private final double[] timesS;
  private final List<double[]> poses;
  private Reading chosen;

  /**
   * Chooses a reading.
   *
   * @param up the axis that the user says is up, or null
   */
  PoseConventions(
      double[] timesS, List<double[]> poses, Form form, @Nullable String up, String usualUp) {
    this.timesS = timesS;
    this.poses = poses;
    String firstUp = up == null ? usualUp : up;
    Reading upright = new Reading(Objects.requireNonNull(UPRIGHT.get(firstUp)), "");
    List<Reading> attitudes = attitudes(form, upright);
    chosen = attitudes.get(0).then(upright);
    if (form == Form.NONE) {
      return;
    }
    ThrustAlignment usual = align(chosen);
    ThrustAlignment best = usual;
    for (String axis : up == null ? List.of("z", "y", "-z") : List.of(up)) {
      String note =
          "The up axis is read as " + axis + ", not " + firstUp + ": only that fits the motion.";
      for (Reading attitude : attitudes) {
        Reading reading =
            attitude.then(
                new Reading(
                    Objects.requireNonNull(UPRIGHT.get(axis)), axis.equals(firstUp) ? "" : note));
        ThrustAlignment other = align(reading);
        boolean plainlyBetter =
            other.misfitMps2 < 0.6 * usual.misfitMps2 && other.explainsTheMotion();
        if (plainlyBetter && other.misfitMps2 < 0.9 * best.misfitMps2) {
          best = other;
          chosen = reading;
        }
      }
    }
    level(best.thrustAxis);
    if (!chosen.note().isEmpty()) {
      notes.add(chosen.note());
    }
    if (best.contradictsTheMotion()) {
      notes.add(
          "The body does not tilt toward where it accelerates, as a drone in still air does. Likely causes: it was carried or driven,"
              + " mocap gave no true attitude, the body's axes are mirrored, or the wind was strong.");
    }
  }

  /** A pose as position and quaternion (x, y, z, w), with z up. */
  double[] apply(double[] written) {
    return chosen.convert().apply(written);
  }

  /** The ways to get a quaternion, the usual one first. */
  private List<Reading> attitudes(Form form, Reading upright) {
    if (form == Form.ANGLES || form == Form.RADIANS) {
      Reading unit = form == Form.ANGLES && areDegrees(upright) ? DEGREES : AS_WRITTEN;
      return List.of(unit.then(EULER), unit.then(NOSE_UP).then(EULER));
    }
    return form == Form.QUATERNION ? List.of(AS_WRITTEN, W_FIRST) : List.of(AS_WRITTEN);
  }

  private boolean areDegrees(Reading upright) {
    if (poses.stream()
        .anyMatch(pose -> Math.max(Math.abs(pose[3]), Math.abs(pose[4])) > 2 * Math.PI)) {
      return true;
    }
    double asRadians =
        Math.min(
            align(EULER.then(upright)).misfitMps2,
            align(NOSE_UP.then(EULER).then(upright)).misfitMps2);
    return asRadians > ABSURD_MPS2
        && align(DEGREES.then(EULER).then(upright)).misfitMps2 < 0.5 * asRadians;
  }

  /** Turns the body's z onto its thrust axis, if the body was defined far from level. */
  private void level(double[] axis) {
    double askewRad = StrictMath.acos(Math.min(1, axis[2]));
    if (askewRad > ASKEW_RAD) {
      double across = StrictMath.hypot(axis[0], axis[1]);
      double[] turn =
          Rotations.fromVector(
              across < 1e-9
                  ? new double[] {askewRad, 0, 0}
                  : new double[] {-axis[1] / across * askewRad, axis[0] / across * askewRad, 0});
      chosen =
          chosen.then(
              new Reading(
                  pose -> with(pose, Rotations.multiply(Arrays.copyOfRange(pose, 3, 7), turn)),
                  String.format(
                      Locale.ROOT,
                      "The body's up axis is %.0f degrees from vertical on average, and was levelled, so the tilt biases are not your mocap body's."
                          + " Either the body was not defined level, or another axis is up (--y-up, --z-up).",
                      Math.toDegrees(askewRad))));
    }
  }

  private ThrustAlignment align(Reading reading) {
    Recording trial = new Recording();
    double dueS = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < timesS.length; i++) {
      if (timesS[i] >= dueS) {
        dueS = timesS[i] + 0.015;
        double[] pose = reading.convert().apply(poses.get(i));
        trial.addPose(timesS[i], pose, Arrays.copyOfRange(pose, 3, 7));
      }
    }
    return new ThrustAlignment(trial.pose);
  }

  private static double[] with(double[] pose, double... attitude) {
    double[] changed = pose.clone();
    System.arraycopy(attitude, 0, changed, 3, 4);
    return changed;
  }
}
