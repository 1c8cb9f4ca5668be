package space2time.daemon.web;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.util.Fields;
import space2time.daemon.pipeline.FlightControl;
import space2time.filter.room.Room;
import space2time.filter.site.Config;
import space2time.flight.Goal;

/** The operator's commands, once {@link Access} has let them through. */
final class Commands {
  private final List<FlightControl> drones;
  private final Config config;

  Commands(FlightControl control, Config config) {
    drones = control.drones();
    this.config = config;
  }

  /** A command is for the drone that the query names, or else for all. */
  Reply obey(String name, Fields query) {
    String wanted = query.getValue("drone");
    List<FlightControl> chosen =
        drones.stream().filter(drone -> wanted == null || drone.name().equals(wanted)).toList();
    if (chosen.isEmpty()) {
      return Reply.text(HttpStatus.BAD_REQUEST_400, "The site has no drone of that name.");
    }
    return switch (name) {
      case "takeoff" -> queued(askEach(chosen, FlightControl::takeOff));
      case "land" -> queued(askEach(chosen, FlightControl::land));
      case "goto" ->
          chosen.size() == 1
              ? goTo(chosen.get(0), query)
              : Reply.text(HttpStatus.BAD_REQUEST_400, "A goal is for one drone; give drone=NAME.");
      case "stop" -> {
        chosen.forEach(FlightControl::stop);
        yield queued(true);
      }
      default ->
          Reply.text(HttpStatus.NOT_FOUND_404, "The commands are takeoff, goto, land and stop.");
    };
  }

  private static boolean askEach(List<FlightControl> chosen, Predicate<FlightControl> request) {
    boolean all = true;
    for (FlightControl drone : chosen) {
      all &= request.test(drone);
    }
    return all;
  }

  private Reply goTo(FlightControl drone, Fields query) {
    Goal goal =
        new Goal(
            number(query, "x"),
            config.isRoom() ? number(query, "y") : 0,
            number(query, "z"),
            Double.NaN);
    if (isWithinWalls(goal)) {
      return queued(drone.goTo(goal));
    }
    return Reply.text(
        HttpStatus.BAD_REQUEST_400,
        config.isRoom()
            ? "A goal needs x, y and z in metres, in the room."
            : "A goal needs x and z in metres, in the arena.");
  }

  private boolean isWithinWalls(Goal goal) {
    if (!config.isRoom()) {
      return config.site().problem().arena().limits().distance(goal.xM(), goal.zM()) <= 0;
    }
    Room room = config.room().room();
    return IntStream.range(0, 3)
        .allMatch(
            axis -> goal.position(axis) >= room.min(axis) && goal.position(axis) <= room.max(axis));
  }

  private static double number(Fields query, String name) {
    try {
      return Double.parseDouble(String.valueOf(query.getValue(name)));
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  private static Reply queued(boolean accepted) {
    return accepted
        ? Reply.text(HttpStatus.ACCEPTED_202, "Sent.")
        : Reply.text(HttpStatus.SERVICE_UNAVAILABLE_503, "The pipeline is busy. Try again.");
  }
}
