package space2time.daemon.pipeline;

import java.util.List;
import java.util.stream.Collectors;
import space2time.drivers.link.LinkState;
import space2time.flight.Check;

/**
 * What the drivers report.
 *
 * @param drone the link's state in a sentence, with the fix if it is down
 * @param mocap the stream's state in a sentence, with the bodies seen if ours is not among them
 * @param thrust why the drone would be short of lift, with its figures
 * @param badPackets packets from either that were dropped as malformed
 * @param droppedEvents events that found the ring full
 */
public record HardwareStatus(
    String drone, String mocap, String thrust, long badPackets, long droppedEvents) {
  /** Cause and fix of a failed check, in a driver's own words where it knows more. */
  public String explain(Check check) {
    return switch (check) {
      case RADIO, TELEMETRY, ONBOARD_FILTER ->
          drone.equals(LinkState.READY.message())
              ? "the drone has only just become ready: try again"
              : drone;
      case MOCAP_SERVER, MOCAP_FRAMES, MOCAP_BODY ->
          mocap.startsWith("tracking ") ? "the mocap stream has only just begun: try again" : mocap;
      case THRUST_RESERVE -> thrust;
      default -> check.cause() + ": " + check.fix();
    };
  }

  /** One line: what drone and mocap server say must not start a line of its own in a log. */
  public String explain(List<Check> failed) {
    return failed.stream()
        .map(this::explain)
        .distinct()
        .collect(Collectors.joining(" | "))
        .replaceAll("\\p{Cc}", " ");
  }
}
