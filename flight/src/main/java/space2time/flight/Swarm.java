package space2time.flight;

import org.jspecify.annotations.Nullable;
import space2time.filter.Method;
import space2time.filter.SafetyValues;
import space2time.filter.room.RoomValues;
import space2time.filter.room.RouteMap;
import space2time.filter.site.Config;

/**
 * The flight logic of all of a site's drones, on one clock. Like a {@link FlightLogic} it reads no
 * clock, allocates nothing and belongs to one thread.
 *
 * <p>A tick is one tick event for each drone, in their order. A flight lasts from the first
 * take-off request until a tick at which all are idle. That request resets every drone, because
 * those that stay parked are obstacles, so the events from there on give the same bits whatever
 * went before.
 */
public final class Swarm {
  private final FlightLogic[] drones;
  private final @Nullable SharedRoom room;
  private final BodyMatcher matcher;
  private int taker;
  private boolean started;
  private boolean inFlight;
  private long originNs;

  /** Makes an idle logic. {@code values} must solve this site's problem and the method's game. */
  public Swarm(Config config, Method method, SafetyValues values) {
    room = config.isRoom() ? new SharedRoom(config, method, (RoomValues) values) : null;
    drones = new FlightLogic[config.drones().size()];
    for (int i = 0; i < drones.length; i++) {
      drones[i] = new FlightLogic(config.forDrone(i), method, values, room, i);
    }
    matcher = new BodyMatcher(drones);
  }

  /**
   * A room's routes, with its furniture as last placed; null on a planar site. Any thread may ask.
   */
  public @Nullable RouteMap routeMap() {
    return room == null ? null : room.map();
  }

  public int size() {
    return drones.length;
  }

  /** One drone's logic, to read. Its events go through {@link #accept}. */
  public FlightLogic logic(int drone) {
    return drones[drone];
  }

  /**
   * The drone that took the last drone's event. A swapped body's pose goes to another than it
   * names.
   */
  public int taker() {
    return taker;
  }

  /** Whether this event, given next, starts a flight. */
  public boolean begins(FlightEvent event) {
    return !inFlight && event.drone() < drones.length && drones[event.drone()].begins(event);
  }

  /** Whether a flight has begun, and no tick has found all drones idle since. */
  public boolean inFlight() {
    return inFlight;
  }

  private boolean isIdle() {
    for (FlightLogic drone : drones) {
      if (!drone.isIdle()) {
        return false;
      }
    }
    return true;
  }

  /**
   * Takes the next event.
   *
   * @return true after the last event of a tick, when each drone's record is new
   */
  public boolean accept(FlightEvent event) {
    if (!started || begins(event)) {
      started = true;
      inFlight = begins(event);
      originNs = event.timeNs();
      matcher.reset();
      if (room != null) {
        room.reset();
      }
      for (FlightLogic drone : drones) {
        drone.restart(originNs, event);
      }
    }
    double timeS = (event.timeNs() - originNs) / 1e9;
    if (event.type() == EventType.BODY && room != null) {
      room.onBody(timeS, event);
    }
    if (event.type() == EventType.BODY || event.drone() >= drones.length) {
      return false;
    }
    boolean matched = event.type() == EventType.POSE && inFlight && drones.length > 1;
    taker = matched ? matcher.ownerOf(event, timeS) : event.drone();
    FlightLogic drone = drones[taker];
    if (drone.begins(event)) {
      drone.restart(originNs, event);
    }
    drone.take(event);
    if (matched && drone.believedPose()) {
      matcher.remember(taker, event, timeS);
    }
    if (event.type() != EventType.TICK || event.drone() != drones.length - 1) {
      return false;
    }
    tick();
    inFlight &= !isIdle();
    return true;
  }

  /** The method, once every drone's state has been estimated. */
  private void tick() {
    double nowS = drones[0].nowS();
    if (drones.length > 1) {
      matcher.judge();
    }
    if (room != null) {
      room.observe(nowS, powered());
    }
    for (FlightLogic drone : drones) {
      drone.plan();
    }
    if (room != null) {
      room.applyFilter(nowS);
    }
    for (FlightLogic drone : drones) {
      drone.act();
    }
  }

  private int powered() {
    int count = 0;
    for (FlightLogic drone : drones) {
      count += drone.isPowered() ? 1 : 0;
    }
    return count;
  }
}
