package space2time.daemon.web;

import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.util.Fields;
import space2time.daemon.pipeline.FlightControl;
import space2time.filter.Arena.Box;
import space2time.filter.Site;

/** The operator's commands, once {@link Access} has let them through. */
final class Commands {
  private final FlightControl control;
  private final Box limits;

  Commands(FlightControl control, Site site) {
    this.control = control;
    limits = site.problem().arena().limits();
  }

  Reply obey(String name, Fields query) {
    return switch (name) {
      case "takeoff" -> queued(control.takeOff());
      case "land" -> queued(control.land());
      case "goto" -> goTo(number(query, "x"), number(query, "z"));
      case "stop" -> {
        control.stop();
        yield queued(true);
      }
      default ->
          Reply.text(HttpStatus.NOT_FOUND_404, "The commands are takeoff, goto, land and stop.");
    };
  }

  private Reply goTo(double xM, double zM) {
    return limits.distance(xM, zM) <= 0
        ? queued(control.goTo(xM, zM))
        : Reply.text(HttpStatus.BAD_REQUEST_400, "A goal needs x and z in metres, in the arena.");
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
