package space2time.daemon.preview;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import space2time.filter.config.Key;
import space2time.filter.room.Obstacle;
import space2time.filter.room.Room;
import space2time.filter.room.RouteMap;

/**
 * A place between two surfaces that the drone would fit through, but that no route passes.
 *
 * @param from the nearest point of one surface
 * @param to that of the other
 * @param neededM the width at which routes would pass
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
record Gap(String one, String other, double[] from, double[] to, double widthM, double neededM) {
  private static final List<String> SIDES =
      List.of(
          "the -x wall", "the -y wall", "the floor", "the +x wall", "the +y wall", "the ceiling");
  private static final int PROJECTIONS = 200;
  private static final double TOUCHING_M = 1e-3;

  /** All in a room, the widest first. */
  static List<Gap> find(RouteMap map) {
    Room room = map.freeSpace().room();
    List<Obstacle> bodies = new ArrayList<>(room.obstacles());
    List<String> names = new ArrayList<>();
    bodies.forEach(
        body ->
            names.add(
                body.name().isEmpty()
                    ? "obstacle " + (names.size() + 1)
                    : Key.toToml(body.name())));
    names.addAll(SIDES);
    IntStream.range(0, SIDES.size()).forEach(face -> bodies.add(side(room, face)));
    List<Gap> gaps = new ArrayList<>();
    for (int a = 0; a < room.obstacles().size(); a++) {
      for (int b = a + 1; b < bodies.size(); b++) {
        if (areNear(
            bodies.get(a), bodies.get(b), 2 * room.droneRadiusM() + 1.5 * map.leastWidthM())) {
          between(map, bodies.get(a), bodies.get(b), names.get(a), names.get(b))
              .ifPresent(gaps::add);
        }
      }
    }
    gaps.sort(Comparator.comparingDouble(Gap::widthM).reversed());
    return gaps;
  }

  double middle(int axis) {
    return (from[axis] + to[axis]) / 2;
  }

  String text() {
    return String.format(
        Locale.ROOT,
        "%.2f m between %s and %s, at %.2f, %.2f, %.2f. A route needs %.2f m.",
        Math.floor(100 * widthM + 0.1) / 100,
        one,
        other,
        middle(0),
        middle(1),
        middle(2),
        neededM);
  }

  private static Optional<Gap> between(
      RouteMap map, Obstacle a, Obstacle b, String one, String other) {
    Room room = map.freeSpace().room();
    boolean aIsSmaller = a.size(0) + a.size(1) < b.size(0) + b.size(1);
    double[] to = {(aIsSmaller ? a : b).center(0), (aIsSmaller ? a : b).center(1), 0};
    double[] from = to;
    for (int i = 0; i < PROJECTIONS; i++) {
      from = nearestOn(a, to);
      to = nearestOn(b, from);
    }
    double low = Math.max(a.min(2), b.min(2));
    double high = Math.min(a.max(2), b.max(2));
    double widthM = Math.hypot(to[0] - from[0], to[1] - from[1]);
    double spanM = 2 * map.standOffM();
    double openM;
    if (widthM < TOUCHING_M) {
      from[2] = high;
      to[2] = low;
      widthM = low - high;
      openM = widthM;
    } else {
      low = Math.max(low, room.min(2));
      high = Math.min(high, room.max(2));
      from[2] = (low + high) / 2;
      to[2] = from[2];
      // A route's boxes follow the axes, so a slanted gap needs more.
      spanM = map.leastWidthM() * (Math.abs(to[0] - from[0]) + Math.abs(to[1] - from[1])) / widthM;
      openM = Math.min(widthM, high - low);
    }
    double diameterM = 2 * room.droneRadiusM();
    Gap gap = new Gap(one, other, from, to, widthM, diameterM + spanM);
    double freeM = diameterM + 2 * room.clearance(gap.middle(0), gap.middle(1), gap.middle(2));
    return openM > diameterM + TOUCHING_M
            && freeM > Math.max(diameterM, openM / 2)
            && widthM < gap.neededM - TOUCHING_M
        ? Optional.of(gap)
        : Optional.empty();
  }

  /** The point of an outline, filled, that is nearest to another point. */
  private static double[] nearestOn(Obstacle body, double[] point) {
    double away = Math.max(0, body.outlineDistance(point[0], point[1]));
    double step = 1e-6;
    double dx =
        body.outlineDistance(point[0] + step, point[1])
            - body.outlineDistance(point[0] - step, point[1]);
    double dy =
        body.outlineDistance(point[0], point[1] + step)
            - body.outlineDistance(point[0], point[1] - step);
    return new double[] {point[0] - away * dx / (2 * step), point[1] - away * dy / (2 * step), 0};
  }

  private static boolean areNear(Obstacle a, Obstacle b, double withinM) {
    return IntStream.range(0, 3)
        .allMatch(
            axis -> a.min(axis) - b.max(axis) < withinM && b.min(axis) - a.max(axis) < withinM);
  }

  /** A wall, the floor or the ceiling, as a slab. */
  private static Obstacle side(Room room, int face) {
    double[] center = new double[3];
    double[] size = new double[3];
    Arrays.setAll(center, axis -> (room.min(axis) + room.max(axis)) / 2);
    Arrays.setAll(size, axis -> room.max(axis) - room.min(axis));
    center[face % 3] += (face < 3 ? -1 : 1) * size[face % 3];
    return new Obstacle("", Obstacle.Shape.BOX, center, size, 0);
  }
}
