package space2time.flight;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import space2time.filter.FilterStatus;
import space2time.filter.Method;
import space2time.filter.room.RoomValues;
import space2time.filter.room.RouteMap;
import space2time.filter.room.SwarmFilter;
import space2time.filter.room.SwarmKeys;
import space2time.filter.site.Config;
import space2time.filter.site.Mover;

/** What a room's drones have in common: its map, the bodies in it, its floor, and one filter. */
final class SharedRoom {
  /** A mover that is out of sight for longer than this has left the room. */
  private static final double GONE_S = 3;

  /** Drones stand at least this far apart on one of x and y. */
  private static final double PARKING_GAP_M = 0.5;

  private static final double[] STILL = new double[3];

  private final SwarmFilter filter;
  private final TrackedBody[] bodies;
  private final Furniture furniture;
  private final List<Mover> movers;

  /** Where each drone stands or means to land; NaN if neither. */
  private final double[][] spotsM;

  private boolean changed;
  private boolean traffic;
  private @Nullable Throwable error;

  SharedRoom(Config config, Method method, RoomValues values) {
    bodies = new TrackedBody[config.bodies().size()];
    Arrays.setAll(bodies, body -> new TrackedBody());
    filter = new SwarmFilter(config.room(), method, values, config.drones().size(), bodies.length);
    filter.setDownwashM(config.get(SwarmKeys.DOWNWASH));
    furniture = new Furniture(config.room(), config.room().routeMap(method, values), bodies);
    movers = config.movers();
    spotsM = new double[config.drones().size()][2];
  }

  void reset() {
    filter.reset();
    furniture.reset();
    for (TrackedBody body : bodies) {
      body.reset();
    }
    for (double[] spotM : spotsM) {
      Arrays.fill(spotM, Double.NaN);
    }
    changed = false;
    error = null;
  }

  SwarmFilter filter() {
    return filter;
  }

  RouteMap map() {
    return furniture.map();
  }

  boolean isKnown() {
    return furniture.isKnown();
  }

  boolean hasChanged() {
    return changed;
  }

  boolean hasTraffic() {
    return traffic;
  }

  void onBody(double nowS, FlightEvent event) {
    if (event.drone() < bodies.length) {
      bodies[event.drone()].onPose(nowS, event);
    }
  }

  /** Starts a tick. {@code powered} drones have their motors on. */
  void observe(double nowS, int powered) {
    boolean parked = powered == 0;
    traffic = powered > 1;
    furniture.update(nowS, parked);
    changed = false;
    for (int i = 0; i < bodies.length; i++) {
      TrackedBody body = bodies[i];
      double[] velocityMps = body.isSeen(nowS) ? body.velocityMps : STILL;
      if (i >= furniture.size() && body.ageS(nowS) < GONE_S) {
        Mover mover = movers.get(i - furniture.size());
        filter.setBody(i, body.positionM, velocityMps, mover.radiusM(), mover.speedMps());
      } else if (i < furniture.size() && !parked && furniture.hasMoved(i)) {
        filter.setBody(i, body.positionM, velocityMps, furniture.reachM(i), 0);
        changed = true;
      } else {
        filter.clearBody(i);
      }
    }
  }

  /**
   * Filters every drone's command, with one batch of queries. What that throws, each drone is told.
   */
  void applyFilter(double nowS) {
    error = null;
    try {
      filter.apply(nowS);
    } catch (RuntimeException | LinkageError | VirtualMachineError | AssertionError e) {
      error = e;
    }
  }

  FilterStatus status(int drone) {
    if (error instanceof Error fault) {
      throw fault;
    } else if (error instanceof RuntimeException fault) {
      throw fault;
    }
    return filter.status(drone);
  }

  /** Claims a spot of floor for a drone. NaN gives its claim up. */
  void claim(int drone, double xM, double yM) {
    spotsM[drone][0] = xM;
    spotsM[drone][1] = yM;
  }

  /** Whether another drone stands near a spot, or means to. */
  boolean isTaken(int drone, double xM, double yM) {
    for (int other = 0; other < spotsM.length; other++) {
      if (other != drone
          && Math.abs(spotsM[other][0] - xM) < PARKING_GAP_M
          && Math.abs(spotsM[other][1] - yM) < PARKING_GAP_M) {
        return true;
      }
    }
    return false;
  }
}
