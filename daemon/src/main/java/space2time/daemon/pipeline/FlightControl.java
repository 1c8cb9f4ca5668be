package space2time.daemon.pipeline;

import java.util.List;
import org.jspecify.annotations.Nullable;
import space2time.drivers.link.Relay;
import space2time.filter.room.RouteMap;
import space2time.flight.FlightEvent;
import space2time.flight.Goal;
import space2time.flight.Mission;
import space2time.flight.TickRecord;

/**
 * One drone of a running pipeline, as operators and observers see it. Any thread may call any
 * method, and none holds up the control thread. A request returns false if the ring was full; true
 * means queued, and later ticks show what became of it.
 */
public interface FlightControl {
  /** The drone's name in the site. */
  default String name() {
    return "drone";
  }

  /** Every drone of the pipeline, in the site's order. The pipeline itself is the first. */
  default List<FlightControl> drones() {
    return List.of(this);
  }

  /**
   * Asks for a flight; ignored unless idle. Once {@link #flights()} has risen, the phase is
   * pre-flight, and then either take-off, or idle with {@link TickRecord#refusals()}.
   */
  boolean takeOff();

  /** Asks for a flight that follows a mission and lands; in flight, appends to the mission. */
  boolean fly(Mission mission);

  /** Sets the goal; ignored while idle or landing. */
  boolean goTo(Goal goal);

  /** The same in the flight plane. */
  default boolean goTo(double xM, double zM) {
    return goTo(new Goal(xM, zM));
  }

  /** Lands on a clear spot, or calls off a flight that has not lifted yet. */
  boolean land();

  /** Cuts the motors and locks the firmware, in any phase, even with the control thread stuck. */
  void stop();

  /** Whether the drone has confirmed the last {@link #stop}. */
  boolean stopAcknowledged();

  /** An external controller's nominal command. Pass NaN on as it came: the logic judges it. */
  boolean controllerCommand(double tiltXRad, double tiltYRad, double thrust, double yawRateRadS);

  /** The same in the flight plane. */
  default boolean controllerCommand(double pitchRad, double thrust) {
    return controllerCommand(pitchRad, 0, thrust, 0);
  }

  /** An external controller's goal. Like a command, it must keep coming. */
  boolean controllerGoal(Goal goal);

  /** The same in the flight plane. */
  default boolean controllerGoal(double xM, double zM) {
    return controllerGoal(new Goal(xM, zM));
  }

  /** Publishes one of a script's events, at the present time. */
  boolean script(FlightEvent event);

  /** The way to the drone's logs, parameters, memories and console. It serves one thread. */
  Relay relay();

  /**
   * Copies the newest tick, without allocating.
   *
   * @return the number of ticks so far; at 0 nothing was copied
   */
  long latest(TickRecord into);

  /** How many take-off requests have begun a pre-flight phase that {@link #latest} has shown. */
  long flights();

  /** The state of the radio link and the mocap stream. Allocates. */
  HardwareStatus hardware();

  /** A room's routes, with its furniture where the flight logic has it; null on a planar site. */
  default @Nullable RouteMap routeMap() {
    return null;
  }
}
