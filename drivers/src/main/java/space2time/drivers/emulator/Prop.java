package space2time.drivers.emulator;

import java.util.Arrays;

/**
 * A rigid body that the cameras track and that is no drone: furniture, a wand, a helmet. It stops
 * nothing; put an {@link Obstacle} in the {@link World} for that.
 */
public final class Prop {
  /** Where a prop is over time. It is sampled at each mocap frame. */
  @FunctionalInterface
  public interface Motion {
    /** Writes x, y and z in metres, and the yaw in radians, into an array that holds zeros. */
    void place(double timeS, double[] xyzYaw);
  }

  /** It keeps its last pose, with the tracked flag clear. */
  public boolean hidden;

  final String name;
  private final double[] place = new double[4];
  private Motion motion;

  Prop(String name, Motion motion) {
    this.name = name;
    this.motion = motion;
  }

  public void move(Motion path) {
    motion = path;
  }

  /** Coordinate 0, 1 or 2 of its true position at the last frame. */
  public double positionM(int axis) {
    return place[axis];
  }

  /** Moves on to a time, and writes x, y, z, qx, qy, qz, qw. */
  void pose(double timeS, double[] pose) {
    Arrays.fill(place, 0);
    motion.place(timeS, place);
    System.arraycopy(place, 0, pose, 0, 3);
    pose[5] = place[3] == 0 ? 0 : StrictMath.sin(place[3] / 2);
    pose[6] = place[3] == 0 ? 1 : StrictMath.cos(place[3] / 2);
  }
}
