package space2time.flight;

import space2time.filter.room.FreeSpace;
import space2time.filter.room.Room;
import space2time.filter.room.RouteMap;
import space2time.filter.room.RoutePlanner;
import space2time.filter.site.Config;

/** A room, and one drone's routes through it. */
final class RoomAirspace implements Airspace {
  private static final int X = VehicleState.X;
  private static final int Y = VehicleState.Y;
  private static final int Z = VehicleState.Z;

  /** A drone at rest may appear this far below or above its surface. */
  private static final double REST_TOLERANCE_M = 0.15;

  private static final double USUAL_TAKEOFF_M = 1;
  private static final double LOWEST_TAKEOFF_M = 0.3;
  private static final double HEADROOM_M = 0.3;

  /** A take-off column needs this much beside the drone. Landings leave more. */
  private static final double COLUMN_GAP_M = 0.1;

  /** A landing column needs about the room that a route does, or the filter would bar it. */
  private static final double OPEN_SHARE = 0.95;

  private static final double AMPLE_GAP_M = 0.4;
  private static final double SEARCH_STEP_M = 0.2;
  private static final double BARRED_RADIUS_M = 0.3;
  private static final int AMPLE_RINGS = 2;
  private static final int MOST_RINGS = 12;

  private static final double CRUISE_MPS = 1.3;
  private static final double CORNER_MPS = 0.45;

  /** Near a corner or the goal, the speed falls by this much a metre. */
  private static final double SLOWING_PER_S = 1.5;

  private final PositionController controller;
  private final double takeoffHeightM;
  private final double[] trialM = new double[3];
  private final Leg leg = new Leg();
  private final int[] boxes = new int[256];
  private final SharedRoom shared;
  private final int drone;
  private final double[] spotM = new double[3];
  private final double[][] barredM = new double[4][2];
  private int barred;
  private RouteMap map;
  private FreeSpace space;
  private RoutePlanner planner;
  private boolean hasSpot;
  private boolean contested;

  RoomAirspace(Config config, SharedRoom shared, int drone) {
    this.shared = shared;
    this.drone = drone;
    controller = new PositionController(config);
    double heightM = config.get(FlightKeys.TAKEOFF_HEIGHT);
    takeoffHeightM = heightM > 0 ? heightM : USUAL_TAKEOFF_M;
    map = shared.map();
    space = map.freeSpace();
    planner = new RoutePlanner(map);
  }

  /** Takes up the room's map, if furniture has been placed anew. */
  FreeSpace followMap() {
    if (map != shared.map()) {
      map = shared.map();
      space = map.freeSpace();
      planner = new RoutePlanner(map);
    }
    return space;
  }

  @Override
  public void reset() {
    forgetRoute();
    barred = 0;
  }

  @Override
  public void forgetRoute() {
    planner.clear();
    hasSpot = false;
  }

  @Override
  public void barColumn(double[] positionM) {
    System.arraycopy(positionM, 0, barredM[barred++ % barredM.length], 0, 2);
  }

  @Override
  public boolean isKnown() {
    return shared.isKnown();
  }

  @Override
  public boolean hasChanged() {
    return shared.hasChanged();
  }

  @Override
  public boolean hasTraffic() {
    return shared.hasTraffic();
  }

  @Override
  public double floorM() {
    return space.room().min(Z);
  }

  @Override
  public double clearanceM(double[] positionM) {
    return space.room().clearance(positionM[X], positionM[Y], positionM[Z]);
  }

  @Override
  public double surfaceBelowM(double[] positionM) {
    return space.room().surfaceBelow(positionM[X], positionM[Y], positionM[Z]);
  }

  @Override
  public double takeoffTopM(double[] positionM) {
    Room room = space.room();
    double footM = surfaceBelowM(positionM);
    double topM =
        Math.min(
            footM + Math.max(LOWEST_TAKEOFF_M, takeoffHeightM),
            room.clearTop(positionM[X], positionM[Y], footM, HEADROOM_M));
    boolean clear =
        Math.abs(positionM[Z] - footM) <= REST_TOLERANCE_M && topM >= footM + LOWEST_TAKEOFF_M;
    for (double zM = topM; clear && zM > footM; zM -= COLUMN_GAP_M) {
      clear = room.clearance(positionM[X], positionM[Y], zM, footM) >= COLUMN_GAP_M;
    }
    return clear ? topM : Double.NaN;
  }

