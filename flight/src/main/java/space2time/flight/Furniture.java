package space2time.flight;

import java.util.Arrays;
import java.util.List;
import space2time.filter.room.Obstacle;
import space2time.filter.room.Room;
import space2time.filter.room.RoomSite;
import space2time.filter.room.RouteMap;

/**
 * Places the obstacles that have a mocap body. Covering the room anew allocates and takes up to
 * half a second, so it is done only while no drone has its motors on.
 */
final class Furniture {
  /**
   * Poses are rounded to this, in metres and radians, so that still furniture needs no new cover.
   */
  private static final double STEP = 0.01;

  private static final double MOVED_M = 0.1;
  private static final double LEAST_INTERVAL_S = 1;

  private final RoomSite site;
  private final RouteMap listed;
  private final List<String> names;
  private final TrackedBody[] bodies;
  private final double[][] placed;
  private final double[] reachM;
  private volatile RouteMap map;
  private double placedS;
  private boolean known;

  /** The first of {@code bodies} are the room's, in its order. */
  Furniture(RoomSite site, RouteMap listed, TrackedBody[] bodies) {
    this.site = site;
    this.bodies = bodies;
    names = site.room().bodies();
    this.listed = listed;
    map = listed;
    placed = new double[names.size()][4];
    reachM = new double[names.size()];
    for (double[] pose : placed) {
      Arrays.fill(pose, Double.NaN);
    }
    for (Obstacle obstacle : site.room().obstacles()) {
      int body = names.indexOf(obstacle.body());
      double squares = 0;
      for (int axis = 0; axis < 3 && body >= 0; axis++) {
        double farM = obstacle.size(axis) / 2 + Math.abs(obstacle.bodyOffset(axis));
        squares += farM * farM;
        reachM[body] = Math.max(reachM[body], Math.sqrt(squares));
      }
    }
  }

  void reset() {
    placedS = VehicleState.NEVER;
    known = names.isEmpty();
  }

  int size() {
    return names.size();
  }

  RouteMap map() {
    return map;
  }

  /** Whether all has been seen, and is where the map has it. */
  boolean isKnown() {
    return known;
  }

  /** The radius round a body that holds its obstacles. */
  double reachM(int body) {
    return reachM[body];
  }

  /** Whether some part of a body's obstacles is no longer where the map has it. */
  boolean hasMoved(int body) {
    double turnedM =
        reachM[body] * Math.abs(Envelope.wrap(bodies[body].yawRad() - placed[body][3]));
    return !(VehicleState.distanceM(bodies[body].positionM, placed[body], 3) + turnedM < MOVED_M);
  }

  /** Looks at a tick. Only while {@code parked} may the map change. */
  void update(double nowS, boolean parked) {
    boolean seen = true;
    boolean moved = placedS == VehicleState.NEVER;
    for (int body = 0; body < names.size(); body++) {
      seen &= parked ? bodies[body].isSeen(nowS) : true;
      moved |= hasMoved(body);
    }
    if (parked && seen && moved && nowS - placedS > LEAST_INTERVAL_S) {
      place();
      placedS = nowS;
      moved = false;
    }
    known = names.isEmpty() || (seen && !moved);
  }

  private void place() {
    boolean same = true;
    for (int body = 0; body < names.size(); body++) {
      for (int i = 0; i < 4; i++) {
        double rounded =
            STEP * Math.rint((i < 3 ? bodies[body].positionM[i] : bodies[body].yawRad()) / STEP)
                + 0.0;
        same &= rounded == placed[body][i];
        placed[body][i] = rounded;
      }
    }
    if (!same) {
      Room room = site.room();
      for (int body = 0; body < names.size(); body++) {
        room =
            room.withBodyAt(
                names.get(body),
                placed[body][0],
                placed[body][1],
                placed[body][2],
                placed[body][3]);
      }
      map = listed.in(room);
    }
  }
}
