package space2time.flight;

import java.util.List;

/** Goals to fly in turn, each for its own time, before landing. */
public record Mission(List<Waypoint> waypoints) {
  /** The most goals that a mission can hold. */
  public static final int MAX_WAYPOINTS = 1024;

  /** A goal, and how long it stays the goal. */
  public record Waypoint(Goal goal, double durationS) {
    public Waypoint(double xM, double zM, double durationS) {
      this(new Goal(xM, zM), durationS);
    }
  }

  /** Refuses a mission that the logic could not hold. */
  public Mission {
    if (waypoints.isEmpty() || waypoints.size() > MAX_WAYPOINTS) {
      throw new IllegalArgumentException(
          "the mission has " + waypoints.size() + " goals; give it 1 to " + MAX_WAYPOINTS);
    }
    waypoints = List.copyOf(waypoints);
  }
}
