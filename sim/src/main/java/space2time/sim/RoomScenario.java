package space2time.sim;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import space2time.drivers.emulator.Emulator;
import space2time.drivers.emulator.Quadrotor;
import space2time.drivers.emulator.WindField;
import space2time.drivers.emulator.World;
import space2time.filter.room.RoomKeys;
import space2time.filter.room.RouteMap;
import space2time.filter.room.RoutePlanner;
import space2time.filter.scenario.Pilot;
import space2time.filter.scenario.WindShape;
import space2time.filter.site.Config;
import space2time.filter.site.Drone;
import space2time.flight.Envelope;
import space2time.flight.Goal;
import space2time.flight.Mission;

/**
 * A flight in any room: a start near x = y = 0, goals that can be reached, and winds on three axes.
 */
final class RoomScenario implements Scenario {
  private static final int GOALS = 6;

  /** A goal stays for as long as its route takes at this speed, and then some. */
  private static final double ROUTE_MPS = 0.9;

  private static final double SPARE_S = 2;
  private static final double START_GAP_M = 0.25;
  private static final double START_SPACING_M = 0.6;
  private static final double START_HEIGHT_M = 0.7;
  private static final double SEARCH_STEP_M = 0.1;

  private final Config config;
  private final long seed;
  private final World world;
  private final SplittableRandom random;
  private final List<double[]> starts = new ArrayList<>();

  RoomScenario(Config config, long seed) {
    this.config = config;
    this.seed = seed;
    world = EmulatedWorld.of(config, false);
    random = new SplittableRandom(seed).split();
  }

  @Override
  public double[] startM(int drone) {
    while (starts.size() <= drone) {
      List<Double> given = config.drones().get(starts.size()).startM();
      starts.add(given.isEmpty() ? nextClearSpot() : restingAt(given));
    }
    return starts.get(drone).clone();
  }

  @Override
  public Mission mission(int drone) {
    RouteMap map = config.room().routeMap();
    RoutePlanner planner = new RoutePlanner(map);
    SplittableRandom draws = new SplittableRandom(31 * seed + drone);
    double[] from = startM(drone);
    from[2] += START_HEIGHT_M;
    List<Mission.Waypoint> waypoints = new ArrayList<>();
    while (waypoints.size() < GOALS) {
      double[] goal = new double[3];
      map.drawGoal(draws, from, goal);
      planner.clear();
      planner.setGoal(goal[0], goal[1], goal[2]);
      do {
        planner.update(from[0], from[1], from[2]);
      } while (planner.searching());
      waypoints.add(
          new Mission.Waypoint(
              new Goal(goal[0], goal[1], goal[2], Double.NaN),
              SPARE_S + planner.remainingM() / ROUTE_MPS));
      from = goal;
    }
    return new Mission(waypoints);
  }

  @Override
  public WindField wind(WindShape shape, Quadrotor body) {
    return new RoomWinds(config, world, random.split()).draw(shape, body);
  }

  @Override
  public WindField ramps(double rateMps3, Quadrotor body) {
    return new RoomWinds(config, world, random.split()).ramps(rateMps3, body);
  }

  @Override
  public Pilot hostilePilot(int drone, Emulator lab) {
    return new RoomHostilePilot(
        Envelope.of(config), world, lab, drone, new SplittableRandom(~(31 * seed + drone)));
  }

  /** On the floor if there is room there, and else on top of what stands there. */
  private double[] restingAt(List<Double> placeM) {
    double x = placeM.get(0);
    double y = placeM.get(1);
    World solid = EmulatedWorld.of(config);
    double z = solid.floorM();
    while (solid.clearanceAboveGroundM(x, y, z) < 0 && z < config.get(RoomKeys.MAX)[2]) {
      z += SEARCH_STEP_M / 10;
    }
    return new double[] {x, y, solid.groundM(x, y, z)};
  }

  /** Searches outward from x = y = 0, or from the nearest point of the room, in squares. */
  private double[] nextClearSpot() {
    double[] min = config.get(RoomKeys.MIN);
    double[] max = config.get(RoomKeys.MAX);
    double[] middle = {
      Math.max(min[0], Math.min(max[0], 0)), Math.max(min[1], Math.min(max[1], 0)), min[2]
    };
    for (int ring = 0; ring * SEARCH_STEP_M < Math.max(max[0] - min[0], max[1] - min[1]); ring++) {
      for (int i = -ring; i <= ring; i++) {
        for (int j = -ring; j <= ring; j += Math.abs(i) == ring ? 1 : 2 * ring) {
          double[] spot = {middle[0] + i * SEARCH_STEP_M, middle[1] + j * SEARCH_STEP_M, min[2]};
          if (isClear(spot)) {
            return spot;
          }
        }
      }
    }
    return middle;
  }

  private boolean isClear(double[] spot) {
    for (double upM = 0; upM <= START_HEIGHT_M / 2; upM += SEARCH_STEP_M) {
      if (world.clearanceAboveGroundM(spot[0], spot[1], spot[2] + upM) < START_GAP_M) {
        return false;
      }
    }
    return Stream.concat(
            starts.stream(),
            config.drones().stream()
                .map(Drone::startM)
                .filter(given -> !given.isEmpty())
                .map(given -> new double[] {given.get(0), given.get(1)}))
        .allMatch(
            other -> Math.hypot(other[0] - spot[0], other[1] - spot[1]) > START_SPACING_M - 1e-9);
  }
}
