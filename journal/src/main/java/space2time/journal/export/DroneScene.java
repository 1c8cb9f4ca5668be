package space2time.journal.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import space2time.filter.FilterStatus;
import space2time.filter.room.FreeSpace;
import space2time.flight.TickField;
import space2time.flight.TickRecord;
import space2time.journal.export.SceneEntity.Paint;
import space2time.journal.scene.RoomOutlook;

/**
 * What the pages show of one drone in a room, for Foxglove: heading, trail, interventions, route,
 * wind and safe space.
 */
final class DroneScene {
  private static final long PERIOD_NS = 200_000_000L;
  private static final long TRAIL_NS = 12_000_000_000L;
  private static final double HEADING_M = 0.2;

  /** The length of the arrow of a wind at its bound. */
  private static final double WIND_ARROW_M = 0.7;

  private static final int[] COLORS = {
    0x0b5cad, 0xa3238e, 0x14202b, 0x6b6b00, 0x5b3fd0, 0x8a4b2d, 0xd1396b, 0x2d7f9d
  };
  private static final Paint STEPPED_IN = new Paint(0xd85800, 1);
  private static final Paint WIND = new Paint(0x0097a7, 1);
  private static final Paint SAFE = new Paint(0x17795a, 0.12);

  private final String name;
  private final int color;
  private final RoomOutlook outlook;

  /** The trail since the last update, and the part of it on which the filter stepped in. */
  private final List<double[]> trail = new ArrayList<>();

  private final List<double[]> filtered = new ArrayList<>();
  private long dueNs;

  DroneScene(String name, int index, RoomOutlook outlook) {
    this.name = name;
    this.color = COLORS[index % COLORS.length];
    this.outlook = outlook;
  }

  /**
   * Takes a tick, and five times a second gives the drone as it is now and the newest piece of its
   * trail.
   */
  Optional<SceneEntity[]> add(long timeNs, TickRecord tick) {
    double[] at = {tick.get(TickField.X), tick.get(TickField.Y), tick.get(TickField.Z)};
    if (!Double.isFinite(at[0] + at[1] + at[2])) {
      trail.clear();
      filtered.clear();
      return Optional.empty();
    }
    trail.add(at);
    if (tick.status() != null && tick.status() != FilterStatus.PASSED) {
      filtered.add(at);
    }
    if (timeNs < dueNs) {
      return Optional.empty();
    }
    dueNs = timeNs + PERIOD_NS;
    SceneEntity piece = new SceneEntity(timeNs, name + " trail " + timeNs, TRAIL_NS);
    piece.line(trail, 2, new Paint(color, 1));
    piece.line(filtered.size() == 1 ? List.of(filtered.get(0), at) : filtered, 5, STEPPED_IN);
    trail.subList(0, trail.size() - 1).clear();
    filtered.clear();
    return Optional.of(new SceneEntity[] {draw(timeNs, tick, at), piece});
  }

  private SceneEntity draw(long timeNs, TickRecord tick, double[] at) {
    SceneEntity entity = new SceneEntity(timeNs, name, 3 * PERIOD_NS);
    Paint own = new Paint(color, 1);
    double yaw = tick.get(TickField.YAW);
    entity.sphere(at, 2 * outlook.freeSpace().room().droneRadiusM(), own);
    entity.arrow(at, new double[] {HEADING_M * Math.cos(yaw), HEADING_M * Math.sin(yaw), 0}, own);
    entity.text(new double[] {at[0], at[1], at[2] + HEADING_M}, name, own);
    if (tick.phase().powered()) {
      double scale = WIND_ARROW_M / outlook.problem().windMax();
      entity.arrow(
          at,
          Stream.of(TickField.WIND_X, TickField.WIND_Y, TickField.WIND_Z)
              .mapToDouble(field -> scale * tick.get(field))
              .toArray(),
          WIND);
      entity.line(
          Stream.concat(Stream.of(at), outlook.route(tick).stream()).toList(),
          1,
          new Paint(color, 0.5));
      double[] reach = outlook.reach(tick);
      if (Double.isFinite(reach[0])) {
        entity.box(
            IntStream.range(0, 6).mapToDouble(face -> at[face % 3] + reach[face]).toArray(),
            new Paint(color, 0.15));
        safeBox(at, reach).ifPresent(box -> entity.box(box, SAFE));
      }
    }
    return entity;
  }

  /** The largest of the free boxes, each shrunk by reach and margin, that holds the drone. */
  private Optional<double[]> safeBox(double[] at, double[] reach) {
    FreeSpace space = outlook.freeSpace();
    double margin = outlook.margin();
    int[] near = new int[space.maxNear()];
    return Arrays.stream(near, 0, space.near(at[0], at[1], at[2], near))
        .filter(outlook::isWideEnough)
        .mapToObj(
            box ->
                IntStream.range(0, 6)
                    .mapToDouble(
                        face ->
                            (face < 3
                                    ? space.min(box, face) + margin
                                    : space.max(box, face - 3) - margin)
                                - reach[face])
                    .toArray())
        .filter(
            box ->
                IntStream.range(0, 3)
                    .allMatch(axis -> box[axis] <= at[axis] && at[axis] <= box[axis + 3]))
        .max(
            Comparator.comparingDouble(
                box -> (box[3] - box[0]) * (box[4] - box[1]) * (box[5] - box[2])));
  }
}
