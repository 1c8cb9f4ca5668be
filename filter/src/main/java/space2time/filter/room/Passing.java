package space2time.filter.room;

import java.util.Arrays;

/**
 * The rules of the road. A drone that has another in its way passes it on the right. If it gets no
 * nearer to its aim all the same, the drones around it step back until it does.
 */
final class Passing {
  /** Another drone is in the way of a path that comes this near on all three axes. */
  private static final double NEAR_M = 0.55;

  private static final double NEAR_VERTICAL_M = 0.7;

  /** The detour is the tangent of a circle round that square. */
  private static final double DETOUR_RADIUS_M = 0.8;

  private static final double LOOK_AHEAD_M = 2;
  private static final double SLOW_MPS = 0.2;

  /** One that stands this far right of the path is passed on the left. */
  private static final double OFF_PATH_M = 0.2;

  private static final double PROBE_M = 0.5;
  private static final double PROBE_DEPTH_M = 0.15;

  /** A drone has arrived within this of its aim, and makes progress by coming this much nearer. */
  private static final double ARRIVED_M = 0.15;

  private static final double STALL_S = 1.2;
  private static final double RIGHT_OF_WAY_S = 1.5;

  /** Others keep this far from a drone that has the right of way. */
  private static final double ROOM_M = 1.15;

  /** A step back is this many times the room that is lacking, plus at most the pull. */
  private static final double PUSH = 3;

  private static final double PULL_M = 0.2;

  /** What is remembered of a drone's way to its aim. */
  private static final class Way {
    final double[] aim = new double[3];
    double askedS = Double.NEGATIVE_INFINITY;
    double nearestM;
    double progressS;
    double stalledS = Double.NEGATIVE_INFINITY;
  }

  private final Track[] tracks;
  private final Way[] ways;

  Passing(Track[] tracks, int drones) {
    this.tracks = tracks;
    ways = new Way[drones];
    Arrays.setAll(ways, drone -> new Way());
  }

  void reset() {
    for (Way way : ways) {
      way.askedS = Double.NEGATIVE_INFINITY;
      way.stalledS = Double.NEGATIVE_INFINITY;
    }
  }

  /** Shifts {@code aim} as the rules ask. */
  void giveWay(double nowS, int drone, FreeSpace space, double[] aim) {
    followProgress(nowS, ways[drone], tracks[drone].position, aim);
    if (!stepBack(nowS, drone, aim)) {
      passNearest(drone, space, aim);
    }
  }

  private static void followProgress(double nowS, Way way, double[] from, double[] aim) {
    double leftM = length(aim[0] - from[0], aim[1] - from[1]);
    boolean anew =
        nowS - way.askedS > STALL_S || length(aim[0] - way.aim[0], aim[1] - way.aim[1]) > ARRIVED_M;
    if (anew || leftM < ARRIVED_M || leftM < way.nearestM - ARRIVED_M) {
      System.arraycopy(aim, 0, way.aim, 0, 3);
      way.nearestM = leftM;
      way.progressS = nowS;
    } else if (nowS - way.progressS > STALL_S) {
      way.stalledS = nowS;
    }
    // A detour leads away from the aim, and progress counts from its far end.
    way.nearestM = Math.max(way.nearestM, leftM);
    way.askedS = nowS;
  }

  /** Of two that have stalled, the first in the site's order has the right of way. */
  private boolean stepBack(double nowS, int drone, double[] aim) {
    double[] from = tracks[drone].position;
    boolean stalled = nowS - ways[drone].stalledS < RIGHT_OF_WAY_S;
    double awayX = 0;
    double awayY = 0;
    for (int other = 0; other < (stalled ? drone : ways.length); other++) {
      Way way = ways[other];
      double[] at = tracks[other].position;
      double apartM = length(from[0] - at[0], from[1] - at[1]);
      boolean rivals =
          Math.max(Math.abs(way.aim[0] - aim[0]), Math.abs(way.aim[1] - aim[1])) < NEAR_M;
      if (other != drone
          && nowS - way.stalledS < RIGHT_OF_WAY_S
          && apartM > 0
          && apartM < ROOM_M
          && !rivals
          && Math.abs(from[2] - at[2])
              < tracks[other].keepOut[2] + NEAR_VERTICAL_M - SwarmFilter.VERTICAL_GAP_M) {
        awayX += (ROOM_M - apartM) * (from[0] - at[0]) / apartM;
        awayY += (ROOM_M - apartM) * (from[1] - at[1]) / apartM;
      }
    }
    if (awayX == 0 && awayY == 0) {
      return false;
    }
    // What is left of the pull toward its own aim keeps it from being swept along.
    double leftM = length(aim[0] - from[0], aim[1] - from[1]);
    double pull = Math.min(1, PULL_M / leftM);
    aim[0] = from[0] + PUSH * awayX + pull * (aim[0] - from[0]);
    aim[1] = from[1] + PUSH * awayY + pull * (aim[1] - from[1]);
    return true;
  }

  /** Turns {@code aim} about the drone, if the nearest track on the way to it calls for that. */
  private void passNearest(int drone, FreeSpace space, double[] aim) {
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
