package space2time.journal.scene;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import space2time.filter.SafetyValues;
import space2time.filter.room.Room;
import space2time.filter.room.RoomValues;
import space2time.filter.room.RouteMap;
import space2time.flight.EventType;
import space2time.flight.FlightEvent;
import space2time.flight.TickRecord;
import space2time.journal.JournalHeader;
import space2time.journal.JournalReader;

/** Finds where a journal's obstacles with a mocap body stood when the first motors started. */
public final class PlacedFurniture implements JournalReader.Visitor {
  private final List<String> bodies;

  /** By index of body, the values of its last sound pose. */
  private final Map<Integer, double[]> poses = new TreeMap<>();

  private boolean started;

  private PlacedFurniture(List<String> bodies) {
    this.bodies = bodies;
  }

  /** The journal's room. An obstacle whose body was never seen is where the site lists it. */
  public static Room room(JournalReader journal) {
    Room room = journal.header().config().room().room();
    PlacedFurniture furniture = new PlacedFurniture(room.bodies());
    if (!furniture.bodies.isEmpty()) {
      journal.read(furniture);
    }
    for (Map.Entry<Integer, double[]> entry : furniture.poses.entrySet()) {
      double[] p = entry.getValue();
      double yawRad =
          Math.atan2(
              2 * (p[7] * p[6] + p[4] * p[5]),
              p[7] * p[7] + p[4] * p[4] - p[5] * p[5] - p[6] * p[6]);
      room = room.withBodyAt(furniture.bodies.get(entry.getKey()), p[1], p[2], p[3], yawRad);
    }
    return room;
  }

  /** The routes of that room; null if the site has no such obstacles. */
  public static @Nullable RouteMap routes(JournalReader journal, SafetyValues values) {
    JournalHeader header = journal.header();
    return values instanceof RoomValues own && !header.config().room().room().bodies().isEmpty()
        ? header.config().room().routeMap(header.method(), own).in(room(journal))
        : null;
  }

  @Override
  public void event(FlightEvent event) {
    if (!started && event.type() == EventType.BODY && event.drone() < bodies.size()) {
      double[] pose = IntStream.range(0, event.size()).mapToDouble(event::value).toArray();
      if (Arrays.stream(pose).allMatch(Double::isFinite)) {
        poses.put(event.drone(), pose);
      }
    }
  }

  @Override
  public void tick(TickRecord record) {
    started |= record.phase().powered();
  }
}
