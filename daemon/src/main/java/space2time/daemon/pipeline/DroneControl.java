package space2time.daemon.pipeline;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import space2time.drivers.link.CrazyflieLink;
import space2time.drivers.link.Relay;
import space2time.filter.room.RouteMap;
import space2time.filter.site.Config;
import space2time.filter.site.ThrustKeys;
import space2time.flight.EventType;
import space2time.flight.FlightEvent;
import space2time.flight.Goal;
import space2time.flight.Mission;
import space2time.flight.ThrustBudget;
import space2time.flight.TickField;
import space2time.flight.TickRecord;

/** One drone's way into the {@link Stages}, which are themselves that of the first. */
abstract class DroneControl implements FlightControl {
  private final int drone;
  private final String name;
  private final ThrustBudget budget;
  private final double configuredHover;

  DroneControl(Config config, int drone) {
    this.drone = drone;
    name = config.drones().get(drone).name();
    budget = ThrustBudget.of(config);
    configuredHover = config.forDrone(drone).get(ThrustKeys.HOVER_THRUST);
  }

  abstract Stages stages();

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<FlightControl> drones() {
    return stages().controls;
  }

  @Override
  public @Nullable RouteMap routeMap() {
    return stages().control.routeMap();
  }

  @Override
  public boolean takeOff() {
    return stages().requests.offer(drone, EventType.TAKEOFF, nowNs());
  }

  @Override
  public boolean fly(Mission mission) {
    EventRing requests = stages().requests;
    List<Mission.Waypoint> waypoints = mission.waypoints();
    long first = requests.claim(1 + waypoints.size());
    if (first == EventRing.FULL) {
      return false;
    }
    long nowNs = nowNs();
    long sequence = first;
    requests.begin(sequence, drone, EventType.TAKEOFF, nowNs);
    for (Mission.Waypoint waypoint : waypoints) {
      requests
          .begin(++sequence, drone, EventType.WAYPOINT, nowNs)
          .add(waypoint.goal().xM())
          .add(waypoint.goal().zM())
          .add(waypoint.durationS())
          .add(waypoint.goal().yM())
          .add(waypoint.goal().yawRad());
    }
    requests.publish(first, 1 + waypoints.size());
    return true;
  }

  @Override
  public boolean goTo(Goal goal) {
    return offer(EventType.GOTO, goal);
  }

  @Override
  public boolean land() {
    return stages().requests.offer(drone, EventType.LAND, nowNs());
  }

  @Override
  public void stop() {
    link().emergencyStop();
    stages().control.stop(drone);
    stages().wakeRadio();
  }

  @Override
  public boolean stopAcknowledged() {
    return link().isStopAcknowledged();
  }

  @Override
  public boolean controllerCommand(
      double tiltXRad, double tiltYRad, double thrust, double yawRateRadS) {
    return stages()
        .requests
        .offer(
            drone, EventType.CONTROLLER_COMMAND, nowNs(), tiltXRad, thrust, tiltYRad, yawRateRadS);
  }

  @Override
  public boolean controllerGoal(Goal goal) {
    return offer(EventType.CONTROLLER_GOAL, goal);
  }

  @Override
  public boolean script(FlightEvent event) {
    EventRing requests = stages().requests;
    long sequence = requests.claim(1);
    if (sequence == EventRing.FULL) {
      return false;
    }
    FlightEvent slot = requests.begin(sequence, drone, event.type(), nowNs());
    for (int i = 0; i < event.size(); i++) {
      slot.add(event.value(i));
    }
    requests.publish(sequence, 1);
    return true;
  }

  @Override
  public Relay relay() {
    return link().relay();
  }

  @Override
  public long latest(TickRecord into) {
    return stages().control.latest(drone, into);
  }

  @Override
  public long flights() {
    return stages().control.flights(drone);
  }

  @Override
  public HardwareStatus hardware() {
    Stages stages = stages();
    TickRecord record = new TickRecord();
    latest(record);
    long badPackets =
        Arrays.stream(stages.radios).mapToLong(radio -> radio.link.statistics().badPackets()).sum();
    return new HardwareStatus(
        link().diagnosis(),
        stages.mocap.diagnosis(drone),
        budget.explain(Math.max(configuredHover, record.get(TickField.HOVER_THRUST))),
        badPackets + stages.mocap.badPackets(),
        stages.ring.dropped() + stages.requests.dropped());
  }

  private boolean offer(EventType type, Goal goal) {
    return stages()
        .requests
        .offer(drone, type, nowNs(), goal.xM(), goal.zM(), goal.yM(), goal.yawRad());
  }

  private CrazyflieLink link() {
    return stages().radios[drone].link;
  }

  private long nowNs() {
    return stages().clock.nanoTime();
  }
}
