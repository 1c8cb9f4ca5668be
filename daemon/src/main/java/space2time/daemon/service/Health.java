package space2time.daemon.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.agrona.concurrent.NanoClock;
import space2time.daemon.pipeline.FlightControl;
import space2time.daemon.web.Reply;

/** The health route. Absent hardware is no ill health: a restart would not cure it. */
final class Health {
  private static final long STALL_NS = 2_000_000_000;

  private final FlightControl control;
  private final NanoClock clock;
  private long ticksSeen;
  private volatile long tickedAtNs;

  Health(FlightControl control, NanoClock clock) {
    this.control = control;
    this.clock = clock;
    tickedAtNs = clock.nanoTime();
  }

  /** Takes the number of ticks so far, on the main thread. */
  void observe(long ticks) {
    if (ticks > ticksSeen) {
      ticksSeen = ticks;
      tickedAtNs = clock.nanoTime();
    }
  }

  /** 200 while the control loop ticks, else 503. */
  Reply reply() {
    ObjectNode status = Status.overall(control.drones());
    boolean ticking = clock.nanoTime() - tickedAtNs < STALL_NS;
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("healthy", ticking);
    json.setAll(status.retain("tick", "state", "ready", "summary"));
    return new Reply(ticking ? 200 : 503, "application/json", (json + "\n").getBytes(UTF_8));
  }
}