  @Override
  public void routeToLanding(double[] positionM, boolean hurried, Leg out) {
    if (!hasSpot || (!contested && shared.isTaken(drone, spotM[X], spotM[Y]))) {
      chooseSpot(positionM);
    }
    planner.setGoal(spotM[X], spotM[Y], spotM[Z]);
    follow(positionM, out);
    shared.filter().giveWay(drone, out.aheadM);
  }

  /**
   * The nearest clear floor that no other drone has, with room to spare if there is such nearby.
   */
  private void chooseSpot(double[] positionM) {
    planner.clear();
    planner.setGoalToLand();
    follow(positionM, leg);
    System.arraycopy(leg.endM, 0, spotM, 0, spotM.length);
    boolean found = findSpot(AMPLE_GAP_M, AMPLE_RINGS) || findSpot(map.standOffM(), MOST_RINGS);
    hasSpot = true;
    contested = !found;
    planner.clear();
    shared.claim(drone, found ? spotM[X] : Double.NaN, spotM[Y]);
  }

  /** Searches outward from the spot in squares. */
  private boolean findSpot(double gapM, int rings) {
    double zM =
        Math.max(
            floorM() + space.room().droneRadiusM() + gapM,
            Math.min(spotM[Z], floorM() + USUAL_TAKEOFF_M));
    int region = map.regionAt(spotM);
    for (int ring = 0; ring <= rings; ring++) {
      for (int i = -ring; i <= ring; i++) {
        for (int j = -ring; j <= ring; j += Math.abs(i) == ring ? 1 : 2 * ring) {
          trialM[X] = spotM[X] + i * SEARCH_STEP_M;
          trialM[Y] = spotM[Y] + j * SEARCH_STEP_M;
          trialM[Z] = zM;
          if (!shared.isTaken(drone, trialM[X], trialM[Y])
              && isOverFloor(trialM, zM, gapM - 1e-6)
              && map.regionAt(trialM) == region) {
            System.arraycopy(trialM, 0, spotM, 0, spotM.length);
            return true;
          }
        }
      }
    }
    return false;
  }

  @Override
  public boolean isColumnOpen(double[] gateM, double heightM) {
    return isOverFloor(gateM, heightM, OPEN_SHARE * map.standOffM())
        && !shared.isTaken(drone, gateM[X], gateM[Y]);
  }

  private boolean isOverFloor(double[] gateM, double heightM, double gapM) {
    for (int i = 0; i < Math.min(barred, barredM.length); i++) {
      if (VehicleState.distanceM(gateM, barredM[i], 2) < BARRED_RADIUS_M) {
        return false;
      }
    }
    int count = space.near(gateM[X], gateM[Y], heightM, boxes);
    for (int i = 0; i < count; i++) {
      if (space.restsOn(boxes[i], floorM())
          && map.isWideEnough(boxes[i])
          && space.depth(boxes[i], gateM[X], gateM[Y], heightM) >= gapM) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void steerToGoal(VehicleState state, double[] motion, double[] goalM, Nominal out) {
    planner.setGoal(goalM[X], goalM[Y], goalM[Z]);
    follow(motion, leg);
    double aheadM = VehicleState.distanceM(motion, leg.aheadM, 3);
    shared.filter().giveWay(drone, leg.aheadM);
    double asideM = Math.max(0, VehicleState.distanceM(motion, leg.aheadM, 3) - aheadM);
    double cornerMps = planner.pointCount() > 1 ? CORNER_MPS : 0;
    double speedMps =
        Math.min(
            CRUISE_MPS,
            Math.min(cornerMps + SLOWING_PER_S * aheadM, SLOWING_PER_S * leg.remainingM)
                + SLOWING_PER_S * asideM);
    controller.along(state, leg.aheadM, speedMps, out.command);
    out.shortfallM = planner.reachable() ? 0 : VehicleState.distanceM(leg.endM, goalM, 3);
  }

  private void follow(double[] positionM, Leg out) {
    planner.update(positionM[X], positionM[Y], positionM[Z]);
    for (int axis = 0; axis < 3; axis++) {
      out.aheadM[axis] = planner.next(axis);
      out.endM[axis] = planner.end(axis);
    }
    out.remainingM = planner.remainingM();
  }
}
