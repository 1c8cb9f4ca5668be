package space2time.filter.room;

import java.util.List;
import space2time.filter.config.Key;
import space2time.filter.config.Settings;

/** The {@code [[drones]]}, {@code [[movers]]} and {@code [swarm]} tables. */
public final class SwarmKeys {
  public static final int MAX_DRONES = 16;

  public static final Key<String> NAME =
      Key.text(
          "drones.name",
          "",
          "What `ctl --drone`, logs and pages call the drone: up to 32 letters, digits, spaces, `_`, `.` and `-`.");
  public static final Key<String> URI =
      Key.text(
          "drones.uri",
          "",
          "Its address, as in `drone.uri`. If empty, that of `emulate`: UDP port 19850 for the first drone, 19851 for the second, and so on.");
  public static final Key<String> BODY =
      Key.text(
          "drones.body",
          "",
          "Its rigid body, by name or id. If empty, the body has the drone's name.");
  public static final Key<Double> HOVER_THRUST =
      Key.number(
          "drones.hover_thrust",
          0,
          0,
          65_535,
          "Its own `flight.hover_thrust`, or 0 for the site's.");
  public static final Key<double[]> START =
      Key.numbers(
          "drones.start_m",
          new double[0],
          0,
          -1000,
          1000,
          "Where the emulator stands it, [x, y]. If empty, on a clear spot. A real drone starts where mocap sees it.");
  public static final Key<List<Settings>> DRONES =
      Key.tables(
          "drones",
          List.of(NAME, URI, BODY, HOVER_THRUST, START),
          MAX_DRONES,
          "The drones of a room, in place of `drone.uri` and `mocap.body`.");

  public static final Key<String> MOVER_BODY =
      Key.text("movers.body", "", "The rigid body, by name or id.");
  public static final Key<Double> MOVER_RADIUS =
      Key.number(
          "movers.radius_m",
          0.3,
          0.01,
          3,
          "The radius of a ball about the body that holds all of it.");
  public static final Key<Double> MOVER_SPEED =
      Key.number(
          "movers.speed_mps", 0.5, 0, 3, "The greatest speed at which it may come toward a drone.");
  public static final Key<List<Settings>> MOVERS =
      Key.tables(
          "movers",
          List.of(MOVER_BODY, MOVER_RADIUS, MOVER_SPEED),
          8,
          "Tracked bodies that move during a flight, such as a wand or a helmet.");

  public static final Key<Double> DOWNWASH =
      Key.number(
          "swarm.downwash_m",
          2,
          0.4,
          100,
          "In flight, no drone passes over another by less than this. Nearer, its wash would break the bound on the wind.");

  public static final List<Key<?>> ALL = List.of(DRONES, MOVERS, DOWNWASH);

  private SwarmKeys() {}
}
