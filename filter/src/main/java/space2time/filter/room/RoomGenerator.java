package space2time.filter.room;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;

/**
 * Draws furnished rooms for tests and campaigns. The same seed gives the same room. Each has clear
 * floor and headroom within {@value #CLEAR_RADIUS_M} m of x = y = 0. {@link Room#toToml} makes it a
 * site.
 */
public final class RoomGenerator {
  public static final double CLEAR_RADIUS_M = 0.7;

  /** Furniture has its real size up to this count, and shrinks in rooms with more. */
  private static final int FULL_SIZE_COUNT = 12;

  private final SplittableRandom random;
  private final double[] min;
  private final double[] max;
  private final List<Obstacle> obstacles = new ArrayList<>();
  private double scale = 1;

  private RoomGenerator(long seed) {
    random = new SplittableRandom(seed);
    min = new double[] {-draw(2.4, 3.6), -draw(2, 3), 0};
    max = new double[] {draw(2.4, 3.6), draw(2, 3), draw(2.3, 3)};
  }

  /**
   * A room of about 6 by 5 by 2.6 m with 6 to 12 obstacles. One in three is divided by a wall with
   * a door.
   */
  public static Room room(long seed) {
    RoomGenerator generator = new RoomGenerator(seed);
    return generator.furnish(generator.random.nextInt(6, FULL_SIZE_COUNT + 1));
  }

  /** Such a room with exactly this many obstacles. */
  public static Room room(long seed, int obstacles) {
    return new RoomGenerator(seed).furnish(obstacles);
  }

  private Room furnish(int count) {
    scale = Math.min(1, Math.sqrt((double) FULL_SIZE_COUNT / count));
    if (count >= 6 && random.nextInt(3) == 0) {
      addPartition();
    }
    while (obstacles.size() < count) {
      Obstacle piece = drawPiece();
      if (piece.outlineDistance(0, 0) >= CLEAR_RADIUS_M) {
        obstacles.add(piece);
      }
    }
    return new Room(min, max, Objects.requireNonNull(RoomKeys.DRONE_RADIUS.fallback()), obstacles);
  }

  private void addPartition() {
    double x = draw(0.9, 1.3);
    double left = draw(-1.4, 0.6);
    double right = left + draw(0.7, 1.1);
    addWall("wall", x, min[1], left, 0);
    addWall("wall", x, right, max[1], 0);
    addWall("lintel", x, left, right, 2);
  }

  private void addWall(String name, double x, double fromY, double toY, double fromZ) {
    obstacles.add(
        upright(
            name,
            Obstacle.Shape.BOX,
            new double[] {x, (fromY + toY) / 2},
            new double[] {0.1, toY - fromY},
            fromZ,
            max[2],
            0));
  }

  private Obstacle drawPiece() {
    return switch (random.nextInt(9)) {
      case 0, 1 -> box("table", draw(0.9, 1.8), draw(0.6, 0.9), 0, draw(0.7, 0.9));
      case 2 -> box("shelf", draw(0.8, 1.6), draw(0.3, 0.5), 0, draw(1.4, 2.1));
      case 3 -> box("crate", draw(0.3, 0.7), draw(0.3, 0.7), 0, draw(0.3, 1.1));
      case 4 -> cylinder("pillar", draw(0.2, 0.5), 0, max[2]);
      case 5 -> cylinder("stool", draw(0.3, 0.6), 0, draw(0.4, 1.3));
      case 6 -> cylinder("lamp", draw(0.3, 0.7), max[2] - draw(0.4, 1), max[2]);
      case 7 -> box("duct", draw(1.5, 3), draw(0.2, 0.4), max[2] - draw(0.3, 0.7), max[2]);
      default -> box("keep-out", draw(0.6, 1.1), draw(0.6, 1.1), 0, draw(1.2, 2)).asKeepOut();
    };
  }

  private Obstacle box(String name, double length, double width, double bottom, double top) {
    double yawDeg = random.nextBoolean() ? 90 * random.nextInt(2) : random.nextInt(-90, 90);
    return upright(
        name,
        Obstacle.Shape.BOX,
        drawPlace(),
        new double[] {scale * length, scale * width},
        bottom,
        top,
        yawDeg);
  }

  private Obstacle cylinder(String name, double diameter, double bottom, double top) {
    return upright(
        name,
        Obstacle.Shape.CYLINDER,
        drawPlace(),
        new double[] {scale * diameter, scale * diameter},
        bottom,
        top,
        0);
  }

  private double[] drawPlace() {
    return new double[] {draw(min[0], max[0]), draw(min[1], max[1])};
  }

  private static Obstacle upright(
      String name,
      Obstacle.Shape shape,
      double[] place,
      double[] outline,
      double bottom,
      double top,
      double yawDeg) {
    double[] center = {round(place[0]), round(place[1]), round((bottom + top) / 2)};
    double[] size = {round(outline[0]), round(outline[1]), round(top - bottom)};
    return new Obstacle(name, shape, center, size, yawDeg);
  }

  /** A whole number of centimetres. */
  private double draw(double least, double greatest) {
    return Math.round(100 * (least + random.nextDouble() * (greatest - least))) / 100.0;
  }

  private static double round(double metres) {
    return Math.round(1000 * metres) / 1000.0;
  }
}
