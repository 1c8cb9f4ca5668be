package space2time.filter.room;

/** The rule of the road: a drone that has another in its way passes it on the right. */
final class Passing {
  /** Another drone is in the way of a path that comes this near on all three axes. */
  private static final double NEAR_M = 0.55;

  private static final double NEAR_VERTICAL_M = 0.7;

  /** The detour is the tangent of a circle round that square. */
  private static final double DETOUR_RADIUS_M = 0.95;

  private static final double LOOK_AHEAD_M = 2;
  private static final double SLOW_MPS = 0.2;

  /** One that stands this far right of the path is passed on the left. */
  private static final double OFF_PATH_M = 0.2;

  private static final double PROBE_M = 0.5;
  private static final double PROBE_DEPTH_M = 0.15;

  private Passing() {}

  /** Turns {@code aim} about the drone, if the nearest track on the way to it calls for that. */
  static void giveWay(Track[] tracks, int drone, FreeSpace space, double[] aim) {
    double[] from = tracks[drone].position;
    Track nearest = null;
    double distance = LOOK_AHEAD_M;
    for (int other = 0; other < tracks.length; other++) {
      Track track = tracks[other];
      if (other != drone && track.kind != Track.Kind.ABSENT) {
        double apart = length(track.position[0] - from[0], track.position[1] - from[1]);
        if (apart < distance && apart > 0 && blocks(track, from, aim)) {
          nearest = track;
          distance = apart;
        }
      }
    }
    if (nearest != null) {
      goRound(nearest, distance, from, space, aim);
    }
  }

  /**
   * Whether the path enters the box round a track and leaves it again. An aim inside it is no
   * reason to turn.
   */
  private static boolean blocks(Track track, double[] from, double[] aim) {
    double enters = 0;
    double leaves = Double.POSITIVE_INFINITY;
    double closing = 0;
    for (int axis = 0; axis < 3; axis++) {
      double half =
          axis < 2
              ? NEAR_M + growth(track)
              : track.keepOut[2] + NEAR_VERTICAL_M - SwarmFilter.VERTICAL_GAP_M;
      double offset = track.position[axis] - from[axis];
      double step = aim[axis] - from[axis];
      closing += offset * step;
      double one = (offset - half) / step;
      double other = (offset + half) / step;
      enters = Math.max(enters, Math.min(one, other));
      leaves = Math.min(leaves, Math.max(one, other));
    }
    return closing > 0 && enters < leaves && leaves < 1;
  }

  private static void goRound(
      Track track, double distance, double[] from, FreeSpace space, double[] aim) {
    double towardX = (track.position[0] - from[0]) / distance;
    double towardY = (track.position[1] - from[1]) / distance;
    double pathX = aim[0] - from[0];
    double pathY = aim[1] - from[1];
    double pathM = length(pathX, pathY);
    boolean standsRight =
        length(track.velocity[0], track.velocity[1]) < SLOW_MPS
            && distance * (towardX * pathY - towardY * pathX) > OFF_PATH_M * pathM;
    double sine = Math.min(1, (DETOUR_RADIUS_M + growth(track)) / distance);
    double cosine = Math.sqrt(1 - sine * sine);
    for (int attempt = 0; attempt < 2; attempt++) {
      double turn = standsRight == (attempt == 0) ? sine : -sine;
      double x = cosine * towardX - turn * towardY;
      double y = turn * towardX + cosine * towardY;
      double depth = space.depth(from[0] + PROBE_M * x, from[1] + PROBE_M * y, from[2]);
      if (depth >= PROBE_DEPTH_M) {
        double reachM = Math.max(PROBE_M, Math.min(pathM, DETOUR_RADIUS_M));
        aim[0] = from[0] + reachM * x;
        aim[1] = from[1] + reachM * y;
        return;
      }
    }
  }

  private static double growth(Track track) {
    return track.keepOut[0] - SwarmFilter.HORIZONTAL_GAP_M;
  }

  private static double length(double x, double y) {
    return Math.sqrt(x * x + y * y);
  }
}
