package space2time.filter.room;

import java.util.List;
import java.util.stream.Stream;
import space2time.filter.SiteKeys;
import space2time.filter.config.Key;
import space2time.filter.config.Settings;

/** The settings that only a three-dimensional site has. */
public final class RoomKeys {
  public static final int MAX_OBSTACLES = 200;

  public static final Key<double[]> MIN =
      Key.numbers(
          "room.min_m",
          null,
          3,
          -100,
          100,
          "The room's lowest corner, [x, y, z] in metres. Its z is the floor.");
  public static final Key<double[]> MAX =
      Key.numbers(
          "room.max_m",
          null,
          3,
          -100,
          100,
          "The room's highest corner, [x, y, z] in metres. Its z is the ceiling.");
  public static final Key<Double> DRONE_RADIUS =
      Key.number(
          "room.drone_radius_m",
          0.06,
          0,
          1,
          "From the drone's centre to the tip of a propeller. It is added to every surface.");

  static final Key<String> NAME =
      Key.text("obstacles.name", "", "The name shown in pages and messages.");
  static final Key<Obstacle.Shape> SHAPE =
      Key.choice("obstacles.shape", Obstacle.Shape.BOX, "A box, or an upright cylinder.");
  static final Key<double[]> CENTER =
      Key.numbers(
          "obstacles.center_m",
          null,
          3,
          -10_000,
          10_000,
          "The middle of the obstacle, [x, y, z] in metres. For one that stands on the floor, z is half its height.");
  static final Key<double[]> SIZE =
      Key.numbers(
          "obstacles.size_m",
          null,
          3,
          0.001,
          10_000,
          "Its whole length, width and height in metres, as measured. For a cylinder, [diameter, diameter, height].");
  static final Key<Double> YAW =
      Key.number(
          "obstacles.yaw_deg", 0, -360, 360, "Its turn about z, anticlockwise seen from above.");
  static final Key<Boolean> SOLID =
      Key.flag(
          "obstacles.solid",
          true,
          "False marks empty air to keep out of, on which the drone cannot rest.");
  static final Key<String> BODY =
      Key.text("obstacles.body", "", "The mocap body whose pose replaces center_m and yaw_deg.");
  static final Key<double[]> BODY_OFFSET =
      Key.numbers(
          "obstacles.body_offset_m",
          new double[3],
          3,
          -100,
          100,
          "The middle of the obstacle in its body's frame.");

  public static final Key<List<Settings>> OBSTACLES =
      Key.tables(
          "obstacles",
          List.of(NAME, SHAPE, CENTER, SIZE, YAW, SOLID, BODY, BODY_OFFSET),
          MAX_OBSTACLES,
          "A table for each obstacle of a room, up to "
              + MAX_OBSTACLES
              + ". An obstacle may reach through a wall.");

  public static final Key<Double> TILT =
      Key.number(
          "bounds.tilt_rad", 0.35, 0.05, 0.6, "Room: the largest tilt command on each of x and y.");
  public static final Key<double[]> LIFT =
      Key.numbers(
          "bounds.lift_mps2",
          new double[] {-2.5, 3},
          2,
          -8,
          20,
          "Room: the least and greatest vertical acceleration to command. The motors must give the greatest at full tilt on both axes.");
  static final Key<Double> SPEED =
      Key.number("bounds.speed_mps", 2, 0.5, 5, "Room: the speed limit on each axis.");
  public static final Key<Double> VERTICAL_WIND_MAX =
      Key.number(
          "bounds.vertical_wind_max",
          0,
          0,
          10,
          "Room: the bound on vertical wind, in m/s². 0 takes bounds.wind_max.");
  public static final Key<Double> ATTITUDE_RATE =
      Key.number(
          "dynamics.attitude_rad_per_s",
          12,
          4,
          60,
          "Room: the natural frequency of the slowest attitude loop that the filter allows for.");
  public static final Key<Double> ATTITUDE_DAMPING =
      Key.number(
          "dynamics.attitude_damping",
          1.2,
          0.7,
          3,
          "Room: the greatest damping ratio of the attitude loop that the filter allows for.");
  public static final Key<Double> THRUST_LAG =
      Key.number(
          "dynamics.thrust_lag_s",
          0.08,
          0.01,
          0.5,
          "Room: the longest time constant of thrust that the filter allows for.");
  static final Key<Double> DELAY =
      Key.number(
          "dynamics.delay_s",
          0.04,
          0,
          0.1,
          "Room: how late a command may take effect. Changing it needs no new network.");

  /** The keys that a room's values depend on, and that their file therefore records. */
  static final List<Key<?>> PROBLEM =
      List.of(
          SiteKeys.GRAVITY,
          ATTITUDE_RATE,
          ATTITUDE_DAMPING,
          THRUST_LAG,
          TILT,
          LIFT,
          SPEED,
          SiteKeys.WIND_MAX,
          VERTICAL_WIND_MAX);

  /** Where a room's default differs from a planar site's. */
  static final List<String> DEFAULTS =
      List.of(
          "bounds.wind_rate_max=6",
          "adaptive.margin=0.1",
          "naive.margin=0.1",
          "worst-case.margin=0.1");

  /** The keys that describe the room itself. */
  public static final List<Key<?>> GEOMETRY = List.of(MIN, MAX, DRONE_RADIUS, OBSTACLES);

  /** Every key that a room adds to those of {@code SiteKeys}. */
  public static final List<Key<?>> ALL =
      Stream.concat(
              GEOMETRY.stream(),
              Stream.of(
                  TILT,
                  LIFT,
                  SPEED,
                  VERTICAL_WIND_MAX,
                  ATTITUDE_RATE,
                  ATTITUDE_DAMPING,
                  THRUST_LAG,
                  DELAY))
          .toList();

  private RoomKeys() {}
}
