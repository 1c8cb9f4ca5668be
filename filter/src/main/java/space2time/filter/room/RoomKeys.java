package space2time.filter.room;

import java.util.List;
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

  /** The keys that describe the room itself. */
  public static final List<Key<?>> GEOMETRY = List.of(MIN, MAX, DRONE_RADIUS, OBSTACLES);

  /** Every key that a room adds to those of {@code SiteKeys}. */
  public static final List<Key<?>> ALL = GEOMETRY;

  private RoomKeys() {}
}
