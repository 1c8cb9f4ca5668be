package space2time.daemon.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import space2time.filter.config.Key;
import space2time.filter.room.FreeSpace;
import space2time.filter.room.Obstacle;
import space2time.filter.room.Room;
import space2time.filter.room.RoomProblem;
import space2time.filter.room.SwarmFilter;
import space2time.flight.TickRecord;
import space2time.journal.scene.RoomOutlook;

/**
 * A tick in a room, as little-endian floats: the six of its {@linkplain RoomOutlook#reach reach},
 * then x, y and z of each point of its route, padded with NaN. The page finds the safe set by
 * shrinking each free box by the reach.
 */
record RoomSlicer(RoomOutlook outlook) implements SafeSetSlicer {
  private static final int MOST_POINTS = 24;

  @Override
  public byte[] slice(TickRecord tick) {
    ByteBuffer bytes =
        ByteBuffer.allocate(Float.BYTES * (6 + 3 * MOST_POINTS)).order(ByteOrder.LITTLE_ENDIAN);
    Stream.concat(Stream.of(outlook.reach(tick)), outlook.route(tick).stream().limit(MOST_POINTS))
        .flatMapToDouble(Arrays::stream)
        .forEach(number -> bytes.putFloat((float) number));
    while (bytes.hasRemaining()) {
      bytes.putFloat(Float.NaN);
    }
    return bytes.array();
  }

  @Override
  public SafeSetSlicer fork() {
    return new RoomSlicer(outlook.fork());
  }

  @Override
  public void describe(ObjectNode scene) {
    RoomProblem problem = outlook.problem();
    double gravity = problem.gravityMps2();
    scene
        .put("margin", outlook.margin())
        .put("windMax", problem.windMax())
        .put("windRateMax", problem.windRateMax())
        .put("pitchMax", problem.controlMax(0))
        .put("thrustMin", gravity + problem.controlMin(2))
        .put("thrustMax", gravity + problem.controlMax(2))
        .put("hoverThrust", gravity);
    FreeSpace space = outlook.freeSpace();
    Room room = space.room();
    ObjectNode json = scene.putObject("room").put("droneRadius", room.droneRadiusM());
    json.set("extent", Scene.extent(room::min, room::max));
    json.set(
        "separation",
        Scene.metres(
            SwarmFilter.HORIZONTAL_GAP_M,
            SwarmFilter.HORIZONTAL_GAP_M,
            SwarmFilter.VERTICAL_GAP_M));
    ArrayNode obstacles = json.putArray("obstacles");
    for (Obstacle obstacle : room.obstacles()) {
      ObjectNode node =
          obstacles
              .addObject()
              .put("name", obstacle.name())
              .put("shape", Key.label(obstacle.shape()));
      node.put("yaw", Math.toRadians(obstacle.yawDeg())).put("solid", obstacle.solid());
      node.set("center", Scene.metres(obstacle.center(0), obstacle.center(1), obstacle.center(2)));
      node.set("size", Scene.metres(obstacle.size(0), obstacle.size(1), obstacle.size(2)));
      node.set("extent", Scene.extent(obstacle::min, obstacle::max));
    }
    ArrayNode boxes = json.putArray("freeBoxes");
    IntStream.range(0, space.size())
        .filter(outlook::isWideEnough)
        .forEach(
            box ->
                boxes.add(
                    Scene.extent(axis -> space.min(box, axis), axis -> space.max(box, axis))));
  }
}
