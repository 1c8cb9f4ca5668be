package space2time.filter.site;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import space2time.filter.config.Settings;
import space2time.filter.room.RoomKeys;
import space2time.filter.room.RoomSite;
import space2time.filter.room.SwarmKeys;

/**
 * One of a site's drones, as its {@code [[drones]]} table has it.
 *
 * @param uri its address; empty for the one drone of a site without such tables
 * @param body its rigid body; empty for that one too
 * @param hoverThrust 0 for the site's
 * @param startM x and y for the emulator, or empty
 */
public record Drone(String name, String uri, String body, double hoverThrust, List<Double> startM) {
  /** Stands for every drone in a request, so none may be called this. */
  public static final String ALL = "all";

  private static final int FIRST_EMULATED_PORT = 19_850;

  /** Reads a site's drones, of which there is at least one, and refuses twin names and bodies. */
  static List<Drone> read(Settings site, List<String> otherBodies) {
    List<Drone> drones = new ArrayList<>();
    for (Settings table : site.get(SwarmKeys.DRONES)) {
      Drone drone = read(table, drones.size());
      for (int axis = 0; axis < drone.startM.size() && RoomSite.describes(site); axis++) {
        if (drone.startM.get(axis) <= site.get(RoomKeys.MIN)[axis]
            || drone.startM.get(axis) >= site.get(RoomKeys.MAX)[axis]) {
          throw table.reject(
              SwarmKeys.START, "lies outside the room; move it between room.min_m and room.max_m");
        }
      }
      for (Drone earlier : drones) {
        if (earlier.name.equalsIgnoreCase(drone.name)) {
          throw table.reject(
              SwarmKeys.NAME,
              "'" + drone.name + "' is used twice; give each drone a name of its own");
        } else if (earlier.body.equals(drone.body)) {
          throw table.reject(
              SwarmKeys.BODY,
              "'%s' is also the body of %s; give each drone a rigid body of its own"
                  .formatted(drone.body, earlier.name));
        }
      }
      if (otherBodies.contains(drone.body)) {
        throw table.reject(
            SwarmKeys.BODY,
            "'" + drone.body + "' is also an obstacle's or a mover's body; give the drone its own");
      }
      drones.add(drone);
    }
    return drones.isEmpty()
        ? List.of(new Drone("drone", "", "", 0, List.of()))
        : List.copyOf(drones);
  }

  private static Drone read(Settings table, int index) {
    String name = table.get(SwarmKeys.NAME).strip();
    String uri = table.get(SwarmKeys.URI).strip();
    String body = table.get(SwarmKeys.BODY).strip();
    double hover = table.get(SwarmKeys.HOVER_THRUST);
    double[] start = table.get(SwarmKeys.START);
    if (name.isEmpty()) {
      throw table.reject(
          SwarmKeys.NAME, "is missing; give each drone a name, such as \"cf" + (index + 1) + "\"");
    } else if (!name.matches("[\\p{L}\\p{N}][\\p{L}\\p{M}\\p{N} _.-]{0,31}")
        || name.equalsIgnoreCase(ALL)) {
      throw table.reject(
          SwarmKeys.NAME,
          "must be up to 32 letters, digits, spaces, _, . and -, begin with a letter or digit, and not be 'all'");
    } else if (hover != 0 && ThrustKeys.HOVER_THRUST.convert().apply(hover) == null) {
      throw table.reject(
          SwarmKeys.HOVER_THRUST, "must be 0, or " + ThrustKeys.HOVER_THRUST.allowed());
    } else if (start.length != 0 && start.length != 2) {
      throw table.reject(
          SwarmKeys.START, "must be [x, y]; the drone stands on the floor or on what is there");
    }
    return new Drone(
        name,
        uri.isEmpty() ? "udp://127.0.0.1:" + (FIRST_EMULATED_PORT + index) : uri,
        body.isEmpty() ? name : body,
        hover,
        Arrays.stream(start).boxed().toList());
  }
}
