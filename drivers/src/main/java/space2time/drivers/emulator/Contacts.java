package space2time.drivers.emulator;

/** Keeps one drone out of the solid things in a {@link World}. */
final class Contacts {
  /** The list of near obstacles holds while the drone stays this close to where it was made. */
  private static final double REACH_M = 0.25;

  private static final double FRICTION = 0.5;
  private static final double PROBE_M = 1e-6;

  private final World world;
  private final Obstacle[] near;
  private final double[] listedAt = {Double.NaN, Double.NaN, Double.NaN};
  private final double[] normal = new double[3];
  private int count;

  Contacts(World world) {
    this.world = world;
    near = new Obstacle[world.obstacles.length];
  }

  /** The highest solid top that is close beneath the drone, or the floor if that is higher. */
  double groundM(double[] at, double floorM) {
    listNear(at);
    double groundM = floorM;
    for (int i = 0; i < count; i++) {
      if (world.carries(near[i], at[0], at[1], at[2])) {
        groundM = Math.max(groundM, near[i].topM());
      }
    }
    return groundM;
  }

  /**
   * Moves the drone out of any side or underside. It does not bounce, and slides with friction.
   *
   * @return the speed with which it struck, or -1 if it touches none
   */
  double pushOut(double[] at, double[] velocity) {
    double struckMps = -1;
    for (int i = 0; i < count; i++) {
      Obstacle obstacle = near[i];
      double depthM = world.droneRadiusM - obstacle.distanceM(at[0], at[1], at[2]);
      if (depthM > 0 && !obstacle.isBelow(at[2]) && findNormal(obstacle, at)) {
        double inwardMps = Math.max(0, -dot(normal, velocity));
        for (int k = 0; k < 3; k++) {
          at[k] += depthM * normal[k];
          velocity[k] += inwardMps * normal[k];
        }
        double slideMps = Math.sqrt(dot(velocity, velocity));
        double kept = slideMps > FRICTION * inwardMps ? 1 - FRICTION * inwardMps / slideMps : 0;
        for (int k = 0; k < 3; k++) {
          velocity[k] *= kept;
        }
        struckMps = Math.max(struckMps, inwardMps);
      }
    }
    return struckMps;
  }

  private void listNear(double[] at) {
    double dx = at[0] - listedAt[0];
    double dy = at[1] - listedAt[1];
    double dz = at[2] - listedAt[2];
    if (dx * dx + dy * dy + dz * dz < REACH_M * REACH_M) {
      return;
    }
    System.arraycopy(at, 0, listedAt, 0, 3);
    count = 0;
    for (Obstacle obstacle : world.obstacles) {
      if (obstacle.isSolid()
          && obstacle.distanceM(at[0], at[1], at[2]) < world.droneRadiusM + 2 * REACH_M) {
        near[count++] = obstacle;
      }
    }
  }

  /** Returns false at a point from which no way leads out. */
  private boolean findNormal(Obstacle obstacle, double[] at) {
    double hereM = obstacle.distanceM(at[0], at[1], at[2]);
    normal[0] = obstacle.distanceM(at[0] + PROBE_M, at[1], at[2]) - hereM;
    normal[1] = obstacle.distanceM(at[0], at[1] + PROBE_M, at[2]) - hereM;
    normal[2] = obstacle.distanceM(at[0], at[1], at[2] + PROBE_M) - hereM;
    double length = Math.sqrt(dot(normal, normal));
    for (int k = 0; k < 3; k++) {
      normal[k] /= length;
    }
    return length > 0;
  }

  private static double dot(double[] a, double[] b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }
}
