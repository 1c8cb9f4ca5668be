package space2time.filter.site;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import space2time.filter.config.Settings;
import space2time.filter.room.SwarmKeys;

/** A tracked body that moves during a flight: a ball that may come toward a drone this fast. */
public record Mover(String body, double radiusM, double speedMps) {
  /** Reads the {@code [[movers]]} tables, and refuses a body that is in use. */
  static List<Mover> read(Settings site, List<String> obstacleBodies) {
    Set<String> used = new HashSet<>(obstacleBodies);
    List<Mover> movers = new ArrayList<>();
    for (Settings table : site.get(SwarmKeys.MOVERS)) {
      String body = table.get(SwarmKeys.MOVER_BODY).strip();
      if (body.isEmpty()) {
        throw table.reject(
            SwarmKeys.MOVER_BODY, "is missing; name the rigid body that mocap tracks");
      } else if (!used.add(body)) {
        throw table.reject(
            SwarmKeys.MOVER_BODY, "'" + body + "' is already a mover or an obstacle; keep one");
      }
      movers.add(
          new Mover(body, table.get(SwarmKeys.MOVER_RADIUS), table.get(SwarmKeys.MOVER_SPEED)));
    }
    return List.copyOf(movers);
  }
}
